"""One module's DC power in W, from the light reaching its cells (W/m², above zero) and their °C."""

import math
from collections.abc import Callable

import numpy as np
import pvlib
from scipy.constants import Boltzmann, elementary_charge

from sunward_sim.errors import InputError
from sunward_sim.pv import Floats, diode
from sunward_sim.pv.module import Module

PowerModel = Callable[[Floats, Floats], Floats]


def linear(module: Module) -> PowerModel:
    """Osterwald's, which is Monastir's eq. 39 before derating, and PVWatts'."""

    def power(irradiance: Floats, temp_cell: Floats) -> Floats:
        watts: Floats = pvlib.pvsystem.pvwatts_dc(
            irradiance, temp_cell, module.power_w, module.power_pct_c / 100
        )
        return np.maximum(watts, 0.0)

    return power


def green(module: Module) -> PowerModel:
    """Monastir's eq. 37: Araujo and Green's closed form for the peak of an ideal diode's curve."""
    thermal_v, series_ohm = _ideal_diode(module)

    def power(irradiance: Floats, temp_cell: Floats) -> Floats:
        isc, voc, thermal = diode.end_points(module, thermal_v, irradiance, temp_cell)
        volts, series = voc / thermal, series_ohm * isc / voc
        a = np.maximum(volts + 1 - 2 * volts * series, 1.0)
        b = a / (1 + a)
        current = 1 - a**-b
        watts: Floats = voc * isc * current * (1 - b / volts * np.log(a) - series * current)
        return np.maximum(watts, 0.0)

    return power


def araujo(module: Module) -> PowerModel:
    """Monastir's eq. 38: the same curve, searched for its peak."""
    return diode.Diode(module, *_ideal_diode(module), shunt_ohm=math.inf).power


def one_diode(module: Module) -> PowerModel:
    return diode.fit(module).power


def _ideal_diode(module: Module) -> tuple[float, float]:
    """The thermal voltage, and the series resistance that gives the datasheet's fill factor."""
    module.check_curve()
    thermal_v = module.cells * Boltzmann * diode.STC_KELVIN / elementary_charge
    volts = module.voc_v / thermal_v
    ideal_fill = (volts - math.log(volts + 0.72)) / (volts + 1)  # Green (1982)
    fill = module.vmp_v * module.imp_a / (module.voc_v * module.isc_a)
    if fill > ideal_fill or module.voc_v > 2.5 * module.cells:
        raise InputError(
            f"module.cells ({module.cells}) does not suit module.voc_v ({module.voc_v:g}) at a "
            f"fill factor of {fill:.2f}; count the cells in series, about one for each 0.65 V, "
            "or set array.power_model to one-diode"
        )
    return thermal_v, (1 - fill / ideal_fill) * module.voc_v / module.isc_a


MODELS = {"linear": linear, "green": green, "araujo": araujo, "one-diode": one_diode}
