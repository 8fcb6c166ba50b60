"""Drives of 0.1 to 0.3 degrees a second. The sun is pvlib's, and the angles are the plant's."""

import numpy as np
import pandas as pd
import pytest
from pvlib.solarposition import get_solarposition

from benchmarks import slow_drives
from sunward.day_plan import search
from sunward.drive_speed import needs_a_plan
from sunward_sim.config.load import Config
from sunward_sim.pv.orientation import normal
from tests.support import kinematic, single
from tests.support.interpreter import evaluate
from tests.support.tracker import HOUR, Tracker

SLOW_BEARING = {"mount.type": "az-el", "axis1.speed_deg_s": 0.1}
SLOW_SLEWS = {f"axis{n}.linkage": "slew" for n in (1, 2)} | {
    f"axis{n}.speed_deg_s": 0.1 for n in (1, 2)
}
EQUATOR = {"mount.type": "az-el", "site.latitude": 3.1, "axis1.speed_deg_s": 0.29}
JUNE, DECEMBER = 171, -10


def homed(settings, start, **weather):
    """Its array is put near home first, since a whole slow homing is dear to simulate."""
    tracker = Tracker(settings, start, step_s=60, new=True, **weather)
    for motor in tracker.motors:
        motor.shaft = motor.array = motor.gearing.high / 50
        motor.trace[:] = [(0, motor.array, 0.0)]
    tracker.do("auto")
    tracker.until(lambda: len(tracker.events("homed")) == len(tracker.motors), HOUR, 10)
    return tracker


def sun(tracker):
    values = tracker.rig.values
    time = pd.Timestamp(tracker.rig.timer.utc(), unit="s", tz="UTC")
    found = get_solarposition(time, values["site.latitude"], values["site.longitude"]).iloc[0]
    return found["apparent_zenith"], found["azimuth"]


def off_sun_deg(tracker):
    facing = tracker.plant.frame.normal(tracker.angles)
    return np.degrees(np.arccos(min(np.dot(facing, normal(*sun(tracker))), 1)))


def run_to(tracker, hours):
    """To that hour, counted from the midnight before the start."""
    timer = tracker.rig.timer
    return tracker.run(hours * HOUR - timer.start % 86400 - tracker.seconds)


@pytest.mark.parametrize("latitude", [45.0, pytest.param(-45.0, marks=pytest.mark.long)])
def test_a_slow_drive_faces_the_sun_as_it_rises(latitude):
    # It starts the night at home, 87 degrees from the east, or in the south, 267.
    tracker = homed(SLOW_BEARING | {"site.latitude": latitude}, "2027-09-21T01:00Z")
    run_to(tracker, 5.2)
    assert tracker.tilt < 1 and tracker.angles[0] == pytest.approx(89, abs=2)
    tracker.until(lambda: tracker.state == "tracking", HOUR, 60)
    assert off_sun_deg(tracker) < 6  # the tilt ends at 85 degrees
    assert not tracker.events("fault")


def test_a_slow_roll_lies_flat_all_night_and_leaves_just_in_time():
    settings = SLOW_SLEWS | {"mount.type": "horizontal"}
    tracker = run_to(homed(settings, "2027-03-21T01:00Z"), 5)  # the sun rises at 06:04
    assert tracker.tilt < 1
    tracker.until(lambda: tracker.state == "tracking", 2 * HOUR, 60)
    assert tracker.angles == pytest.approx([-60], abs=0.5)


@pytest.mark.long
def test_wind_outranks_the_turn_to_the_dawn():
    settings = SLOW_SLEWS | {"mount.type": "horizontal"}
    tracker = homed(settings, "2027-03-21T04:00Z")
    tracker.until(lambda: tracker.state == "night" and tracker.tilt < 1, HOUR, 10)
    tracker.until(lambda: tracker.tilt > 10, 2 * HOUR, 10)
    assert tracker.state == "night"
    tracker.fail("gust").run(600)
    assert tracker.state == "wind" and tracker.tilt < 1
    assert (tracker.faults, tracker.violations()) == ([], [])


