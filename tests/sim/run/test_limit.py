"""The search behind the limit that `optimal` is measured against."""

import itertools

import numpy as np
import pytest

from benchmarks.light_forecast import expected_sky
from benchmarks.limit import Drive, Travel, after_moving
from sunward_sim.config.load import Config
from sunward_sim.pv.sky import Sky
from sunward_sim.weather.minutes import minutes
from tests.support.tracker import SITE, clear_weather, utc, with_columns

DAY = "2027-04-10T00:00Z"


@pytest.mark.parametrize("reaches", [(1, 2, 1, 1), (2, 0, 1, 9), (3, 1, 0, 1), (9, 9, 9, 9)])
def test_it_finds_what_trying_every_path_finds(reaches):
    random = np.random.default_rng(0)
    grids, prices = random.uniform(0, 3, (3, 5, 3)), np.array([0.0, 0.7])
    ways = [Travel(cells, random.uniform(0, 0.3)) for cells in reaches]
    travels = [ways[:2], ways[2:]]

    def net(path, price):
        total = sum(grid[place] for grid, place in zip(grids, path, strict=True))
        for before, after in itertools.pairwise(path):
            for (up, down), old, new in zip(travels, before, after, strict=True):
                way, cells = up if new > old else down, abs(new - old)
                if cells > way.most_cells:
                    return -np.inf
                total -= cells * way.wh_per_cell + price * (new != old)
        return total

    paths = list(itertools.product(np.ndindex(5, 3), repeat=len(grids)))
    nets = np.zeros((len(prices), 5, 3))
    for grid in grids:
        nets = after_moving(nets, travels, prices) + grid
    best = [max(net(path, price) for path in paths) for price in prices]
    assert nets.max(axis=(1, 2)) == pytest.approx(best)


def test_a_drive_has_the_speed_and_the_power_of_its_motor():
    slew = {"axis1.linkage": "slew", "axis1.speed_deg_s": 0.5, "plant.speed_spread": 0}
    drive = Drive(Config().changed(slew).values, "axis1", (-60, 60), 0)
    assert drive.angles == pytest.approx(np.arange(-60, 61, 2), abs=0.01)
    # A cell of 2 degrees takes 4 s at 36 W. The array's weight slows it by up to 8%.
    for mild, cold in zip(drive.travels(60, 20), drive.travels(60, -20), strict=True):
        assert mild.most_cells == pytest.approx(15, abs=1)
        assert mild.wh_per_cell == pytest.approx(36 * 4 / 3600, rel=0.09)
        assert cold.wh_per_cell > 1.2 * mild.wh_per_cell


@pytest.mark.parametrize(("spell_minutes", "least", "most"), [(1, 0.9, 1.0), (30, 0.0, 0.35)])
def test_the_forecast_knows_the_past_and_not_the_future(spell_minutes, least, most):
    """A beam drawn afresh each minute cannot be forecast, and one that lasts can."""
    beams = np.random.default_rng(0).uniform(0, 800, 14400)
    weather = with_columns(
        clear_weather(*SITE.values()),
        DAY,
        days=10,
        ghi=lambda s: 400,
        dhi=lambda s: 100,
        dni=lambda s: beams[s // 60 // spell_minutes],
    )
    sky = Sky(minutes(weather, utc(DAY), 14400, seed=1), Config().values)
    day = sky.sun[:, 2] > 0.1
    error = (expected_sky(sky).dni - sky.dni)[day]
    assert least < error.std() / sky.dni[day].std() < most
