"""What ends a calibration, what that leaves, and the wiring mistakes that it names."""

import pytest

from sunward_sim.run.owner import Owner
from tests.support.calibrating import calibrate, flashed, pointing_error_deg
from tests.support.tracker import Tracker

ONE_AXIS = {"mount.type": "horizontal", "axis1.duty_percent": 100}
UNMEASURED = ONE_AXIS | {"axis1.measured": False}


def under_way(tracker, seconds=20):
    """Its first long run, toward home, has lasted this long."""
    owner = Owner(tracker.rig)
    tracker.do("calibrate", "answer")
    tracker.run(6).do("answer " + owner.answer("direction", 0), "answer")
    if tracker.do("calibrate status")[0].startswith("ask ready"):  # a timed axis warns of its key
        tracker.do("answer")
    assert tracker.run(seconds).powered
    return tracker


def outcome(tracker):
    return tracker.run(2).do("calibrate status")[-1]


def test_an_unmeasured_board_neither_homes_nor_tracks_and_says_what_to_type():
    tracker = Tracker(UNMEASURED, new=True)
    for order in ("home", "auto"):
        assert tracker.ask(order) == ["error: axis1 must be measured first; type calibrate"]
    assert "type calibrate" in tracker.status()["note"]
    assert tracker.run(60).starts == 0


def test_it_tracks_after_a_reset_with_no_homing():
    tracker = Tracker(UNMEASURED, new=True)
    calibrate(tracker)
    tracker.run(1).reset().do("auto")
    assert tracker.run(60).state == "tracking" and tracker.events("homed") == []


def test_a_tracking_board_cannot_be_made_unmeasured_from_its_console():
    assert "would end its protection" in Tracker(ONE_AXIS).ask("set axis1.measured false")[-1]


@pytest.mark.parametrize("order", ["stop", "halt", "jog 1 1", "set wind.hold_s 900"])
def test_an_order_ends_it_and_nothing_is_stored(order):
    tracker = under_way(Tracker(UNMEASURED, new=True))
    tracker.do(order)
    assert not tracker.run(0.1).powered
    assert outcome(tracker).startswith("ended Nothing was stored")
    assert tracker.plant.files.read("changes") is None and tracker.violations() == []


def test_the_emergency_stop_ends_it_and_a_new_board_can_start_again():
    tracker = under_way(Tracker(UNMEASURED | {"estop.fitted": True}, new=True))
    assert not tracker.fail("estop", seconds=5).run(0.1).powered
    assert tracker.ask("calibrate status")[-1] == "ok" and outcome(tracker).startswith("ended")
    assert tracker.ask("calibrate") == ["error: the emergency stop is open"]
    assert calibrate(tracker.run(5)).startswith("done")


def test_wind_ends_it_on_a_new_board_and_keeps_it_from_starting():
    tracker = under_way(Tracker(UNMEASURED, new=True))
    assert not tracker.fail("gust").run(4).powered
    assert "wind is too strong" in outcome(tracker)
    assert "wind is too strong" in tracker.ask("calibrate")[-1]


@pytest.mark.parametrize("encoder", ["quadrature", "hall", "none", "potentiometer"])
def test_in_wind_a_calibrated_tracker_goes_straight_to_its_stow(encoder):
    tracker = Tracker(ONE_AXIS | {"axis1.encoder": encoder, "plant.battery_swing": 0})
    tracker.do("goto 45")
    under_way(tracker.run(120), 5).fail("gust").run(5)
    steepest = tracker.tilt
    assert steepest > 20
    for _ in range(30):
        assert tracker.run(2).tilt <= steepest
    assert tracker.state == "wind" and tracker.tilt < (7.5 if encoder == "none" else 1.5)


def test_after_a_power_cut_the_position_is_unknown_and_it_still_stows():
    tracker = Tracker(ONE_AXIS)
    tracker.do("goto 55")
    under_way(tracker.run(120)).reset()
    assert tracker.status()["axes"][0]["position"] == "unknown"
    starts = tracker.starts
    assert tracker.run(30).starts == starts
    assert tracker.fail("gust").run(240).tilt < 1.5


