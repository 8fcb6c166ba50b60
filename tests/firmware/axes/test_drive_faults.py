"""Each way a drive fails: it is named, the motor stops, and the array gets as flat as it can."""

import itertools

import numpy as np
import pytest

from tests.support.tracker import HOUR, NIGHT, Tracker

HALL = {"axis1.encoder": "hall", "axis1.pulses_per_mm": 50}
SLEW = {"axis1.linkage": "slew"}


def moving(settings=None, seconds=3.0):
    """Both axes tilted, and the first on its way further."""
    tracker = Tracker(settings, NIGHT)
    tracker.do("goto 20 30")
    tracker.run(60).do("goto 55")
    return tracker.run(seconds)


@pytest.mark.parametrize(
    "settings", [{}, HALL, SLEW, {"axis1.encoder": "reed", "axis1.pulses_per_mm": 1.6}]
)
@pytest.mark.parametrize("after_s", [0, 0.05, 0.3, 2.0, 2.07, 2.13, 2.19])
def test_a_stall_cuts_the_motor_within_half_a_second(settings, after_s, record_property):
    tracker = moving(settings, after_s).fail("stall")
    motor = tracker.motors[0]
    tracker.run(0.02).until(lambda: not motor.duty, 1, 0.001)
    record_property("blocked_ms", motor._blocked_ms)
    assert 0 < motor._blocked_ms <= 500
    assert tracker.run(5).state == "fault" and tracker.violations() == []


def test_a_jam_is_named_and_the_sound_axis_stows():
    tracker = moving().fail("stall").run(60)
    assert tracker.faults == ["axis1-stall"]
    assert tracker.angles[1] == pytest.approx(0, abs=0.1)
    assert tracker.status()["axes"][0]["position"] == "known"


def test_a_jam_that_lets_go_backwards_still_stows():
    tracker = moving().fail("stall", seconds=0.9).run(60)
    assert tracker.faults == ["axis1-stall"] and tracker.tilt < 0.2


def test_quick_retries_are_counted_across_resets_and_later_ones_can_be_turned_off():
    tracker = Tracker({"faults.later_wait_s": 0}, step_s=60).fail("stall", seconds=6 * HOUR)
    for _ in range(6):
        tracker.run(0.7 * HOUR).reset()
    retries = [event.utc for event in tracker.rig.timeline if event.text.startswith("retry")]
    assert len(retries) == 3 and min(np.diff(retries)) > 1800
    starts = tracker.starts
    assert tracker.reset().run(5 * HOUR).starts == starts
    tracker.do("clear")
    assert tracker.run(300).state == "tracking" and tracker.faults == []


def test_later_retries_come_every_three_hours_and_find_home_first():
    tracker = Tracker(step_s=60).fail("stall", seconds=6 * HOUR).run(9 * HOUR)
    retries = [event for event in tracker.rig.timeline if event.text.startswith("retry")]
    assert [event.text[12:] for event in retries] == ["1 of 3", "2 of 3", "3 of 3", *["later"] * 2]
    assert retries[-1].utc - retries[-2].utc == pytest.approx(3 * HOUR, abs=180)
    assert tracker.events("homed")[-1].startswith("homed axis1") and tracker.state == "tracking"


def test_ice_that_melts_costs_one_retry():
    tracker = Tracker(step_s=60).fail("stall", seconds=1200).run(2 * HOUR)
    assert tracker.events("retry") == ["retry axis1 1 of 3"] and tracker.state == "tracking"
    tracker.run(25 * HOUR)
    assert tracker.controller.state.values["axis1.retries"] == 0


def test_over_current_cuts_the_motor():
    tracker = moving({"axis1.current_sensor": "adc"}).fail("overload")
    tracker.until(lambda: not tracker.powered, 0.5)
    assert tracker.run(2).faults == ["axis1-over-current"]


def test_a_failed_current_sensor_is_named_and_ignored():
    tracker = Tracker({"axis1.current_sensor": "adc"})
    tracker.until(lambda: not tracker.controller.motion.busy, 60)
    tracker.plant.sensors.forced["axis1_current"] = 3.3
    assert tracker.run(HOUR).faults == ["axis1-current-sensor"] and tracker.state == "tracking"


