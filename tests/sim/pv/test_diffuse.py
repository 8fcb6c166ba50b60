import numpy as np
import pytest

from sunward_sim.pv.clear_sky import clear_sky
from sunward_sim.pv.diffuse import mondol_fraction, reindl_fraction
from sunward_sim.pv.orientation import normal


@pytest.mark.parametrize(
    ("fraction", "expected"),
    [
        (reindl_fraction, [1.0, 0.9704, 0.615, 0.147]),
        (mondol_fraction, [0.98, 0.98, 0.67337, 0.2454]),
    ],
)
def test_fractions_worked_from_the_equations(fraction, expected):
    assert fraction(np.array([0.0, 0.2, 0.5, 0.9])) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("fraction", [reindl_fraction, mondol_fraction])
def test_pieces_join(fraction):
    assert np.abs(np.diff(fraction(np.linspace(0, 1, 2001)))).max() < 0.005


@pytest.mark.parametrize(
    ("zenith", "altitude_m", "dni"),
    # 1353 · 0.7; 1353 · (0.72 · 0.7 + 0.28); at air mass 1.994, 1353 · 0.7^1.597
    [(0, 0, 947.1), (0, 2000, 1060.8), (60, 0, 765.5), (95, 0, 0)],
)
def test_ghardaia_clear_sky(zenith, altitude_m, dni):
    sun = normal([zenith], [180])
    light = np.ravel(clear_sky("ghardaia", np.zeros(1), sun, 32.5, 3.7, altitude_m))
    assert light == pytest.approx([dni * (sun[0, 2] + 0.1), dni, dni / 10], abs=0.2)