def test_a_jam_is_cut_within_half_a_second_and_never_taken_for_an_end():
    tracker = under_way(Tracker(UNMEASURED, new=True))
    tracker.fail("stall", seconds=1.5)
    assert tracker.until(lambda: not tracker.powered, 1) < 0.55
    assert "pulses out and" in calibrate(tracker)
    assert tracker.plant.files.read("changes") is None and tracker.violations() == []


def test_it_keeps_to_the_duty_cycle():
    rated = {"axis1.duty_percent": 10, "axis1.max_run_s": 120}
    tracker, hottest = Tracker(UNMEASURED | rated, new=True), [0.0]

    class Feeling(Owner):
        heat_s = 0.0

        def wait(self, ms):
            super().wait(ms)
            Feeling.heat_s = max(Feeling.heat_s + (tracker.powered - 0.1) * ms / 1000, 0)
            hottest.append(Feeling.heat_s)

    assert calibrate(tracker, owner=Feeling).startswith("done")
    assert 90 < max(hottest) < 120 * 0.9 + 4  # two minutes from cold, to within a look


def test_it_gives_up_when_nobody_answers():
    tracker = Tracker(ONE_AXIS, step_s=60)
    tracker.do("calibrate")
    assert "nobody answered" in outcome(tracker.run(1900))
    assert tracker.status()["axes"][0]["position"] == "known"


def test_a_wrong_answer_leaves_the_question_open():
    tracker = under_way(Tracker(UNMEASURED, new=True)).run(200)
    question = tracker.do("calibrate status")
    for words in ("", "up", "35", "35 north", "200 west", "nan east"):
        assert tracker.ask("answer " + words)[-1].endswith("type answer DEGREES east|west")
        assert tracker.do("calibrate status") == question


@pytest.mark.parametrize(
    ("swapped", "bridge"), [("motor", "dual-pwm"), ("encoder", "dual-pwm"), ("both", "pwm-dir")]
)
def test_swapped_wires_are_mended_in_the_settings(swapped, bridge):
    told = ONE_AXIS | {"axis1.bridge": bridge}
    tracker = flashed(told | {"axis1.swapped": swapped}, told)
    assert calibrate(tracker, "calibrate wiring") == "done The settings are saved."
    assert tracker.reset().do("get axis1.swapped") == [f"axis1.swapped = {swapped}"]
    tracker.do("home", "goto 30")
    assert tracker.run(150).angles == pytest.approx([30], abs=0.3) and tracker.faults == []


@pytest.mark.parametrize(
    ("fault", "settings", "cause"),
    [
        ("encoder-dead", {}, "its quadrature feedback shows nothing"),
        ("encoder-dead", {"axis1.encoder": "potentiometer"}, "feedback shows nothing"),
        ("motor-dead", {}, "does not turn"),
        ("switch-open", {"axis1.homing": "switch"}, "home switch of axis1 did not act"),
        ("switch-closed", {"axis1.homing": "switch"}, "is pressed away from its end"),
    ],
)
def test_a_broken_part_is_named(fault, settings, cause):
    tracker = Tracker(UNMEASURED | settings, new=True).fail(fault)
    assert cause in calibrate(tracker)
    assert tracker.rig.judge.violations() == []


@pytest.mark.long
def test_one_axis_alone_allows_for_the_other_on_a_sloping_frame():
    built = {"mount.tilt_deg": 20, "axis1.duty_percent": 100, "axis2.duty_percent": 100}
    tracker = Tracker(built)
    for pose, axis in (("-40 10", 2), ("0 30", 1)):
        tracker.do("goto " + pose)
        assert calibrate(tracker.run(120), f"calibrate {axis}").startswith("done")
    assert pointing_error_deg(tracker) < 2
