"""`optimal` in closed loop, beside `program`."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import strategies as benchmark
from sunward.geometry.mount import Mount
from sunward.strategies import View, optimal
from sunward_sim.config.load import Config
from sunward_sim.run import simulate
from sunward_sim.weather.minutes import minutes
from tests.support.tracker import HOUR, SITE, Tracker, clear_weather, utc, with_columns

DAY = "2027-04-10T00:00Z"
OPTIMAL = {"strategy.name": "optimal"}
MOUNTS = ["tip-tilt", "az-el", "horizontal", "polar", "vertical", "inclination", "fixed"]
# Steps of 5 degrees on two axes miss about 0.06% of the beam, and dim light makes them longer.
STEP_LOSS = 0.001
# Under deep shadows that pass in minutes, a tracker that chases each one loses 7% or more.
WILD_SKY_LOSS = 0.003
OVERCAST = {"ghi": lambda s: 120 + s // 600 % 9, "dhi": lambda s: 120, "dni": lambda s: 0}


def sky(cloudy):
    """A clear day, but for a quarter of its light, all diffuse, at the seconds that are cloudy."""
    clear = clear_weather(*SITE.values())
    bright = minutes(clear, utc(DAY), 2 * 1440, seed=1)
    return with_columns(
        clear,
        DAY,
        ghi=lambda s: np.where(cloudy(s), bright.ghi / 4, bright.ghi),
        dhi=lambda s: np.where(cloudy(s), bright.ghi / 4, bright.dhi),
        dni=lambda s: np.where(cloudy(s), 0, bright.dni),
    )


def clear(seconds):
    return seconds < 0


def cloudy_afternoon(seconds):
    return seconds > 13 * HOUR


def run(given, cloudy, step_s=60, hours=(5, 19)):
    config = Config().changed(SITE | OPTIMAL | given)
    first, last = hours
    start, length = utc(DAY) + first * HOUR, (last - first) * 60
    summary = simulate(config, sky(cloudy), start, length, step_s=step_s).summary()
    assert summary["faults"] == summary["violations"] == []
    return summary


def against_program(given, cloudy):
    """The net gain, the share of the starts, and the gain that was possible."""
    ours, plain = run(given, cloudy), run(given | {"strategy.name": "program"}, cloudy)
    return (
        ours["net_kwh"] / plain["net_kwh"] - 1,
        ours["motor_starts"] / max(plain["motor_starts"], 1),
        (plain["oracle_kwh"] - plain["ac_kwh"]) / plain["net_kwh"],
    )


def test_it_is_the_default():
    assert Config().values["strategy.name"] == "optimal"


@pytest.mark.parametrize("mount", MOUNTS)
def test_every_mount_takes_most_of_what_cloud_offers(mount):
    gain, starts, possible = against_program({"mount.type": mount}, cloudy_afternoon)
    assert gain >= 0.7 * possible - STEP_LOSS
    assert starts <= 0.5


@pytest.mark.parametrize("absent", [("ghi",), ("poa",)])
def test_one_sensor_is_enough_for_heavy_cloud(absent):
    given = {f"{name}.sensor": "none" for name in absent}
    gain, _, possible = against_program(given, cloudy_afternoon)
    assert gain >= 0.7 * possible > 0.01


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"ghi.sensor": "none", "poa.sensor": "none"},
        {"plant.light_gain": 0.9},
        {"plant.light_gain": 1.1},
    ],
)
def test_a_clear_day_costs_half_the_starts_and_no_energy(given):
    gain, starts, _ = against_program(given, clear)
    assert gain >= -STEP_LOSS and starts <= 0.5


def test_passing_clouds_do_not_make_it_hunt():
    shaded = np.random.default_rng(1).random(2 * 720) < 0.4  # drawn for each two minutes
    gain, starts, _ = against_program({}, lambda seconds: shaded[seconds // 120])
    assert gain >= -WILD_SKY_LOSS and starts <= 0.5


def test_clouds_in_step_with_its_looks_cost_little():
    gain, starts, _ = against_program({}, lambda seconds: seconds % 420 < 180)
    assert gain >= -WILD_SKY_LOSS and starts <= 0.5


def test_it_soon_gives_up_on_a_sun_behind_thick_cloud():
    blocks = []
    config, start = Config().changed(SITE | OPTIMAL), utc(DAY) + 11 * HOUR
    simulate(config, sky(cloudy_afternoon), start, 180, on_rows=blocks.append)
    in_the_sun, half_an_hour_later = blocks[0].surface_tilt[[120, 152]]
    assert half_an_hour_later < 2 / 3 * in_the_sun


def test_dearer_wear_and_a_smaller_array_make_longer_steps():
    usual = run({}, clear)["motor_starts"]
    for dearer in ({"optimal.start_wh": 2}, {"optimal.array_w": 210}):
        # The best step grows as the cube root of a start's cost over the power.
        assert run(dearer, clear)["motor_starts"] == pytest.approx(usual / 2, rel=0.3)


def test_it_decides_alike_at_any_step():
    runs = [run({}, cloudy_afternoon, step_s, (11, 15)) for step_s in (60, 5, 1)]
    for other in runs[1:]:
        assert other["net_kwh"] == pytest.approx(runs[0]["net_kwh"], rel=0.002)
        assert other["motor_starts"] == pytest.approx(runs[0]["motor_starts"], abs=4)


def test_it_keeps_to_backtracking():
    rows = {"mount.type": "horizontal", "rows.ground_cover": 0.5}
    gain, _, _ = against_program(rows, clear)
    assert gain >= -0.001
    assert run(rows, clear)["net_kwh"] > run(rows | {"rows.backtrack": False}, clear)["net_kwh"]


def test_it_lies_flat_under_cloud_and_says_so():
    tracker = Tracker(OPTIMAL, step_s=60, **OVERCAST).run(HOUR)
    starts = tracker.starts
    assert tracker.run(3 * HOUR).starts <= starts + 2  # `program` makes about 30
    assert tracker.tilt < 3 and tracker.state == "low_radiation"


def test_it_returns_at_once_from_a_manual_move():
    tracker = Tracker(OPTIMAL)
    before = tracker.angles
    tracker.do("jog 1 15")
    tracker.run(30).do("auto")
    assert tracker.run(30).angles == pytest.approx(before, abs=4)


def test_no_decision_falls_while_a_motor_runs():
    tracker, powered = Tracker(OPTIMAL), []
    strategy = tracker.controller.pointing.tracking.strategy
    aim, starts = strategy.aim, tracker.starts
    strategy.aim = lambda view: powered.append(tracker.powered) or aim(view)
    assert tracker.run(HOUR).starts > starts
    assert set(powered) == {False}


def test_it_goes_on_when_a_sensor_dies():
    tracker = Tracker(OPTIMAL, step_s=60)
    tracker.plant.sensors.forced["ghi"] = 0.0  # an open wire
    tracker.run(4 * HOUR)
    assert tracker.faults == ["pyranometer-dead"]
    assert tracker.tilt == pytest.approx(45 - 23.4, abs=5)  # the sun at noon in midsummer


READING = st.none() | st.sampled_from([0.0, 2.01, 2000.0]) | st.floats(0, 2000)
LOOK = st.tuples(st.integers(0, 100000), st.floats(0, 360), st.floats(-5, 90), READING, READING)


@settings(deadline=None, max_examples=100)
@given(st.sampled_from(MOUNTS), st.lists(LOOK, max_size=12))
def test_any_readings_give_a_unit_direction_or_none(kind, looks):
    values = Config().changed(SITE | {"mount.type": kind}).values
    mount, view = Mount(values), View()
    strategy = optimal.Strategy(values, mount)
    view.now, view.angles = 0, [low for low, _ in mount.limits]
    for seconds, azimuth, elevation, view.ghi, view.poa in looks:
        across, up = np.cos(np.radians(elevation)), np.sin(np.radians(elevation))
        east, north = across * np.sin(np.radians(azimuth)), across * np.cos(np.radians(azimuth))
        view.sun, view.facing = (float(east), float(north), float(up)), mount.normal(view.angles)
        view.now += seconds
        if direction := strategy.aim(view):
            assert np.linalg.norm(direction) == pytest.approx(1)
            view.angles = mount.angles(direction, view.angles)


@pytest.mark.long
@pytest.mark.parametrize("site", [*benchmark.BUNDLED, *benchmark.FETCHED])
def test_it_beats_program_in_real_weather(site, request):
    if site in benchmark.FETCHED:
        request.getfixturevalue("weather_dir")
    ours, plain = benchmark.run(site, "optimal"), benchmark.run(site, "program")
    gain, possible = ours["net_kwh"] - plain["net_kwh"], plain["oracle_kwh"] - plain["ac_kwh"]
    assert ours["violations"] == ours["faults"] == []
    assert gain >= -0.0005 * plain["net_kwh"]
    assert ours["motor_starts"] <= plain["motor_starts"] / 2
    if possible > 0.01 * plain["ac_kwh"]:
        assert gain >= (0.7 if ours["days"] > 360 else 0.6) * possible
    for light_gain in (0.9, 1.1):
        misread = benchmark.run(site, "optimal", [f"plant.light_gain={light_gain}"])
        assert misread["net_kwh"] >= 0.998 * plain["net_kwh"]


def test_the_dim_light_at_the_end_of_homing_is_not_taken_for_cloud():
    tracker = Tracker({"strategy.name": "optimal"}, start="2027-06-21T10:00Z")
    assert tracker.events("state") == ["state manual", "state homing", "state tracking"]
