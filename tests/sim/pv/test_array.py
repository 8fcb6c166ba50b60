from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pvlib
import pytest

from sunward_sim.config import array_rows
from sunward_sim.pv import snow
from sunward_sim.pv.array import Array
from sunward_sim.pv.orientation import normal, tilt_azimuth
from sunward_sim.pv.sky import Sky

SOUTH = normal(30, 180)
CHOICES = [
    (name, option)
    for name, _, _, default, options in array_rows.ROWS
    if name.endswith("model") and name != "sky.clear_model"
    for option in options
    if option != default
]


def produce(conditions, values, plane=SOUTH):
    return Array(values).produce(Sky(conditions, values), conditions, plane, 3600)


def part(conditions, rows):
    arrays = {field.name: getattr(conditions, field.name) for field in fields(conditions)}
    return replace(conditions, **{k: v[rows] for k, v in arrays.items() if np.ndim(v)})


def test_a_year_agrees_with_pvlibs_chain(year, settings):
    zenith, azimuth = tilt_azimuth(year.sun)
    light = pvlib.irradiance.get_total_irradiance(
        30, 180, zenith, azimuth, year.dni, year.ghi, year.dhi, albedo=0.2
    )
    diffuse = pvlib.iam.martin_ruiz_diffuse(30)
    on_cells = (
        light["poa_direct"] * pvlib.iam.martin_ruiz(pvlib.irradiance.aoi(30, 180, zenith, azimuth))
        + light["poa_sky_diffuse"] * diffuse["sky"]
        + light["poa_ground_diffuse"] * diffuse["ground"]
    )
    cell = pvlib.temperature.ross(light["poa_global"], year.temp_air, noct=45)
    dc_w = 0.95 * pvlib.pvsystem.pvwatts_dc(on_cells, cell, 8 * 210, -0.0045)
    made = produce(year, settings(sky_model="isotropic", array_snow_cover=False))
    np.testing.assert_allclose(made.ac_w, pvlib.inverter.pvwatts(dc_w, 8 * 240), atol=0.5)


@pytest.mark.parametrize(("name", "option"), CHOICES)
def test_each_model_changes_the_yield_and_accounts_for_every_loss(year, settings, name, option):
    made = produce(year, settings(**{name.replace(".", "_"): option}))
    assert 1e-4 < abs(made.ac_w.sum() / produce(year, settings()).ac_w.sum() - 1) < 0.2
    total = made.ac_w.sum() + sum(made.losses_wh.values())
    assert total == pytest.approx(1.68 * made.poa_global.sum())


def test_a_small_inverter_clips(year, settings):
    made = produce(year, settings(inverter_input_per_module_w=100))
    assert made.ac_w.max() == pytest.approx(800 * 0.96)
    assert made.losses_wh["clipping"] == pytest.approx(np.maximum(made.dc_w - 800, 0).sum())


@pytest.mark.parametrize(
    ("formula", "july_w"),
    [("general", 210 * 0.95), ("fixed", 210 * 0.73), ("tracker", 29.64 * 6.98)],
)
def test_poznans_formulas_give_a_months_energy(year, settings, formula, july_w):
    values = settings(array_power_model="poznan-" + formula, site_latitude=36, site_longitude=-80)
    made = produce(year, values)
    july = pd.to_datetime(year.times - 5 * 3600, unit="s").month == 7
    assert made.ac_w[july].sum() == pytest.approx(8 * july_w * made.poa_global[july].sum() / 1000)


@pytest.mark.parametrize("rows", [slice(0, 0), slice(0, 3)])
@pytest.mark.parametrize("model", ["linear", "one-diode", "poznan-fixed"])
def test_no_rows_or_no_light_give_nothing(year, settings, rows, model):
    assert produce(part(year, rows), settings(array_power_model=model)).ac_w.sum() == 0


def test_snow_slides_as_in_pvlibs_model():
    hours = pd.date_range("2027-01-01", periods=7, freq="h")
    zero = pd.Series(0.0, hours)
    theirs = pvlib.snow.coverage_nrel(zero, zero, zero + 1e-6, 50, initial_coverage=1)
    ours = snow.cover(1.0, np.zeros(6), np.full(6, 1e-6), np.zeros(6), normal(50, 0)[2], 3600)
    np.testing.assert_allclose(ours, theirs[1:], atol=1e-5)


def test_snow_stays_on_a_flat_panel_and_carries_over_between_blocks(year, settings):
    fall = np.where(np.arange(96) == 2, 5.0, 0.0)
    days = replace(part(year, slice(0, 96)), snow_mm_h=fall, temp_air=np.full(96, -1.0))
    values = settings()

    def share_lost(tilt):
        plane = normal(tilt, 180)
        bare = produce(days, settings(array_snow_cover=False), plane)
        return 1 - produce(days, values, plane).ac_w.sum() / bare.ac_w.sum()

    assert share_lost(0) > 0.7
    assert 0 < share_lost(70) < 0.3
    array, blocks = Array(values), [part(days, slice(i, i + 8)) for i in range(0, 96, 8)]
    pieces = [array.produce(Sky(block, values), block, SOUTH, 3600).ac_w for block in blocks]
    np.testing.assert_allclose(np.concatenate(pieces), produce(days, values).ac_w, atol=1e-6)
