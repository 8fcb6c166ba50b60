"""What `calibrate` finds, against the plant's truth."""

import numpy as np
import pytest
import scripts

from sunward.storage.records import unpack_json
from sunward_sim.run.owner import Owner
from tests.support import single
from tests.support.calibrating import calibrate, flashed, pointing_error_deg, trial
from tests.support.interpreter import evaluate
from tests.support.tracker import Tracker

ONE_AXIS = {"mount.type": "horizontal", "axis1.duty_percent": 100, "plant.speed_spread": 0}
UNMEASURED = ONE_AXIS | {"axis1.measured": False}
TIMED = ONE_AXIS | {"axis1.encoder": "none", "axis1.bridge": "relay"}


def saved(tracker):
    return unpack_json("changes", tracker.plant.files.read("changes"))


@pytest.mark.parametrize(
    "seed",
    [n if n in (0, 7, 13, 24) else pytest.param(n, marks=pytest.mark.long) for n in range(100)],
)
def test_a_random_linkage_points_within_two_degrees(seed):
    assert trial(seed)[1] < 2


def test_it_finds_the_pulses_speed_coast_and_backlash():
    built = {"axis1.pulses_per_mm": 100, "axis1.speed_mm_s": 8, "axis1.inverted": True}
    built |= {"axis1.coast_mm": 1.5, "axis1.backlash_mm": 4, "axis1.min_deg": -50}
    tracker = flashed(ONE_AXIS | built | {"axis1.max_deg": 50}, UNMEASURED)
    assert calibrate(tracker).startswith("done")
    found = saved(tracker)
    assert found["axis1.inverted"] and found["axis1.stroke_mm"] == 440
    assert found["axis1.pulses_per_mm"] == pytest.approx(100, rel=0.001)
    # Lifting takes 0.07 of the 0.9 of its torque that friction leaves.
    assert found["axis1.stroke_s"] == pytest.approx(440 / 8 / (1 - 0.07 / 0.9), rel=0.01)
    assert found["axis1.coast_mm"] == pytest.approx(1.5, rel=0.1)
    assert found["axis1.backlash_mm"] == pytest.approx(4, abs=1.2)


@pytest.mark.parametrize("current_sensor", ["none", "adc"])
def test_a_timed_axis_is_timed_both_ways(current_sensor):
    told = TIMED | {"axis1.current_sensor": current_sensor, "plant.battery_swing": 0}
    tracker = flashed(told | {"axis1.stroke_s": 70, "axis1.return_s": 58}, told)
    assert calibrate(tracker).startswith("done")
    found = saved(tracker)
    assert [found["axis1.stroke_s"], found["axis1.return_s"]] == pytest.approx([70, 58], abs=0.7)
    assert pointing_error_deg(tracker) < 3


def test_limits_narrow_to_what_the_actuator_reaches():
    short = {"axis1.stroke_mm": 350, "axis1.max_deg": 20}  # it ends at 27.2 deg
    tracker = flashed(ONE_AXIS | short, UNMEASURED)
    lines = Owner(tracker.rig).calibrate()
    assert 24 <= saved(tracker)["axis1.max_deg"] < 27.2 and "axis1.min_deg" not in saved(tracker)
    assert lines[0].startswith("note axis1.max_deg is now 2")


@pytest.mark.parametrize("wrong", [0, 2, 3])
def test_a_reading_on_the_wrong_side_or_mistyped_is_questioned(wrong):
    class Careless(Owner):
        readings = doubts = 0

        def answer(self, topic, index):
            answer = super().answer(topic, index)
            Careless.doubts += topic == "doubt"
            Careless.readings += topic == "angle"
            if topic != "angle" or Careless.readings != wrong + 1:
                return answer
            size, side = answer.split()
            return f"{float(size) + 15} {side}" if wrong else f"{size} east"

    tracker = flashed(ONE_AXIS, UNMEASURED)
    assert calibrate(tracker, owner=Careless).startswith("done")
    assert Careless.doubts and pointing_error_deg(tracker) < 2


@pytest.mark.long
def test_readings_that_never_fit_store_nothing():
    class Guessing(Owner):
        def read_phone(self, index):
            return "50 west" if abs(self.sights.angles()[0]) > 20 else "50 east"

    tracker = flashed(ONE_AXIS, UNMEASURED)
    assert "no actuator fits" in calibrate(tracker, owner=Guessing)
    assert tracker.plant.files.read("changes") is None


def test_it_fits_under_micropython():
    found = evaluate("scripts.calibration()")
    assert found["outcome"].startswith("done") and np.abs(found["errors"]).max() < 0.5


@pytest.mark.long
def test_it_fits_in_32_bit_floats():
    found = scripts.calibration(single.load("sunward.runtime").Runtime)
    assert found["outcome"].startswith("done") and np.abs(found["errors"]).max() < 0.5


def test_a_run_starts_calibrated_on_a_linkage_that_is_not_the_nominal_one():
    tracker, nominal = Tracker(UNMEASURED), Tracker(ONE_AXIS, new=True)
    assert tracker.state == "tracking" and tracker.faults == []
    assert tracker.status()["axes"][0]["angle"] == pytest.approx(tracker.angles[0], abs=1.5)
    assert abs(tracker.motors[0].gearing.angle(0) - nominal.motors[0].gearing.angle(0)) > 1


def test_plant_speed_and_errors_stay_what_the_firmware_is_not_told():
    plain = saved(Tracker(UNMEASURED))
    assert (
        saved(Tracker(UNMEASURED | {"plant.speed": 0.8, "plant.axis1_zero_error_deg": 3})) == plain
    )
