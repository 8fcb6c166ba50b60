"""Random trackers, weather, faults and console commands, each from a seed."""

import random
from functools import cache
from typing import NamedTuple

import numpy as np

from sunward.settings import schema
from sunward.settings.resolve import axis_names
from sunward_sim.config.load import Config
from sunward_sim.config.table import ROWS
from sunward_sim.errors import InputError
from sunward_sim.run import Command, Fault, fault_kinds, script, simulate
from sunward_sim.run.result import stamp
from tests.support.tracker import clear_weather, utc, with_columns

SHORT_MINUTES = 8 * 60
# A seed must go on drawing the same run, so these lists do not grow.
LATER_KINDS = ("anemometer-garbled", "squall")
KINDS = {name: kind for name, kind in fault_kinds.KINDS.items() if name not in LATER_KINDS}
PART_KINDS = ["pot-worn", "pot-ground-cut", "far-switch-pressed", "far-switch-dead"]
STORM_KINDS = [name for name in KINDS if name not in ("gust", *PART_KINDS)]
SHORT_KINDS = ["gust"] + [
    name for name in STORM_KINDS if name not in ("reed-chatter", "weak-supply", "snow-stuck")
]
DRIVE_KINDS = [name for name in STORM_KINDS if KINDS[name].drive] + ["power-cut", "weak-supply"]
COUNTED = ["quadrature", "hall", "reed"]
FEEDBACK = ("none", "potentiometer", "inclinometer", "slow", "switches")
SITES = ((45.0, 0.0), (-41.0, 174.0), (-1.0, 37.0), (69.0, 19.0), (33.0, -112.0))
COMMANDS = (
    *("halt", "auto", "auto", "auto", "home", "clear", "status", "sensors", "get", "log", "save"),
    *("stow", "stow snow", "stow hail", "stow cleaning", "reboot", "frobnicate", "goto 1e99"),
    *("goto 50 70", "goto -55", "goto 200 40", "jog 1 -15", "jog 2 5"),
    *("set strategy.dead_band_deg 0.5", "set night.tilt_deg 40", "time 2030-01-01T00:00Z"),
)


class Scenario(NamedTuple):
    config: Config
    weather: object
    start: int
    minutes: int
    step_s: int
    events: list

    def run(self, **options):
        return simulate(*self[:4], step_s=self.step_s, faults=self.events, **options)


@cache
def choices(name):
    return [option for option in schema.find(name, ROWS)[4] if option != "custom"]


def settings(rng):
    latitude, longitude = rng.choice(SITES)
    given = {
        "site.latitude": latitude,
        "site.longitude": longitude,
        "plant.seed": rng.randrange(10**6),
        "plant.speed": rng.choice((1, 1, rng.uniform(0.85, 1.1))),
        "faults.retry_wait_s": rng.choice((300, 1800)),
        "clock.chip": rng.choice(("ds3231", "ds3231", "none")),
        "wind.sensor": rng.choice(("pulses", "pulses", "adc")),
        "homing.every_days": 1,
    }
    for name in ("mount.type", "strategy.name", "rain.sensor", "snow.sensor", "supply.sensor"):
        given[name] = rng.choice(choices(name))
    for name in ("estop.fitted", "wind.cable_loop", "clock.gps"):
        given[name] = rng.random() < 0.3
    for axis in ("axis1", "axis2"):
        for key in ("bridge", "encoder", "current_sensor"):
            options = COUNTED if key == "encoder" else choices(f"{axis}.{key}")
            given[f"{axis}.{key}"] = rng.choice(options)
        coarse = given[f"{axis}.encoder"] == "reed" or rng.random() < 0.3
        if coarse:
            given[f"{axis}.pulses_per_mm"] = rng.choice((4, 8, 16))
            given[f"{axis}.pulses_per_deg"] = rng.choice((20, 50))
        given[f"{axis}.ramp_s"] = rng.choice((0, 0.2, 0.2, 1))
        if rng.random() < 0.2:
            given[f"{axis}.homing"] = "switch"
    return Config().changed(given)


