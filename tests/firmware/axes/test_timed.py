"""An axis with no feedback, on the plant."""

import pytest

from sunward.settings import SettingError
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from tests.support.kinds import fitted
from tests.support.tracker import HOUR, MORNING, Tracker


def timed(settings=None, step_s=60, **own):
    return Tracker(fitted("none", **own) | (settings or {}), step_s=step_s)


def error_deg(tracker):
    return abs(tracker.status()["axes"][0]["angle"] - tracker.angles[0])


def test_it_finds_its_end_tracks_and_stows():
    tracker = timed().run(HOUR)
    assert tracker.state == "tracking" and tracker.angles[0] < -25
    assert tracker.status()["axes"][0]["position"] == "timed"
    assert tracker.fail("gust").run(120).tilt < 7.5
    assert tracker.faults == [] and tracker.violations() == []


def test_its_error_does_not_add_up_in_a_windy_week_with_no_calm_night():
    settings = fitted("none", "inclination") | {"homing.every_days": 0, "plant.battery_swing": 0.1}
    tracker = Tracker(settings, step_s=300, days=8, wind_speed=lambda s: 8)
    errors = [error_deg(tracker.run(24 * HOUR)) for _ in range(7)]
    assert max(errors) < 12 and tracker.events("homed") == ["homed axis1"]


def test_a_supply_sensor_corrects_the_speed():
    def error_with(sensor):
        tracker = timed({"supply.sensor": sensor, "plant.battery_swing": 0.15}, step_s=10)
        tracker.do("goto 50")
        return error_deg(tracker.run(200))

    assert error_with("adc") < 3 < 10 < error_with("none")


def test_it_makes_few_starts_to_spare_the_relays():
    tracker = timed({"strategy.dead_band_deg": 0.5}, bridge="relay")
    before, angle = tracker.starts, tracker.angles[0]
    tracker.run(4 * HOUR)
    assert (tracker.angles[0] - angle) / (tracker.starts - before) > 3.5


def test_a_kit_actuator_rests_as_its_duty_cycle_asks_but_not_on_the_way_to_a_stow():
    kit = {"stroke_s": 65, "return_s": 62, "duty_percent": 10, "max_run_s": 120}
    tracker = timed(step_s=1, **kit)
    running_s = 0
    for angle in (55, -55) * 3:
        tracker.do(f"goto {angle}")
        running_s += sum(tracker.run(1).powered for _ in range(70))
    assert running_s < 120 and tracker.events("cooling") and tracker.tilt > 10
    assert tracker.fail("gust").run(60).tilt < 7.5


def test_a_kit_actuator_never_stops_to_cool_on_a_trip_to_its_end():
    tracker = timed(stroke_s=65, return_s=62, duty_percent=10, max_run_s=120).run(HOUR)
    rests = len(tracker.events("cooling"))
    tracker.controller.motion.axes[0].position.widen(60000, 60000)
    assert len(tracker.run(8 * HOUR).events("cooling")) == rests and tracker.angles[0] > 45


def test_an_order_by_hand_never_goes_by_way_of_the_end():
    tracker = timed(step_s=10)
    for angle in (50, -20, 50, -20, 50):
        tracker.do(f"goto {angle}")
        assert min(tracker.run(5).angles[0] for _ in range(20)) > -50


def test_it_does_not_go_to_its_end_while_it_flattens_early():
    settings = fitted("none") | {"wind.flatten_from_m_s": 4}
    tracker = Tracker(settings, step_s=10, wind_speed=lambda s: 7).run(900)
    tracker.controller.motion.axes[0].position.widen(60000, 60000)
    angles = [tracker.run(10).angles[0] for _ in range(900)]
    assert tracker.state == "tracking" and -45 < min(angles) < max(angles) - 4


def test_a_current_sensor_shows_the_end_so_homing_is_short_and_exact():
    def seconds_to_home(**own):
        tracker = Tracker(fitted("none", **own), new=True)
        tracker.do("home")
        return tracker.until(lambda: tracker.events("homed"), 200, every=1)

    assert seconds_to_home(current_sensor="adc") < 50 < 120 < seconds_to_home()


def test_a_current_sensor_shows_a_jam_and_the_tries_do_not_move_the_position():
    tracker = timed(step_s=10, current_sensor="adc")
    before = error_deg(tracker)
    tracker.fail("stall", seconds=1800).fail("gust", seconds=3000).run(1790)
    assert tracker.faults == ["axis1-over-current"] and error_deg(tracker) < before + 1
    assert tracker.run(300).tilt < 7.5 and tracker.violations() == []


def test_no_current_either_way_is_a_broken_wire(monkeypatch):
    tracker = timed(step_s=10, current_sensor="adc")
    monkeypatch.setattr(tracker.motors[0], "amps", lambda: 0.0)
    tracker.do("goto 20")
    assert tracker.run(20).faults == ["axis1-no-current"]


def test_a_jam_that_it_cannot_see_is_put_right_by_the_next_calm_night():
    tracker = timed().fail("stall", seconds=8 * HOUR).run(8 * HOUR)
    assert error_deg(tracker) > 60 and tracker.faults == []
    assert error_deg(tracker.run(12 * HOUR)) < 7.5


def test_a_power_cut_in_mid_move_loses_little():
    tracker = timed(step_s=1)
    tracker.do("goto 30")
    before = error_deg(tracker.run(20))
    assert error_deg(tracker.reset().run(5)) < before + 3


def test_a_slew_drive_turns_between_its_two_switches():
    settings = fitted("none", "vertical", stroke_s=233, return_s=225) | {"plant.speed": 1.03}
    tracker = Tracker(settings, MORNING, step_s=10)
    tracker.do("goto 355")
    assert 355 < tracker.run(400).angles[0] < 357
    assert tracker.faults == [] and tracker.violations() == []


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (fitted("none", "vertical", far_switch="none"), "nothing would stop it at its ends"),
        (fitted("none", "vertical", homing="end-stop"), "nothing would stop it at its ends"),
        ({"axis1.encoder": "none", "axis1.return_s": 60}, "needs axis1.stroke_s"),
    ],
)
def test_what_cannot_be_timed_is_refused(settings, words):
    with pytest.raises((InputError, SettingError), match=words):
        assert Config().changed(settings).values
