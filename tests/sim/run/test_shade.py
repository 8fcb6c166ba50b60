"""Rows and skylines in the plant, and what the firmware gains by knowing of them."""

import numpy as np
import pvlib
import pytest

from sunward_sim.config.load import Config
from sunward_sim.pv.orientation import normal
from sunward_sim.pv.rows import RowShade
from sunward_sim.pv.sky import PlaneLight, Sky
from sunward_sim.run import simulate
from sunward_sim.solar import sun_vectors
from tests.support.tracker import SITE, clear_weather, utc

ROWS = {"mount.type": "horizontal", "rows.ground_cover": 0.4}
SOUTH = np.array([0.0, -1.0, 0.0])


def day(settings):
    config = Config().changed(SITE | {"strategy.name": "program"} | settings)
    rows = []
    start = utc("2027-06-21T00:00Z")
    result = simulate(config, clear_weather(45.0, 0.0), start, 1440, on_rows=rows.append)
    assert result.faults == result.violations == []
    return result, rows[0]


def shaded(zenith, layout):
    """The beam that reaches, and that is of use to, rows tilted 60 degrees toward a western sun."""
    rows = RowShade(Config().changed(ROWS | {"array.layout": layout}).values, SOUTH)
    one, none = np.ones(1), np.zeros(1)
    light = PlaneLight(one, none, none, none, one)
    return [part.total[0] for part in rows.shade(light, normal([zenith], 270), normal([60], 270))]


@pytest.mark.parametrize(
    ("layout", "blocks_left"),
    [("portrait", 1 / 4), ("half-cut", 4 / 7), ("landscape", 3 / 4), ("thin-film", 1)],
)
def test_a_shadow_costs_more_than_its_area(layout, blocks_left):
    # Seen from the sun, rows are 2.5 cos(73) widths apart and cos(13) widths tall.
    lit = 2.5 * np.cos(np.radians(73)) / np.cos(np.radians(13))
    assert shaded(73, layout) == pytest.approx([lit, lit * blocks_left])
    assert shaded(60, layout) == [1, 1]


def test_backtracking_repays_itself_and_the_references_follow():
    alone, facing, turned = (
        day(settings)[0]
        for settings in ({"mount.type": "horizontal"}, ROWS | {"rows.backtrack": False}, ROWS)
    )
    made = turned.energies()
    assert alone.energies()["net_kwh"] > made["net_kwh"] > 1.03 * facing.energies()["net_kwh"]
    assert made["ac_kwh"] < made["oracle_kwh"] < 1.01 * made["ac_kwh"]
    assert made["oracle_kwh"] == pytest.approx(facing.energies()["oracle_kwh"], rel=1e-3)
    assert max(facing.pointing_error_p95_deg, turned.pointing_error_p95_deg) < 2.2
    assert facing.energies()["poa_kwh_m2"] * 1.68 - sum(facing.losses_kwh.values()) == (
        pytest.approx(facing.energies()["ac_kwh"])
    )


@pytest.mark.parametrize(
    ("strategy", "slope", "lean"),
    [
        ("program", 0, 0),
        ("program", 8, 3),
        ("optimal", -8, 0),
        ("stepped", 0, 0),
        ("threshold", 5, 0),
        ("seasonal", 10, 0),
        ("sensor", 0, 0),
        ("hybrid", -5, 0),
    ],
)
def test_no_strategy_shades_the_next_row(strategy, slope, lean):
    settings = {"strategy.name": strategy, "rows.slope_deg": slope, "mount.lean_east_deg": lean}
    rows = day(ROWS | settings)[1]
    sun = sun_vectors(rows.time + 30, 45.0, 0.0)
    facing = normal(rows.surface_tilt, rows.surface_azimuth)
    fraction = pvlib.shading.shaded_fraction1d(
        np.degrees(np.arccos(sun[:, 2])),
        np.degrees(np.arctan2(sun[:, 0], sun[:, 1])),
        180,
        np.degrees(np.arctan2(-facing[:, 0], facing[:, 2])),
        collector_width=0.4,
        pitch=1,
        cross_axis_slope=slope,
    )
    above_the_slope = sun @ normal(slope, 270) > 0.02
    assert fraction[above_the_slope & (sun[:, 2] > 0.02)].max() < 0.002


def test_a_skyline_takes_the_low_sun_and_its_share_of_an_even_sky():
    conditions = clear_weather(45.0, 0.0).rows()
    values = Config().changed({"sky.model": "isotropic"}).values
    free, walled = Sky(conditions, values), Sky(conditions, values | {"site.horizon_deg": [30]})
    high = conditions.sun[:, 2] > 0.5
    assert not walled.dni[~high].any() and (walled.dni[high] == free.dni[high]).all()
    assert walled.dhi == pytest.approx(0.75 * free.dhi)  # the square of cos(30)
    assert walled.ghi == pytest.approx(walled.poa(normal(0, 0)), abs=0.5)


def test_behind_a_hill_flat_makes_more_than_facing_the_sun():
    result = day({"site.horizon_deg": [20]})[0]
    assert result.hours_in_state()["low_radiation"] > 3
    assert result.state_cost_kwh["low_radiation"] < 0
    assert result.pointing_error_p95_deg < 2.2
