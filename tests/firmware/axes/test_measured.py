"""Axes with a potentiometer or an inclinometer, on the plant."""

import numpy as np
import pytest

from sunward.geometry.gravity import Gravity
from sunward.settings import SettingError
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.hardware.frame import Frame
from tests.support import campaign
from tests.support.kinds import fitted
from tests.support.tracker import HOUR, NIGHT, SITE, Tracker

SENSORS = {
    "potentiometer": fitted("potentiometer"),
    "mpu6050": fitted("inclinometer"),
    "witmotion": fitted("inclinometer") | {"inclinometer.sensor": "witmotion"},
}
JAMS = (20036, 21747, 21916)  # seeds of the campaign
each_sensor = pytest.mark.parametrize(
    "sensor", ["potentiometer", "mpu6050", pytest.param("witmotion", marks=pytest.mark.long)]
)
each_kind = pytest.mark.parametrize("sensor", ["potentiometer", "mpu6050"])


def error_deg(tracker):
    shown = [axis["angle"] for axis in tracker.status()["axes"]]
    return np.abs(np.subtract(shown, tracker.angles)).max()


@each_sensor
def test_it_tracks_and_stows_through_a_power_cut_and_never_visits_an_end(sensor):
    tracker = Tracker(SENSORS[sensor], new=True, step_s=10)
    tracker.do("auto")
    assert min(tracker.run(5).angles[0] for _ in range(20)) > -55
    assert tracker.state == "tracking" and tracker.tilt > 30 and error_deg(tracker) < 1.5
    assert tracker.fail("gust", seconds=200).run(15).reset().run(120).tilt < 3
    assert tracker.faults == [] and tracker.violations() == []


def test_one_inclinometer_serves_both_axes_whatever_their_linkages():
    settings = fitted("inclinometer", "tip-tilt", arm_mm=240, reference_mm=900, min_deg=-35)
    tracker = Tracker(settings | {"axis2.max_deg": 60}, step_s=10)
    for target in ((50, 55), (-30, -30)):
        tracker.do("goto {} {}".format(*target))
        assert tracker.run(150).angles == pytest.approx(target, abs=2.5)
    assert tracker.faults == []


@pytest.mark.parametrize(
    "settings",
    [
        {"mount.type": "tip-tilt", "mount.tilt_deg": 20, "mount.lean_east_deg": 3},
        {"mount.type": "tip-tilt", "site.latitude": -30, "mount.lean_north_deg": -2},
        {"mount.type": "polar", "mount.azimuth_deg": 200},
        {"mount.type": "inclination", "mount.tilt_deg": 10},
        {"mount.type": "az-el"},
    ],
)
def test_gravity_gives_the_angles_of_the_plant_s_frame_for_a_sensor_any_way_round(settings):
    rng = np.random.default_rng(1)
    for _ in range(20):
        normal, side, _ = np.linalg.qr(rng.normal(size=(3, 3)))[0]
        orientation = {"inclinometer.orientation": [*normal, *side]}
        values = Config().changed(SITE | settings | orientation).values
        frame = Frame(values)
        angles = [rng.uniform(low, high) for low, high in frame.limits]
        right, upper, facing = frame.pose(angles)
        up = facing[2] * normal + right[2] * side + upper[2] * np.cross(side, normal)
        gravity = Gravity(values)
        turn, tip = gravity.angles(tuple(up))
        assert (turn if gravity.rolls else tip) == pytest.approx(angles[-1 + gravity.rolls])
        assert len(angles) == 1 or tip == pytest.approx(angles[1])


@each_sensor
def test_with_a_cut_wire_it_stows_by_timing_and_is_put_right_once_the_wire_is_mended(sensor):
    tracker = Tracker(SENSORS[sensor], step_s=10)
    tracker.fail("encoder-dead", seconds=300).fail("gust", seconds=900).run(200)
    assert tracker.faults == ["axis1-encoder-dead"] and tracker.tilt < 15
    assert tracker.status()["axes"][0]["position"] == "unknown"
    assert tracker.run(400).tilt < 3 and tracker.violations() == []


@pytest.mark.parametrize(
    ("fault", "name"),
    [("pot-ground-cut", "encoder-dead"), ("bus-dead", "encoder-dead"), ("encoder-noise", None)],
)
def test_a_potentiometer_s_other_faults_do_not_keep_it_from_its_stow(fault, name):
    tracker = Tracker(SENSORS["potentiometer"], step_s=10).fail(fault).fail("gust").run(200)
    assert tracker.tilt < 7.5 and (not name or f"axis1-{name}" in tracker.faults)
    assert tracker.violations() == []


