import dataclasses

import numpy as np
import pandas as pd
import pytest

from sunward_sim.config.load import load
from sunward_sim.errors import InputError
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span
from tests.sim.weather.made import logger, read, sky


def at(text):
    return int(pd.Timestamp(text, tz="UTC").timestamp())


@pytest.fixture(scope="module")
def greensboro():
    return load_weather(None, load(None))[0]


@pytest.fixture(scope="module")
def year(greensboro):
    return minutes(greensboro, greensboro.start, 525600, seed=1)


@pytest.mark.parametrize("name", ["ghi", "dhi", "rain_mm_h"])
def test_each_hours_total_is_kept(greensboro, year, name):
    hourly = getattr(year, name).reshape(-1, 60).mean(axis=1)
    np.testing.assert_allclose(hourly, getattr(greensboro, name), atol=1e-6)


def test_beam_is_kept_and_shines_only_by_day(greensboro, year):
    assert year.dni.sum() / 60 == pytest.approx(greensboro.dni.sum(), 1e-3)
    assert not year.dni[year.sun[:, 2] <= 0].any()


def test_wind_is_continuous(greensboro, year):
    steepest = np.abs(np.diff(greensboro.wind_speed, append=greensboro.wind_speed[0])).max() / 60
    assert np.abs(np.diff(year.wind_speed)).max() <= steepest + 1e-9


def test_gusts_follow_the_durst_curve_and_the_seed(greensboro):
    steady = dataclasses.replace(greensboro, wind_speed=np.full(8760, 10.0))
    one, other = (minutes(steady, steady.start, 60000, seed).gust for seed in (1, 2))
    assert one.reshape(-1, 60).max(axis=1).mean() == pytest.approx(15.2, 0.01)
    assert one.min() >= 10 and (one != other).mean() > 0.99


@pytest.mark.parametrize(("first", "count"), [(0, 1), (250_007, 13), (525_000, 600)])
def test_a_minute_does_not_depend_on_its_block(greensboro, year, first, count):
    block = minutes(greensboro, greensboro.start + 60 * first, count, seed=1)
    for name in ("ghi", "dni", "dhi", "temp_air", "wind_speed", "gust", "gust_second", "sun"):
        np.testing.assert_allclose(getattr(block, name), getattr(year, name)[first:][:count], 1e-12)


def test_a_typical_year_repeats_and_29_february_is_the_28th(greensboro):
    days = ("2027-02-28", "2028-02-29", "2027-07-04", "2040-07-04")
    totals = [minutes(greensboro, at(day + " 05:00"), 1440, 0).ghi.sum() for day in days]
    assert totals[0] == pytest.approx(totals[1]) and totals[2] == pytest.approx(totals[3])


def test_a_measured_gust_comes_once_in_its_row_and_is_never_passed(tmp_path):
    frame = sky(step_s=600)
    frame["gust"] = frame["wind_speed"] + 9
    weather = read(tmp_path, logger(frame))
    gust = minutes(weather, weather.start, len(frame) * 10, 3).gust.reshape(-1, 10)
    np.testing.assert_allclose(gust.max(axis=1), frame["gust"])


def test_a_squall_within_a_minute_is_not_averaged_away(tmp_path):
    frame = sky("2021-06-13 09:00", 0.025, 10).assign(wind_speed=3.0)
    frame.iloc[100, -1] = 25
    weather = read(tmp_path, logger(frame))
    assert minutes(weather, weather.start, 36, 0).gust.max() == 25


def test_the_cloudless_year_is_at_the_configured_site():
    config = load(None, ["site.latitude=69N", "site.longitude=19E"])
    weather, _ = load_weather("clear", config)
    assert minutes(weather, at("2027-06-21"), 1440, 0).dni.min() > 0
    assert minutes(weather, at("2027-12-21"), 1440, 0).ghi.max() == 0


def test_spans(greensboro, tmp_path):
    assert span(greensboro, None, None) == (at("2027-01-01"), 525600)
    assert span(greensboro, "2031-06-21T04:00+02:00", 0.5) == (at("2031-06-21 02:00"), 720)
    measured = read(tmp_path, logger(sky()))
    assert span(measured, "2021-06-14", None) == (at("2021-06-14"), 2880)
    for start, days, message in (
        ("2027-06-14", 1, "covers 2021-06-13T00:00:00Z to"),
        ("2021-06-14T10:00", 1, "no zone"),
        ("14/06/2021", 1, "must be a date"),
        (None, 0, "--days must be"),
    ):
        with pytest.raises(InputError, match=message):
            span(measured, start, days)
