from pathlib import Path

import numpy as np
import pvlib
import pytest

from sunward_sim.config.load import Config
from sunward_sim.studies.compare import compare, rows_between
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

PVLIB = Path(pvlib.__file__).parent / "data"
SHARED = (
    "POL_Poznan.123300_IMGW.epw",
    "PRT_Lisboa.085360_INETI.epw",
    "KOR_KJ_Gwangju.471560_TMYx.2011-2025.epw",
    "mannheim.epw",
    "tmy_45.000_8.000_2005_2023.csv",
    "tmy_45.000_8.000_2005_2023.json",
    "tmy_45.000_8.000_2005_2023.epw",
    "phoenix_az_33.450495_-111.983688_psmv3_60_tmy.csv",
    "fargo_nd_46.9_-96.8_mts1_60_tmy.csv",
)


def clear(latitude):
    return load_weather("clear", Config({"site.latitude": latitude, "site.longitude": 170.0}))


def assert_agrees(weather, config, pvlib_poa):
    mounts = compare(weather.rows(), config.values)["mounts"]
    assert len(mounts) == 8
    for name, mount in mounts.items():
        expected = pvlib_poa(weather, name, mount.get("tilt_deg")).sum() / 1000
        assert mount["poa_kwh_m2"] == pytest.approx(expected, rel=0.005), name


@pytest.mark.parametrize("name", ["723170TYA.CSV", "703165TY.csv", "12839.tm2"])
def test_every_mount_agrees_with_pvlib_on_its_own_years(name, pvlib_poa):
    assert_agrees(*load_weather(str(PVLIB / name), Config()), pvlib_poa)


@pytest.mark.parametrize("name", SHARED)
def test_every_mount_agrees_with_pvlib_on_real_years(name, weather_dir, pvlib_poa):
    assert_agrees(*load_weather(str(weather_dir / name), Config()), pvlib_poa)


@pytest.mark.parametrize("latitude", [-41.0, 0.0, 69.0])
def test_every_mount_agrees_with_pvlib_in_any_zone(latitude, pvlib_poa):
    assert_agrees(*clear(latitude), pvlib_poa)


def test_greensboros_best_tilt_and_gain_are_those_found_with_pvlib():
    weather, config = load_weather(None, Config())
    found = compare(weather.rows(), config.values)
    light = {name: mount["poa_kwh_m2"] for name, mount in found["mounts"].items()}
    assert found["best_tilt_deg"] == pytest.approx(32, abs=0.6)
    assert light["two-axis"] / light["fixed"] == pytest.approx(1.296, abs=0.002)
    for mount in found["mounts"].values():
        assert sum(mount["monthly_ac_kwh"]) == pytest.approx(mount["ac_kwh"])


def test_monthly_tilts_lean_to_the_pole_in_a_tropical_summer_and_skip_the_polar_night():
    weather, config = clear(-5.0)
    found = compare(weather.rows(), config.values)
    assert found["monthly_tilt_deg"][11] < -15 < 25 < found["monthly_tilt_deg"][5]
    assert np.cos(np.radians(found["best_orientation"]["azimuth_deg"])) > 0.9
    weather, config = clear(80.0)
    assert compare(weather.rows(), config.values)["monthly_tilt_deg"][11] is None


def test_a_stretch_of_a_typical_year_wraps_round_its_end():
    weather, _ = load_weather(None, Config())
    rows = rows_between(weather, *span(weather, "2030-12-31T00:00-05:00", 2))
    np.testing.assert_array_equal(rows.ghi, np.roll(weather.ghi, 24)[:48])
    assert rows.sun[rows.ghi > 50, 2].min() > 0