@pytest.mark.parametrize(
    ("settings", "fault", "named"),
    [
        ({}, "encoder-dead", "encoder-dead"),
        (HALL, "encoder-dead", "encoder-dead"),
        (SLEW, "encoder-dead", "encoder-dead"),
        ({"axis1.encoder": "reed", "axis1.pulses_per_mm": 2}, "encoder-dead", "encoder-dead"),
        ({}, "encoder-half", "encoder-dead"),
        (HALL, "encoder-half", "too-slow"),
        ({}, "encoder-noise", "encoder-noise"),
        (HALL, "encoder-noise", "encoder-noise"),
    ],
)
def test_without_its_encoder_an_axis_stows_by_timing(settings, fault, named):
    tracker = moving(settings).fail(fault).run(240)
    assert tracker.faults == [f"axis1-{named}"] and tracker.state == "fault"
    assert tracker.tilt < 3
    lowest, highest = tracker.status()["axes"][0]["range"]
    assert lowest - 0.15 <= tracker.angles[0] <= highest  # to within a coarse pulse
    assert tracker.status()["axes"][0]["position"] in ("timed", "unknown")
    assert tracker.run(3 * HOUR).tilt < 4 and tracker.violations() == []


def test_with_no_encoder_and_no_position_it_stows_from_the_end_stop():
    tracker = moving().fail("encoder-dead").reset().run(1200)
    assert tracker.faults == ["axis1-encoder-dead"] and tracker.tilt < 5
    assert tracker.violations() == []


def test_a_long_stow_by_timing_is_not_cut_short_by_a_retry():
    tracker = moving({"faults.retry_wait_s": 300}, 60).fail("encoder-dead")
    tracker.controller.motion.axes[0].position.forget()
    tracker.do("home")
    assert tracker.run(400).faults == ["axis1-encoder-dead"] and tracker.events("retry") == []
    assert tracker.status()["axes"][0]["moving"]


def test_after_noise_it_finds_home_before_it_tracks_again():
    tracker = Tracker(HALL).fail("encoder-noise", seconds=HOUR).run(HOUR)
    assert tracker.faults == ["axis1-encoder-noise"]  # though every move was short
    tracker.run(HOUR)
    assert tracker.state == "tracking" and tracker.events("homed")[-1] == "homed axis1"
    assert tracker.controller.motion.axes[0].position.angle() == pytest.approx(
        tracker.angles[0], abs=0.2
    )


def test_a_slow_motor_is_a_warning_that_ends_when_it_is_quick_again():
    tracker = moving().fail("overload", seconds=200).run(240)
    assert tracker.faults == ["axis1-too-slow"] and tracker.state == "manual"
    assert tracker.angles[0] == pytest.approx(55, abs=0.2)
    tracker.do("goto 0")
    assert tracker.run(300).faults == []


def test_a_reversed_motor_is_stopped_at_once_and_not_retried():
    tracker = Tracker(start=NIGHT).fail("motor-reversed")
    tracker.do("goto 30 30")
    tracker.run(3 * HOUR)
    assert tracker.faults == ["axis1-motor-reversed"]
    assert tracker.tilt < 0.3 and tracker.events("retry") == []


@pytest.mark.parametrize("settings", [{}, HALL])
def test_motion_without_a_command_is_named_and_the_axis_brought_back(settings):
    tracker = Tracker(settings, NIGHT).fail("runaway").run(240)
    assert tracker.faults == ["axis1-runaway"] and tracker.tilt < 0.3


def test_a_motor_that_runs_on_after_its_move_is_named():
    tracker = moving()
    tracker.motors[0].creep = 0.5
    tracker.do("goto -")
    assert tracker.run(4).faults == ["axis1-runaway"]


def test_a_switch_stuck_closed_is_named_and_ignored_for_the_stow():
    tracker = moving(SLEW, 60).fail("switch-closed").run(90)
    assert tracker.faults == ["axis1-switch-stuck"] and tracker.tilt < 0.2


def test_a_switch_stuck_closed_is_not_taken_for_home():
    tracker = Tracker(SLEW, new=True).fail("switch-closed")
    tracker.do("auto")
    assert tracker.run(300).faults == ["axis1-switch-stuck"]
    assert tracker.status()["axes"][0]["position"] == "rough" and tracker.tilt < 3


