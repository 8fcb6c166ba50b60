from dataclasses import replace

import numpy as np
import pvlib
import pytest

from sunward_sim.errors import InputError
from sunward_sim.pv import diode, power, temperature
from sunward_sim.pv.module import named_module, read_module

STC = np.array([1000.0]), np.array([25.0])
CANADIAN = "Canadian_Solar_Inc__CS5P_220M"


@pytest.fixture
def poznan(settings):
    return read_module(settings())


@pytest.fixture(scope="module")
def cec():
    return pvlib.pvsystem.retrieve_sam("CECMod")


def curve_at_stc(fitted):
    """The fitted curve, solved by pvlib's Lambert W method, which the model does not use."""
    module, series, shunt = fitted.module, fitted.series_ohm, fitted.shunt_ohm
    photocurrent = module.isc_a * (1 + series / shunt)
    saturation = (photocurrent - module.voc_v / shunt) / np.expm1(module.voc_v / fitted.thermal_v)
    return pvlib.pvsystem.singlediode(photocurrent, saturation, series, shunt, fitted.thermal_v)


def test_the_fitted_curve_passes_through_the_poznan_datasheet(poznan):
    curve = curve_at_stc(diode.fit(poznan))
    found = [curve[name] for name in ("v_mp", "i_mp", "v_oc", "i_sc", "p_mp")]
    assert found == pytest.approx([29.64, 6.98, 35.94, 7.6, 29.64 * 6.98], rel=0.001)


def test_the_fit_suits_random_crystalline_modules(cec):
    crystalline = cec.columns[cec.loc["Technology"].isin(["Mono-c-Si", "Multi-c-Si"])]
    light, heat = (grid.ravel() for grid in np.meshgrid([0.02, 5, 200, 1400.0], [-40, 25, 90.0]))
    fitted = 0
    for name in np.random.default_rng(0).choice(crystalline, 500, replace=False):
        try:
            model = diode.fit(named_module(name))
        except InputError as refusal:
            assert "module." in str(refusal)
            continue
        assert (model.power(light, heat) >= 0).all(), name
        fitted += abs(model.power(*STC)[0] / cec[name]["STC"] - 1) < 0.005
    assert fitted >= 475


@pytest.mark.parametrize("model", power.MODELS)
@pytest.mark.parametrize(("light", "heat"), [(1000, 25), (800, 50), (400, 10)])
def test_every_model_is_near_the_cec_model_of_the_same_module(cec, model, light, heat):
    names = ("alpha_sc", "a_ref", "I_L_ref", "I_o_ref", "R_sh_ref", "R_s", "Adjust")
    parameters = pvlib.pvsystem.calcparams_cec(light, heat, *(cec[CANADIAN][n] for n in names))
    watts = power.MODELS[model](named_module(CANADIAN))(np.array([light]), np.array([heat]))
    # The CEC model's shunt resistance rises in weak light; Lisbon's is constant.
    near = 0.06 if model == "one-diode" and light < 500 else 0.04
    assert watts[0] == pytest.approx(pvlib.pvsystem.singlediode(*parameters)["p_mp"], rel=near)


@pytest.mark.parametrize("model", power.MODELS)
def test_power_rises_with_light_from_next_to_none(poznan, model):
    light = np.geomspace(0.011, 1500, 200)
    for heat in (-40.0, 25.0, 90.0):
        watts = power.MODELS[model](poznan)(light, np.full(200, heat))
        assert 0 <= watts[0] < 0.01
        assert (np.diff(watts) >= 0).all()


def test_osterwalds_power_falls_with_heat(poznan):
    watts = power.linear(poznan)(np.array([500.0]), np.array([45.0]))
    assert watts[0] == pytest.approx(105 * (1 - 0.0045 * 20))


@pytest.mark.parametrize(
    ("model", "change", "named"),
    [
        ("one-diode", {"vmp_v": 40.0}, "module.vmp_v"),
        ("one-diode", {"power_w": 400.0}, "module.power_w"),
        ("one-diode", {"vmp_v": 19.0, "imp_a": 7.59, "power_w": 144.0}, "no one-diode curve"),
        ("green", {"cells": 144}, "module.cells"),
        ("araujo", {"cells": 6}, "module.cells"),
    ],
)
def test_an_impossible_datasheet_is_refused_by_name(poznan, model, change, named):
    with pytest.raises(InputError, match=named):
        power.MODELS[model](replace(poznan, **change))


def test_a_module_is_found_as_its_maker_spells_it():
    assert named_module("canadian solar inc. CS5P-220M").power_w == pytest.approx(219.961)
    with pytest.raises(InputError, match=CANADIAN):
        named_module("Canadian CS5P-220M")


def test_noct_is_the_temperature_at_its_own_conditions(poznan):
    assert temperature.noct(poznan, np.array([800.0]), np.array([20.0])) == pytest.approx(45)


def test_the_energy_balance_solves_monastirs_eqs_33_and_34(poznan):
    light, air = np.array([0.0, 300, 1100]), np.array([-5.0, 10, 38])
    cell = temperature.energy_balance(poznan, light, air)
    efficiency = 0.13 * (1 - 0.0045 * (cell - 25))
    assert cell == pytest.approx(air + 25 * light / 800 * (1 - efficiency / 0.9))