def with_feedback(rng, config, kind):
    """Give each axis that can have it this kind of feedback, as calibrated, and often switches."""
    given = {}
    if config.values["mount.type"] == "fixed" or (
        kind == "inclinometer" and config.values["mount.type"] == "vertical"
    ):
        config = config.changed({"mount.type": "tip-tilt"})
    if kind == "inclinometer":
        normal = np.array([rng.gauss(0, 1) for _ in range(3)])
        side = np.cross(normal, [rng.gauss(0, 1) for _ in range(3)])
        directions = [each / np.linalg.norm(each) for each in (normal, side)]
        given["inclinometer.orientation"] = np.concatenate(directions).tolist()
        given["inclinometer.sensor"] = rng.choice(("mpu6050", "mpu6050", "witmotion"))
        given["mount.tilt_deg"] = min(config.values["mount.tilt_deg"], 60)
    for axis in axis_names(config.values):
        slew = config.values[f"{axis}.linkage"] == "slew"
        own = {"encoder": kind}
        if kind == "switches" or (kind == "inclinometer" and slew):
            own = {}
        elif kind == "slow":
            own = {"encoder": rng.choice(("reed", "reed", "hall"))}
            own |= {
                "pulses_per_mm": rng.choice((0.5, 1, 1.9)),
                "pulses_per_deg": rng.choice((2, 5)),
            }
            given["plant.encoder_noise"] = rng.choice((0.001, 0.001, 0.03))
        elif kind == "potentiometer":
            ends = rng.sample((rng.uniform(0.25, 0.8), rng.uniform(2.2, 3.05)), 2)
            own |= {"pot_home_v": ends[0], "pot_far_v": ends[1]}
        elif kind == "none":
            stroke_s = 233 if slew else rng.uniform(50, 120)
            own |= {"stroke_s": stroke_s, "return_s": stroke_s * rng.uniform(0.85, 1)}
        if kind == "switches" or rng.random() < 0.3:
            contacts = ("normally-open", "normally-closed")
            own |= {"home_switch": rng.choice(contacts), "far_switch": rng.choice(contacts)}
            own |= {"homing": "switch"} if rng.random() < 0.7 else {}
            given["clock.gps"] = False  # it has the far switches' pins
        elif kind == "none" and slew:
            given["clock.gps"] = False
        given |= {f"{axis}.{key}": value for key, value in own.items()}
    return config.changed(given)