def test_it_rests_on_a_worn_spot_and_leaves_it_with_no_fault():
    tracker = Tracker(SENSORS["potentiometer"]).fail("pot-worn")
    tracker.do("stop")
    starts = tracker.starts
    assert error_deg(tracker.run(900)) < 2 and tracker.starts == starts
    tracker.do("goto 0")
    assert tracker.run(90).tilt < 1.5 and tracker.faults == []


@each_kind
def test_a_jam_is_cut_within_seconds_and_tried_again_until_it_is_free(sensor):
    tracker = Tracker(SENSORS[sensor], step_s=10).fail("stall", seconds=200)
    tracker.do("stow wind")
    tracker.until(lambda: tracker.powered, 5)
    assert tracker.until(lambda: not tracker.powered, 10) < 5
    assert tracker.run(20).faults == ["axis1-stall"]
    assert tracker.run(400).tilt < 3 and tracker.violations() == []


def test_a_potentiometers_noise_does_not_keep_a_jammed_motor_running():
    assert campaign.failures(lambda seed: campaign.storm(seed, "potentiometer"), JAMS) == {}


@pytest.mark.parametrize("seed", range(3))
def test_a_jam_on_a_worn_spot_is_cut_although_readings_come_and_go(seed):
    tracker = Tracker(fitted("potentiometer") | {"plant.seed": seed}, start=NIGHT, step_s=10)
    tracker.fail("pot-worn").fail("stall").run(20).do("goto 40")
    tracker.until(lambda: tracker.powered, 5)
    assert tracker.until(lambda: not tracker.powered, 30, every=0.1) < 10


@each_kind
def test_a_creep_against_a_dead_motor_is_not_taken_for_swapped_wires(sensor):
    tracker = Tracker(SENSORS[sensor], start=NIGHT).fail("motor-dead", seconds=400)
    tracker.fail("runaway", seconds=200).fail("gust", seconds=900).run(850)
    assert not tracker.events("fault axis1-motor-reversed") and tracker.tilt < 4


@each_kind
def test_swapped_motor_wires_are_named_after_a_few_degrees(sensor):
    tracker = Tracker(SENSORS[sensor], step_s=10)
    tracker.do("goto -20")
    tracker.run(60).fail("motor-reversed").do("stow wind")
    assert tracker.run(600).faults == ["axis1-motor-reversed"] and tracker.tilt < 32


@each_kind
def test_a_parked_axis_that_moved_while_the_board_was_off_is_stowed_again(sensor):
    tracker = Tracker(SENSORS[sensor], start=NIGHT).fail("gust", seconds=900)
    tracker.fail("runaway", seconds=100).run(260)
    assert tracker.controller.plan.recoveries[0].phase == "parked"
    tracker.fail("power-cut", seconds=100).fail("runaway", seconds=80).run(95)
    assert tracker.tilt > 20 and tracker.run(100).tilt < 4


def test_a_creep_shows_through_a_potentiometers_noise_before_it_has_gone_far():
    tracker = Tracker(fitted("potentiometer", pot_far_v=1.8), start=NIGHT)
    tracker.fail("runaway", seconds=200).until(lambda: tracker.faults, 200, every=1)
    assert tracker.tilt < 10


@each_kind
def test_a_creep_is_named_and_undone(sensor):
    tracker = Tracker(SENSORS[sensor])
    tracker.do("stow wind")
    tracker.run(90).fail("runaway", seconds=100).run(400)
    assert "fault axis1-runaway it moved with no power" in tracker.events("fault")
    assert tracker.tilt < 3


def test_an_inclinometer_that_shakes_in_a_long_storm_does_not_hunt():
    tracker = Tracker(SENSORS["mpu6050"]).fail("gust", seconds=HOUR).run(120)
    starts = tracker.starts
    assert max(tracker.run(60).tilt for _ in range(50)) < 3
    assert tracker.starts - starts <= 2 and tracker.faults == []


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (fitted("inclinometer", "az-el"), "axis1 turns about the vertical"),
        (fitted("inclinometer", "vertical"), "axis1 turns about the vertical"),
        (fitted("inclinometer", "polar") | {"mount.tilt_deg": 69}, "slopes more than 60"),
        (fitted("inclinometer", "tip-tilt", max_deg=80), "rolls more than 75"),
        (fitted("inclinometer") | {"inclinometer.address": 104}, "AD0"),
        (fitted("inclinometer") | {"inclinometer.orientation": [0, 0, 1] * 2}, "right angles"),
        (fitted("potentiometer", pot_far_v=0.5), "at least 0.5 V"),
        ({"axis1.encoder": "potentiometer", "axis1.pot_far_v": 2}, "together"),
    ],
)
def test_what_the_sensor_cannot_see_is_refused(settings, words):
    with pytest.raises((InputError, SettingError), match=words):
        assert Config().changed(settings).values
