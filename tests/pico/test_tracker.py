"""The built firmware on real MicroPython, with a motor model on the pins."""

import math
import random

import pandas as pd
import pytest
from pvlib.solarposition import spa_python

from tests.pico.rig import Rig, commissioned

pytestmark = pytest.mark.pico


def sun_error_deg(utc, latitude, longitude, azimuth, elevation):
    true = spa_python(pd.to_datetime([utc], unit="s", utc=True), latitude, longitude).iloc[0]
    one, two = math.radians(elevation), math.radians(true["elevation"])
    across = math.sin(math.radians(azimuth - true["azimuth"]) / 2) ** 2
    haversine = math.sin((one - two) / 2) ** 2 + math.cos(one) * math.cos(two) * across
    return math.degrees(2 * math.asin(math.sqrt(haversine)))


def test_it_boots_at_rest_and_knows_where_the_sun_is(record_property):
    rig = Rig()
    pico = rig.pico
    status = pico.status()
    assert (status["state"], status["time"]) == ("manual", None)
    assert rig.bridge_levels() == [0, 0, 0, 0]

    pico.command("time 2027-06-21T10:00:00Z")
    assert f"{rig.ds3231.time:%F %R}" == "2027-06-21 10:00"
    said = dict(line.split() for line in pico.command("sun"))
    utc = pd.Timestamp(said["time"]).timestamp()
    assert sun_error_deg(utc, 52.4, 16.9, float(said["azimuth"]), float(said["elevation"])) < 0.01

    pico.raw_repl()
    rng, errors = random.Random(1), []
    for _ in range(10):
        cases = [  # from 2026 to 2050
            (rng.randrange(1767225600, 2556144000), rng.randint(-80, 80), rng.randint(-180, 180))
            for _ in range(10)
        ]
        code = f"from sunward.sun import position\nfor case in {cases}: print(*position(*case))"
        for case, line in zip(cases, pico.execute(code)[0].splitlines(), strict=True):
            errors.append(sun_error_deg(*case, *map(float, line.split())))
    record_property("worst_sun_error_deg", max(errors))
    assert max(errors) < 0.01


def test_a_change_of_settings_leaves_stack_to_spare():
    """Building the strategy is the deepest call. The probe of `timed` takes the spare frame."""
    sensed = {"axis1.encoder": "inclinometer", "inclinometer.orientation": [0, 0, 1, 1, 0, 0]}
    pico = commissioned(sensed | {"board.name": "pico-w"}, timed=True).pico
    assert pico.command("set axis2.coast_mm 0.1") == ["axis2.coast_mm = 0.1"]
    assert [name for name in pico.status()["faults"] if name.endswith("-error")] == []


def opening_deg(length_mm):
    """The default linkage's angle at the axis, by the law of cosines."""
    return math.degrees(math.acos((900**2 + 250**2 - length_mm**2) / (2 * 900 * 250)))


def test_it_homes_reaches_a_target_stows_in_wind_and_stops_on_ctrl_c(record_property):
    rig = Rig({"mount.type": "horizontal"})
    pico, (motor,) = rig.pico, rig.motors

    def wait_for_rest():
        still = 0
        while still < 20:
            pico.run(0.1)
            still = 0 if motor.duty else still + 1
            assert pico.seconds < 90

    pico.command("home")
    pico.until(lambda: motor.position == 0, 20, every=0.02)
    wait_for_rest()
    pico.command("goto -59")
    wait_for_rest()
    angle = opening_deg(685 + motor.position / 380) - opening_deg(930)
    record_property("angle_deg", angle)
    assert angle == pytest.approx(-59, abs=0.1)
    assert pico.status()["axes"][0]["angle"] == pytest.approx(angle, abs=0.01)

    start, gust_at = motor.position, pico.seconds
    rig.wind.hz = 30 / 0.667
    pico.until(lambda: motor.duty > 0, 5)
    record_property("stow_starts_after_s", pico.seconds - gust_at)
    pico.until(lambda: motor.duty == 1 and motor.position > start + 500, 2)  # towards flat
    assert pico.status()["state"] == "wind"

    assert motor.duty == 1
    pico.send(b"\x03")
    pico.run(0.005)
    assert rig.bridge_levels() == [0, 0]
    pico.expect(b">>> ")
    assert rig.bridge_levels() == [0, 0]

    pico.until(lambda: pico.resets, 121, every=1)  # left at the REPL, it returns to duty
    pico.until(lambda: motor.duty, 5)
    assert not motor.shorted