def test_a_switch_that_never_closes_ends_at_the_hard_stop_and_stows_from_there():
    tracker = Tracker(SLEW, new=True).fail("switch-open")
    tracker.do("auto")
    assert tracker.run(200).faults == ["axis1-switch-stuck"]
    assert tracker.tilt < 3 and tracker.violations() == []


def test_homing_gives_up_after_the_whole_travel():
    tracker = Tracker(SLEW, new=True).fail("switch-open")
    tracker.motors[0]._low = -1e9  # a slew drive with no hard stop
    tracker.do("auto")
    assert tracker.run(300).faults == ["axis1-no-home"] and not tracker.powered
    assert "within the whole travel" in tracker.events("fault")[0]


def test_a_jam_is_not_taken_for_home():
    tracker = Tracker(new=True)
    tracker.do("auto")
    tracker.run(5).fail("stall").run(200)
    assert tracker.faults == ["axis1-stall"]
    assert tracker.status()["axes"][0]["position"] == "unknown"


def test_an_obstacle_that_gives_way_is_not_taken_for_home():
    tracker = Tracker(new=True)
    tracker.do("auto")
    tracker.run(5).fail("stall", seconds=0.6).run(10)
    assert tracker.events("fault")[0].startswith("fault axis1-no-home")


def test_ice_short_of_home_is_not_taken_for_drift():
    tracker = Tracker({"homing.every_days": 1}, step_s=60)
    tracker.motors[0]._low = 8000
    tracker.run(16.2 * HOUR)
    tracker.motors[0]._low = 8000
    assert any("short of home" in event for event in tracker.run(6 * HOUR).events("fault"))
    assert tracker.rig.position_error_deg < 0.01


@pytest.mark.parametrize("weak", [1, 2])
def test_a_motor_that_resets_the_board_is_tried_seldom_and_the_other_stows(weak):
    tracker = moving(seconds=60).fail("brownout", weak).fail("gust").run(120)
    assert tracker.faults == [f"axis{weak}-brownout"]
    assert tracker.angles[2 - weak] == pytest.approx(0, abs=3)
    boots = len(tracker.events("boot"))
    assert boots <= 5 and 5 <= len(tracker.run(1500).events("boot")) - boots <= 6


@pytest.mark.parametrize("other", ["stall", "encoder-dead", "flash-full"])
def test_resets_do_not_loop_beside_another_fault(other):
    tracker = moving().fail(other).run(1.5).fail("brownout").fail("gust").run(300)
    assert len(tracker.events("boot")) <= 12 and tracker.violations() == []


@pytest.mark.parametrize(("settings", "fault"), [({}, "motor-dead"), (HALL, "overload")])
def test_a_drive_that_fails_as_the_wind_rises_stows_once_it_works_again(settings, fault):
    tracker = Tracker(settings, wind_speed=lambda seconds: np.where(seconds > 600, 20, 3))
    assert tracker.run(290).fail(fault, seconds=400).run(60).tilt > 10
    assert tracker.run(900).tilt < 2 and len(tracker.events("homed")) == 2


def test_in_a_storm_a_jam_is_tried_every_few_minutes_whatever_the_retries():
    tracker = Tracker({"faults.retries": 0, "faults.later_wait_s": 0}).fail("stall").run(HOUR)
    tracker.fail("gust", seconds=2 * HOUR)
    for _ in range(24):
        starts = tracker.motors[0].starts
        assert 2 <= tracker.run(300).motors[0].starts - starts <= 9  # a try also backs off


def test_a_drive_that_jams_in_its_stow_is_left_in_peace():
    tracker = Tracker({"night.tilt_deg": 0}, NIGHT).fail("stall")
    tracker.do("goto 30")
    starts = tracker.run(60).starts
    assert tracker.fail("gust", seconds=HOUR).run(HOUR).starts == starts


