"""Random trackers for `calibrate`, and a measure of how well one points afterwards."""

from math import cos, radians, sqrt
from random import Random

import numpy as np

from sunward.storage.records import pack_json
from sunward_sim.config.load import Config
from sunward_sim.run.owner import Owner
from tests.support.tracker import SITE, Tracker

FEEDBACKS = ("quadrature", "hall", "reed", "potentiometer", "inclinometer")
_MOUNTS = {"tip-tilt": 2, "az-el": 2, "horizontal": 1, "polar": 1, "inclination": 1}
_POSES = (0.0, 0.15, 0.35, 0.6, 0.85, 1.0)  # shares of the way from limit to limit


def flashed(built, told, **options):
    """A new tracker that is built to one set of settings, and flashed with another."""
    tracker = Tracker(built, new=True, **options)
    settings = Config().changed(SITE | {"strategy.name": "program"} | told).for_board
    tracker.plant.files.write("settings", pack_json("settings", settings))
    return tracker.reset()


def random_tracker(seed, encoder):
    """The settings that it is built to, and those that its owner knows: none is a length."""
    draw = Random(seed)
    mount = draw.choice(list(_MOUNTS))
    told = {"mount.type": mount, "site.latitude": draw.choice((-1, 1)) * draw.uniform(15, 50)}
    if mount == "tip-tilt" and draw.random() < 0.3:
        told["mount.tilt_deg"] = draw.uniform(5, 20)
    built = {"plant.seed": seed, "plant.encoder_noise": 0.03 if encoder == "reed" else 0.001}
    for index in range(_MOUNTS[mount]):
        axis, on_post = f"axis{index + 1}.", mount == "az-el" and index == 0
        kind = "quadrature" if on_post and encoder == "inclinometer" else encoder
        told |= {axis + "encoder": kind, axis + "measured": False, axis + "duty_percent": 100}
        tips = index == 1 or mount == "inclination"
        low = draw.uniform(-10, -3) if mount == "az-el" else draw.uniform(-45 if tips else -72, -30)
        high = draw.uniform(50, 85) if tips else draw.uniform(35, 72)
        own = _slew(draw, told["site.latitude"]) if on_post else _actuator(draw, low, high)
        unit = "deg" if on_post else "mm"
        per_s = draw.uniform(3, 40) if kind == "reed" else draw.uniform(40, 3000)
        own[f"pulses_per_{unit}"] = max(per_s / own[f"speed_{unit}_s"], 4 if on_post else 0.6)
        own |= {"measured": True, "swapped": draw.choice(("none", "motor", "encoder", "both"))}
        built |= {axis + name: value for name, value in own.items()}
    return told | built, told


def _actuator(draw, low, high):
    base = draw.uniform(400, 1500)
    arm = base * draw.uniform(0.15, 0.9)
    closed = draw.uniform(10, 170 - (high - low))
    shortest, longest = (
        sqrt(base**2 + arm**2 - 2 * base * arm * cos(radians(opening)))
        for opening in (closed, closed + high - low)
    )
    inverted = draw.random() < 0.5
    return {
        "base_mm": base,
        "arm_mm": arm,
        "retracted_mm": shortest,
        "stroke_mm": longest - shortest,
        "reference_mm": shortest,
        "reference_deg": high if inverted else low,
        "inverted": inverted,
        "min_deg": low + 25,  # these two only make the settings valid
        "max_deg": high - 25 + 2,
        "speed_mm_s": min((longest - shortest) / draw.uniform(30, 90), 20),
        "backlash_mm": arm * radians(draw.uniform(0, 0.3)),
    }


def _slew(draw, latitude):
    facing, reach = 180 if latitude > 0 else 0, draw.uniform(90, 150)
    inverted = draw.random() < 0.5
    return {
        "min_deg": facing - reach,
        "max_deg": facing + reach,
        "home_deg": facing + (reach + 2) * (1 if inverted else -1),
        "inverted": inverted,
        "speed_deg_s": draw.uniform(0.8, 1.5),
    }


def calibrate(tracker, command="calibrate", owner=Owner):
    """The last line that the calibration shows."""
    return [line for line in owner(tracker.rig).calibrate(command) if line != "ok"][-1]


def pointing_error_deg(tracker):
    """The worst angle between where the panel was sent and where it truly faces."""
    values, frame, worst = tracker.controller.settings.values, tracker.plant.frame, 0.0
    limits = [(values[f"{axis}.min_deg"], values[f"{axis}.max_deg"]) for axis in frame.axes]
    for share in _POSES:
        wanted = [round(low + share * (high - low), 2) for low, high in limits]
        tracker.do("goto " + " ".join(map(str, wanted)))
        tracker.run(1).until(lambda: not tracker.controller.motion.busy, 900, every=2)
        cosine = np.dot(frame.normal(wanted), frame.normal(tracker.angles))
        worst = max(worst, float(np.degrees(np.arccos(min(cosine, 1)))))
    return worst


def trial(seed):
    """The feedback of one random tracker, and its pointing error after `calibrate` alone."""
    encoder = FEEDBACKS[seed % len(FEEDBACKS)]
    tracker = flashed(*random_tracker(seed, encoder))
    outcome = calibrate(tracker)
    assert outcome.startswith("done"), (seed, encoder, outcome)
    error_deg = pointing_error_deg(tracker)
    assert (tracker.faults, tracker.rig.judge.violations()) == ([], []), (seed, encoder)
    return encoder, error_deg
