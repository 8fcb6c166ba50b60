from dataclasses import replace

import numpy as np
import pytest

from sunward_sim.config.load import Config
from sunward_sim.pv.dates import extraterrestrial
from sunward_sim.pv.orientation import normal
from sunward_sim.studies.predict import predict, split_plane
from sunward_sim.weather.source import load_weather


@pytest.fixture(scope="module")
def greensboro():
    return load_weather(None, Config())


def error(weather, config, pvlib_poa):
    """Of the two-axis irradiation predicted from a 30° plane."""
    log = replace(weather.rows(), poa_global=pvlib_poa(weather, "fixed", 30))
    predicted = predict(log, config.values, 30, 180).tracker.poa_global
    return predicted.sum() / pvlib_poa(weather, "two-axis").sum() - 1


def test_greensboros_year_is_predicted(greensboro, pvlib_poa):
    assert abs(error(*greensboro, pvlib_poa)) < 0.05


def test_lisbons_year_is_predicted(weather_dir, pvlib_poa):
    site = load_weather(str(weather_dir / "PRT_Lisboa.085360_INETI.epw"), Config())
    assert abs(error(*site, pvlib_poa)) < 0.05


def test_a_measured_november_is_predicted(weather_dir, pvlib_poa):
    lyngby = Config({"site.latitude": 55.791, "site.longitude": 12.525})
    site = load_weather(str(weather_dir / "dtu_2015_11.csv"), lyngby)
    assert abs(error(*site, pvlib_poa)) < 0.1


def test_the_split_inverts_lisbons_eq_16(greensboro):
    rows, plane = greensboro[0].rows(), normal(30, 180)
    diffuse = rows.sun[:, 2] * (0.271 * extraterrestrial(rows.times) - 0.294 * 800)
    logged = np.maximum(800 * (rows.sun @ plane) + diffuse, 0)
    found_beam, found_diffuse, grazing = split_plane(rows, logged, plane)
    high = (rows.sun[:, 2] > 0) & (rows.sun @ plane > 0.5)
    assert not grazing[high].any()
    np.testing.assert_allclose(found_beam[high], 800)
    np.testing.assert_allclose(found_diffuse[high], diffuse[high])


@pytest.mark.parametrize("plane", [(30, 180), (0, 180), (90, 90), (90, 0)])
def test_any_log_gives_bounded_light_and_keeps_its_own_total(greensboro, plane):
    weather, config = greensboro
    logged = np.random.default_rng(0).uniform(0, 1200, 8760) * (weather.ghi > 0)
    found = predict(replace(weather.rows(), poa_global=logged), config.values, *plane)
    np.testing.assert_allclose(found.fixed.poa_global, logged, atol=1e-6)
    assert found.rows.dni.max() <= 1415
    assert found.rows.dni[found.grazing].max() <= 950
    assert (found.tracker.poa_global <= 2 * logged + 1415).all()