@pytest.mark.parametrize("angle", [40, 40.05, 40.1, 40.15])
def test_hundreds_of_tries_against_a_jam_do_not_walk_the_count_of_one_channel(angle):
    tracker = Tracker({"axis1.encoder": "reed", "axis1.pulses_per_mm": 8}, NIGHT, 60)
    tracker.do(f"goto {angle}")
    tracker.run(120).fail("stall", seconds=8 * HOUR).fail("gust", seconds=9 * HOUR)
    assert tracker.run(8.2 * HOUR).tilt < 2


def test_a_switch_stuck_closed_does_not_end_a_stow_from_a_rough_position():
    tracker = moving(SLEW, 60)
    tracker.controller.motion.axes[0].position.widen(50, 50)
    assert tracker.fail("gust").run(3).fail("switch-closed").run(90).tilt < 0.3


def test_ice_is_not_taken_for_home_from_a_rough_position():
    tracker = moving(seconds=60)
    tracker.motors[0]._low = 100000
    tracker.do("goto 54")
    tracker.run(0.3).reset().run(300)
    assert tracker.faults == ["axis1-stall"] and tracker.rig.position_error_deg < 0.1


def test_a_shaken_reed_contact_is_not_a_runaway():
    tracker = Tracker({"axis1.encoder": "reed", "axis1.pulses_per_mm": 5}, NIGHT)
    for _ in range(100):
        tracker.motors[0]._counted += 2
        tracker.run(1)
    assert tracker.events("fault") == []


@pytest.mark.parametrize("seconds", [4, 7, 10])
def test_a_creep_of_unknown_direction_leaves_it_within_two_degrees_of_flat(seconds):
    assert Tracker(HALL, NIGHT).fail("runaway", seconds=seconds).run(300).tilt < 2


def test_a_jam_is_not_taken_for_home_by_a_coarse_encoder_with_a_long_ramp():
    tracker = Tracker({"axis1.pulses_per_mm": 4, "axis1.ramp_s": 1}).fail("stall").run(1)
    tracker.do("home")
    assert tracker.run(200).faults and tracker.violations() == []


def test_a_power_cut_in_the_middle_of_a_creep_loses_little_of_it():
    tracker = Tracker(start=NIGHT).fail("runaway", seconds=25).run(25)
    assert tracker.tilt > 7
    assert tracker.reset().run(300).tilt < 1


def test_a_second_creep_is_stowed_and_stored_too():
    tracker = Tracker(start=NIGHT).fail("runaway").run(120).fail("runaway", seconds=30).run(120)
    assert tracker.tilt < 0.3 and tracker.reset().rig.position_error_deg < 0.1


@pytest.mark.parametrize(("short_deg", "state"), [(6, "tracking"), (30, "fault")])
def test_a_lasting_stop_becomes_home_only_if_the_stow_would_still_be_flat(short_deg, state):
    tracker = Tracker({"mount.type": "horizontal", "homing.every_days": 1}, NIGHT, 60, days=3)
    gearing = tracker.motors[0].gearing
    degrees = gearing.angles(np.arange(gearing.high)) - gearing.angle(0)
    tracker.motors[0]._low = int(np.searchsorted(degrees, short_deg))  # a drift of snow
    assert tracker.run(62 * HOUR).state == state
    assert tracker.fail("gust").run(300).tilt < (7.5 if state == "tracking" else 0.3)


def test_a_tilt_that_the_count_explains_does_not_undo_a_timed_stow():
    tracker = Tracker({"mount.type": "horizontal", "faults.retry_wait_s": 600})
    tracker.fail("encoder-dead", seconds=500).do("goto 0")
    tracker.until(lambda: tracker.state == "homing", 2000, 1)
    tracker.run(25).do("stop")
    assert tracker.run(200).tilt > 20 and tracker.fail("gust").run(400).tilt < 7.5


def test_pulses_after_a_small_creep_are_not_a_new_one():
    tracker = Tracker(start=NIGHT).fail("gust", seconds=HOUR).run(60)
    tracker.motors[0]._counted += 280
    tracker.motors[0]._count += 280
    writes, write = [], tracker.run(30).plant.files.write
    tracker.plant.files.write = lambda name, data: writes.append(name) or write(name, data)
    for step in range(50):
        tracker.motors[0]._counted += (-1) ** step
        tracker.run(2)
    assert tracker.faults == ["axis1-runaway"] and len(writes) <= 10


