"""Outside switches at either end, with every kind of feedback."""

import pytest

from tests.support.kinds import AXIS, fitted
from tests.support.tracker import Tracker

CONTACTS = ("normally-open", "normally-closed")


@pytest.mark.parametrize("contact", CONTACTS)
@pytest.mark.parametrize("kind", AXIS)
def test_a_far_switch_that_acts_early_stops_the_motor_and_the_stow_still_works(kind, contact):
    switches = {"homing": "switch", "home_switch": contact, "far_switch": contact}
    tracker = Tracker(fitted(kind, **switches), step_s=10)
    gearing = tracker.motors[0].gearing
    assert tracker.state == "tracking" and tracker.faults == []
    gearing.far_switch_at = 0.7 * gearing.high
    tracker.do("goto 59")
    furthest = max(tracker.run(1).angles[0] for _ in range(100))
    assert furthest == pytest.approx(gearing.angle(gearing.far_switch_at), abs=1.5)
    assert tracker.faults == ["axis1-far-switch"] and tracker.run(100).tilt < 7.5


@pytest.mark.parametrize("kind", AXIS)
def test_a_cut_wire_to_a_far_switch_does_not_keep_the_axis_from_its_stow(kind):
    tracker = Tracker(fitted(kind, far_switch="normally-closed"), step_s=10)
    tracker.fail("far-switch-pressed").fail("gust").run(150)
    assert tracker.tilt < 7.5 and tracker.violations() == []
    assert "axis1_at_far yes" in [" ".join(line.split()) for line in tracker.do("sensors")]
