"""A timed axis and a potentiometer on real MicroPython. The stroke is quick, to save emulation."""

import math
from datetime import datetime
from pathlib import Path

import pvlib
import pytest

from tests.pico.rig import Rig
from tests.pico.test_tracker import opening_deg

pytestmark = [pytest.mark.pico, pytest.mark.long]

MORNING = datetime(2027, 6, 21, 8)
KIT = {
    "mount.type": "horizontal",
    "strategy.name": "program",
    "ghi.sensor": "none",
    "poa.sensor": "none",
    "axis1.bridge": "relay",
    "axis1.stroke_s": 12,
}


def sun_roll_deg():
    sun = pvlib.solarposition.spa_python(f"{MORNING:%F %R}Z", 52.4, 16.9).iloc[0]
    zenith, azimuth = math.radians(sun["zenith"]), math.radians(sun["azimuth"])
    return -math.degrees(math.atan2(math.sin(zenith) * math.sin(azimuth), math.cos(zenith)))


def track_and_stow(rig, stowed_within_deg, record_property):
    pico, (motor,) = rig.pico, rig.motors

    def angle_at_rest(state):
        still = 0
        while still < 35 or pico.status()["state"] != state:
            pico.run(0.2)
            still = 0 if motor.duty else still + 1
            assert pico.seconds < 90
        return opening_deg(685 + motor.position / 400) - opening_deg(930)

    pico.command("auto")
    assert angle_at_rest("tracking") == pytest.approx(sun_roll_deg(), abs=1.5)
    rig.wind.hz = 19 / 0.667
    assert angle_at_rest("wind") == pytest.approx(0, abs=stowed_within_deg)
    assert pico.status()["faults"] == [] and not motor.shorted
    record_property("heap_bytes", rig.heap_used())


def test_a_timed_axis_finds_its_end_tracks_and_stows(record_property):
    settings = KIT | {"axis1.encoder": "none", "axis1.return_s": 12}
    track_and_stow(Rig(settings, positions=(90000,), time=MORNING), 7.5, record_property)


def test_a_potentiometer_axis_tracks_and_stows_with_no_homing(record_property, tmp_path):
    pins = (Path(__file__).parents[2] / "boards/pico.toml").read_text()
    (tmp_path / "own.toml").write_text(pins.replace('axis1_pot = "ads1115:12"', "axis1_pot = 26"))
    settings = {"axis1.encoder": "potentiometer", "axis1.pot_home_v": 0.5, "axis1.pot_far_v": 2.5}
    settings["board.name"] = str(tmp_path / "own.toml")
    track_and_stow(Rig(KIT | settings, positions=(60000,), time=MORNING), 1.0, record_property)