def weather(rng, config, start, days=1, tops=(5, 12, 20, 30), **columns):
    half_hours = range(48 * days + 1)

    def spells(share):
        knots = np.array([rng.random() < share for _ in half_hours], dtype=float)
        return lambda seconds: 2 * knots[seconds // 1800]

    top = rng.choice(tops)
    knots = [rng.uniform(0, top) for _ in half_hours]
    site = config.values["site.latitude"], config.values["site.longitude"]
    return with_columns(
        clear_weather(*site),
        stamp(start),
        days=days,
        wind_speed=lambda seconds: np.interp(seconds / 1800, half_hours, knots),
        rain_mm_h=spells(0.1 / days),
        snow_mm_h=spells(0.05 / days),
        **columns,
    )


def short(seed):
    """Eight hours, with up to nine faults and commands."""
    rng = random.Random(seed)
    config = settings(rng)
    start = utc("2027-01-01T00:00Z") + rng.randrange(365 * 24) * 3600
    events = []
    for _ in range(rng.randrange(1, 10)):
        # Close together as often as not, so that one lands in the move that another causes.
        near = events and rng.random() < 0.5
        when = events[-1].utc + rng.uniform(0, 30) if near else start + rng.uniform(0, 6 * 3600)
        if rng.random() < 0.4:
            events.append(Command(rng.choice(COMMANDS), when))
            continue
        name = rng.choice([*SHORT_KINDS, "gust", "gust", "power-cut", "power-cut"])
        axis = rng.randint(1, max(len(axis_names(config.values)), 1))
        fault = Fault(name, when, axis, rng.choice((None, None, rng.uniform(1, 3000))))
        events += [fault] * possible(fault, config, start, SHORT_MINUTES)
    step_s = rng.choice((60, 60, 60, 10, 300))
    return Scenario(config, weather(rng, config, start), start, SHORT_MINUTES, step_s, events)


def storm(seed, feedback=""):
    """Up to three days, with a storm, and up to three faults that overlap it or each other.

    `feedback` is one of FEEDBACK, in place of the encoders that are drawn without it.
    """
    rng = random.Random(f"storm {seed}{feedback}")
    config = settings(rng)
    config = config.changed(
        {
            "plant.speed": rng.choice((1, 1, 1, rng.uniform(0.5, 1.3))),
            "mount.type": rng.choice(("tip-tilt", config.values["mount.type"])),
            "strategy.name": rng.choice(("optimal", "optimal", config.values["strategy.name"])),
            "homing.every_days": rng.choice((1, 7)),
            "temperature.sensor": rng.choice(("none", "adc")),
        }
    )
    drive_kinds, all_kinds, hours = DRIVE_KINDS, STORM_KINDS, (6, 6, 6, 6, 12, 12, 24, 48, 72)
    if feedback:
        hours = (6,) * 17 + (12, 12, 48)  # their sensors take many more steps to read
        config = with_feedback(rng, config, feedback)
        drive_kinds, all_kinds = [*DRIVE_KINDS, *PART_KINDS, "bus-dead"], STORM_KINDS + PART_KINDS
    start = utc("2027-01-01T00:00Z") + rng.randrange(365 * 24) * 3600
    minutes = 60 * rng.choice(hours)
    begins = start + rng.uniform(0.2, 4) * 3600
    lasts_s = rng.choice((300, 1800, 1800, 1800, 7200, 7200, 43200)) * rng.uniform(0.5, 1)
    events = [Fault("gust", begins, 1, lasts_s)]
    when = begins + rng.choice((rng.uniform(-600, 0), rng.uniform(0, 60), rng.uniform(0, lasts_s)))
    for name in rng.sample(rng.choice((drive_kinds, all_kinds)), rng.randint(1, 3)):
        axis = rng.randint(1, max(len(axis_names(config.values)), 1))
        seconds = rng.choice(
            (None, rng.uniform(0.5, 30), rng.uniform(30, 900), 9000 * rng.random())
        )
        fault = Fault(name, when, axis, seconds)
        events += [fault] * possible(fault, config, start, minutes)
        if name == "power-cut":  # they come in runs
            dips = [when + rng.uniform(0, 90) for _ in range(rng.randrange(4))]
            dips = [Fault(name, dip, 1, 1) for dip in dips]
            events += [dip for dip in dips if possible(dip, config, start, minutes)]
        when += rng.random() * min(seconds or 60, rng.choice((30, 3000)))
    for _ in range(rng.choice((0, 0, 1, 2))):
        when = min(begins + rng.uniform(-600, lasts_s), start + 60 * minutes - 1)
        events.append(Command(rng.choice((*COMMANDS, "stop")), when))
    celsius = rng.choice((20, 20, 0, -20))
    sky = weather(
        rng, config, start, minutes // 1440 + 1, (4, 8, 12, 20), temp_air=lambda s: celsius
    )
    return Scenario(config, sky, start, minutes, rng.choice((60, 60, 60, 30, 300)), events)


def possible(fault, config, start, minutes):
    try:
        script.check([fault], config.values, start, minutes)
    except InputError:
        return False
    return True


def failure(kind, seed):
    """The run's violations, and any exception inside the firmware; or None."""
    result = kind(seed).run()
    errors = [name for name in result.faults if name == "crashed" or name.endswith("-error")]
    errors = [name for name in errors if name != "log-error"]  # a full flash
    return result.violations + result.faults if result.violations or errors else None


def failures(kind, seeds):
    return {seed: found for seed in seeds if (found := failure(kind, seed))}