@pytest.mark.long
def test_backtracking_rows_begin_the_day_flat():
    settings = SLOW_SLEWS | {"mount.type": "horizontal", "rows.ground_cover": 0.4}
    tracker = homed(settings, "2027-03-21T04:00Z")
    tracker.until(lambda: tracker.state == "tracking", 3 * HOUR, 60)
    assert tracker.tilt < 1


@pytest.mark.long
def test_a_slow_start_against_a_cold_storm_is_no_stall():
    # At this speed, the default coast makes a motor that needs a second to gather speed.
    travel = {"mount.type": "inclination", "axis1.min_deg": 22, "axis1.home_deg": 20}
    settings = SLOW_SLEWS | travel | {"plant.speed": 0.8, "wind.hold_s": 60}
    weather = {"wind_speed": lambda seconds: 2, "temp_air": lambda seconds: -10}
    tracker = homed(settings, "2027-06-21T07:00Z", days=1, **weather)
    for attempt in range(12):  # each begins at another point between two pulses
        tracker.do(f"goto {24 + attempt * 0.137:.3f}")
        tracker.run(90).fail("gust").run(300)
        assert tracker.angles == pytest.approx([22], abs=0.5) and not tracker.events("fault")


def test_the_pass_by_the_zenith_neither_unwinds_the_whole_way_nor_faces_away():
    tracker = run_to(homed(EQUATOR | {"axis1.coast_deg": 0.02}, "2027-06-21T10:00Z"), 10.5)
    bearings, excess_deg = [], []
    for _ in range(60):
        tracker.run(180)
        bearings.append(tracker.angles[0])
        excess_deg.append(off_sun_deg(tracker) - sun(tracker)[0])
    assert max(excess_deg) < 1  # it never does worse than a flat panel
    assert min(bearings) > 15 and max(bearings) < 345 and off_sun_deg(tracker) < 3
    assert (tracker.faults, tracker.violations()) == ([], [])


@pytest.mark.long
def test_the_bearing_keeps_up_through_rain():
    rain = {"rain_mm_h": lambda seconds: 5, "wind_speed": lambda seconds: 3}
    tracker = homed(SLOW_BEARING | {"axis1.speed_deg_s": 0.3}, "2027-03-21T07:00Z", **rain)
    run_to(tracker, 11)
    assert tracker.state == "rain" and tracker.tilt == pytest.approx(30, abs=1)
    assert tracker.angles[0] == pytest.approx(sun(tracker)[1], abs=21)


def test_a_failed_search_leaves_plain_tracking_and_is_tried_again(monkeypatch):
    def no_memory(*arguments):
        raise MemoryError

    with monkeypatch.context() as patch:
        patch.setattr(search, "Search", no_memory)
        tracker = homed(EQUATOR, "2027-06-21T08:00Z").run(1200)
        assert tracker.faults == ["planner-error"] and off_sun_deg(tracker) < 3
    assert tracker.run(HOUR).faults == []


@pytest.mark.long
def test_the_judge_excuses_only_a_drive_that_hurries(monkeypatch):
    tracker = homed(SLOW_BEARING, "2027-06-21T12:00Z", wind_speed=lambda seconds: 3)
    monkeypatch.setattr("sunward.planner.Planner.steer", lambda *arguments: None)
    assert "did not track in fair weather" in " ".join(tracker.run(4 * HOUR).violations())


@pytest.mark.parametrize(
    ("settings", "planned"),
    [
        ({}, False),
        ({"mount.type": "az-el"}, False),
        ({"mount.type": "az-el", "axis1.speed_deg_s": 0.3}, True),
        ({"axis2.linkage": "slew", "axis2.speed_deg_s": 0.3, "axis2.max_deg": 40}, True),
        (SLOW_BEARING | {"strategy.name": "seasonal"}, False),
    ],
)
def test_only_a_slow_tracker_is_planned_for(settings, planned):
    assert needs_a_plan(Config(settings).values) == planned


