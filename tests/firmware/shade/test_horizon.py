import pytest

from sunward.shade.horizon import hides
from sunward_sim.pv.orientation import normal
from tests.support.interpreter import evaluate
from tests.support.tracker import HOUR, Tracker

HILL_IN_THE_EAST = {"site.horizon_deg": [0, 30, 30, 30, 0, 0, 0, 0]}


@pytest.mark.parametrize(
    ("azimuth", "skyline"), [(0, 10), (45, 15), (90, 20), (180, 0), (315, 25), (359.99, 10)]
)
def test_the_skyline_runs_straight_between_its_points_and_through_north(azimuth, skyline):
    points = [10, 20, 0, 40]
    assert hides(points, tuple(normal(90.1 - skyline, azimuth)))
    assert not hides(points, tuple(normal(89.9 - skyline, azimuth)))


def test_it_lies_flat_behind_a_hill_and_is_ready_when_the_sun_comes_out():
    tracker = Tracker(HILL_IN_THE_EAST, "2027-06-21T05:00Z", step_s=60)
    starts = tracker.run(300).starts
    assert tracker.run(2 * HOUR).state == "low_radiation"
    assert tracker.tilt < 1 and tracker.starts == starts
    sensors = tracker.plant.sensors
    tracker.until(lambda: sensors.sky.dni[sensors.row()] > 0, HOUR, every=60)
    assert tracker.state == "tracking" and tracker.tilt == pytest.approx(60, abs=2)


def test_it_tracks_on_through_a_chimney_s_shadow():
    skyline = [0] * 120
    skyline[30] = 60  # due east
    tracker = Tracker({"site.horizon_deg": skyline}, "2027-06-21T07:00Z", step_s=60).run(HOUR)
    assert 0 < (tracker.plant.sensors.sky.dni[:65] == 0).sum() < 25
    assert "state low_radiation" not in tracker.events()


def test_a_skyline_can_be_typed_and_taken_away():
    tracker = Tracker(start="2027-06-21T06:00Z")
    tracker.do("set site.horizon_deg 40, 40, 40")
    assert tracker.run(10).state == "low_radiation"
    tracker.do("set site.horizon_deg []")
    assert tracker.run(120).state == "tracking"


def test_micropython_waits_behind_the_hill():
    setup = f"from bench import Bench\nb = Bench({1813536000 + 6 * HOUR}, {HILL_IN_THE_EAST})"
    states = evaluate("b.run(7200) or b.states", setup)
    assert states[-2:] == ["low_radiation", "tracking"]
