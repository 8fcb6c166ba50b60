"""Cell temperature in °C, from plane irradiance in W/m² and air temperature in °C."""

import pvlib

from sunward_sim.pv import Floats
from sunward_sim.pv.module import Module

_ABSORBED = 0.9  # transmittance times absorptance; Monastir gives no value, and this is the usual


def noct(module: Module, poa_global: Floats, temp_air: Floats) -> Floats:
    """The rise over the air is the datasheet's at 800 W/m², scaled by the light."""
    cell: Floats = pvlib.temperature.ross(poa_global, temp_air, noct=module.noct_c)
    return cell


def energy_balance(module: Module, poa_global: Floats, temp_air: Floats) -> Floats:
    """Monastir's eq. 35: NOCT is measured with no load, and a loaded module runs cooler."""
    rise = (module.noct_c - 20) * poa_global / 800
    drawn, slope = module.efficiency / _ABSORBED, module.power_pct_c / 100
    return (temp_air + rise * (1 - drawn * (1 - 25 * slope))) / (1 + rise * slope * drawn)


MODELS = {"noct": noct, "energy-balance": energy_balance}