def test_a_pause_between_reading_the_time_and_the_encoder_is_not_noise():
    """As a garbage collection makes on a board."""
    tracker = Tracker({"axis1.coast_mm": 0, "axis1.backlash_mm": 0}, NIGHT)
    board, calls = tracker.rig.board, itertools.count()
    true_ticks_ms, last = board.ticks_ms, [board.ticks_ms()]

    def ticks_ms():
        last[0] = max(true_ticks_ms() - 100 * (next(calls) % 7 == 0), last[0] + 1)
        return last[0]

    board.ticks_ms = ticks_ms
    tracker.do("goto 50")
    assert tracker.run(90).faults == [] and tracker.angles[0] == pytest.approx(50, abs=0.2)


def test_lasting_noise_is_never_learnt_as_speed():
    settings = {"axis1.encoder": "reed", "axis1.pulses_per_mm": 4, "plant.speed": 1.1}
    tracker = Tracker(settings, step_s=60).fail("encoder-noise").run(30 * HOUR)
    assert tracker.faults == ["axis1-encoder-noise"]
    tracker.fail("gust", seconds=600)
    assert all(tracker.run(20).tilt < 7.5 for _ in range(30))


def test_a_motor_that_was_only_ever_seen_under_load_tracks_again_within_a_day():
    tracker = Tracker({"plant.speed": 0.75}, step_s=60)
    tracker.motors[0].rate *= 1.65
    assert tracker.run(3 * HOUR).faults == ["axis1-encoder-noise"]
    assert tracker.run(25 * HOUR).faults == [] and tracker.state == "tracking"


@pytest.mark.parametrize("homing", ["switch", "end-stop"])
@pytest.mark.parametrize("windy", [False, True])
def test_a_load_that_only_trips_the_current_limit_is_not_taken_for_home(homing, windy):
    tracker = Tracker({"axis1.homing": homing, "axis1.current_sensor": "adc"}, NIGHT)
    tracker.do("goto 40 0")
    axis, motor = tracker.run(100).controller.motion.axes[0], tracker.motors[0]
    # As when the wind presses one way: the current is too high on part of the way home.
    axis.drive.parts.current.too_high = lambda: motor.duty < 0 and tracker.angles[0] > 30
    axis.position.forget()
    tracker.fail("gust", seconds=900) if windy else tracker.do("home")
    tracker.run(600)
    if windy:
        assert tracker.faults == [] and tracker.tilt < 1
    else:
        assert tracker.faults == ["axis1-over-current"] and tracker.status()["tilt"] is None


def test_a_pace_learnt_too_low_in_one_direction_does_not_make_sound_pulses_noise():
    tracker = Tracker({"plant.speed": 1.2}, NIGHT)
    pace = tracker.controller.motion.axes[0].drive.pace
    _, usual_homeward, _, best_homeward = pace.memory()
    pace.restore([700, usual_homeward, 700, best_homeward])  # as when pulses were being lost
    tracker.do("goto 55")
    assert tracker.run(120).faults == [] and tracker.angles[0] == pytest.approx(55, abs=0.2)


@pytest.mark.parametrize("fault", ["stall", "motor-dead"])
def test_a_chattering_reed_does_not_pass_for_a_held_motor_that_turns(fault):
    reed = {"axis1.encoder": "reed", "axis1.pulses_per_mm": 4, "axis1.current_sensor": "adc"}
    tracker = Tracker(reed | {"axis1.coast_mm": 0.6}, NIGHT)
    tracker.do("goto 55 0")
    tracker.run(100).fail(fault).fail("reed-chatter").fail("gust", seconds=HOUR)
    starts = tracker.starts
    assert tracker.run(0.5 * HOUR).starts - starts < 100
    assert tracker.violations() == []


def test_a_stow_by_timing_widens_the_range_of_a_coarse_encoder_too():
    tracker = Tracker({"axis1.encoder": "reed", "axis1.pulses_per_mm": 2}, NIGHT)
    tracker.do("goto 50 0")
    position = tracker.run(100).controller.motion.axes[0].position
    start = position.count
    tracker.fail("encoder-dead").fail("gust", seconds=600).run(500)
    assert position.doubt_below >= 0.09 * (start - position.count) > 20