@pytest.mark.parametrize(
    ("case", "latitude", "day"),
    [
        ("default", 12, JUNE),
        ("default", -23, DECEMBER),  # through the zenith itself
        ("default", 60, JUNE),
        ("both-slow", -60, JUNE),
        ("duty-50", 0, JUNE),
        ("gap-east", 3, JUNE),
        ("leans-over", 0, JUNE),
    ],
)
def test_it_catches_nearly_all_that_a_fast_tracker_does(case, latitude, day):
    assert slow_drives.share(case, latitude, day) >= 0.995


@pytest.mark.long
def test_where_the_motor_cannot_do_that_the_plan_is_near_the_best_possible():
    # The limit also tilts without a dead band and for the ground's light, which is worth 0.1%.
    limit = slow_drives.best_share("default", 0, JUNE)
    assert limit - 0.002 < slow_drives.share("default", 0, JUNE) < limit < 0.995


ROUTE = """
from sunward.day_plan.day import Day
from sunward.drive_speed import DriveSpeed
from sunward.geometry.mount import Mount
from sunward.settings.resolve import resolve
from sunward.sun import Sun

def bearings(given, noon, Day=Day):
    values, sun = resolve(given), Sun(3.1, 0.0)
    day = Day(values, Mount(values), [DriveSpeed(values, a) for a in ("axis1", "axis2")], noon)
    return [day.steering.bearing(t, sun.apparent(t)) for t in range(noon - 9100, noon + 9100, 700)]
"""


def test_a_board_finds_the_same_route():
    given, noon = EQUATOR | {"site.longitude": 0.0}, kinematic.NEW_YEAR + JUNE * 86400 + 43300
    names = {}
    exec(ROUTE, names)
    expected = pytest.approx(names["bearings"](given, noon), abs=0.2)
    assert evaluate(f"bearings({given}, {noon})", ROUTE) == expected
    assert names["bearings"](given, noon, single.load("sunward.day_plan.day").Day) == expected


@pytest.mark.long
@pytest.mark.parametrize(
    "settings",
    [
        SLOW_SLEWS | {"plant.speed": 0.7, "site.latitude": 0.0},
        {"axis1.encoder": "hall", "axis1.bridge": "relay", "site.latitude": -55.0},
        {"mount.type": "vertical", "site.latitude": 70.0},
    ],
    ids=("equator", "south", "midnight sun"),
)
def test_homing_tracking_and_a_storm_raise_no_false_fault(settings):
    tracker = Tracker(SLOW_BEARING | {"homing.every_days": 1} | settings, step_s=60)
    tracker.run(26 * HOUR).fail("gust").run(22 * HOUR)
    assert len(tracker.events("homed axis1")) >= 2 and "state wind" in tracker.events()
    assert (tracker.events("fault"), tracker.violations()) == ([], [])


@pytest.mark.long
@pytest.mark.parametrize("fault", ["stall", "encoder-dead"])
def test_a_real_fault_is_still_found(fault):
    tracker = homed(SLOW_BEARING, "2027-06-21T08:00Z").run(20).fail(fault).run(60)
    assert tracker.faults == ["axis1-" + fault]
    assert tracker.violations() == []


@pytest.mark.long
def test_the_regular_homing_is_done_at_dusk():
    settings = SLOW_BEARING | {"axis1.speed_deg_s": 0.3, "homing.every_days": 1}
    tracker = homed(settings, "2027-03-21T17:00Z")
    tracker.controller.state.put("homed", tracker.rig.timer.start - 86400)
    run_to(tracker, 20)  # the sun sets at 18:10
    assert len(tracker.events("homed axis1")) == 2
