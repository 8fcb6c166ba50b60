"""The one-diode five-parameter model, fitted from a datasheet by the Lisbon study's method."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
import pvlib
from scipy.optimize import brentq

from sunward_sim.errors import InputError
from sunward_sim.pv import Floats
from sunward_sim.pv.module import Module

STC_KELVIN = 298.15
_FIT_TOLERANCE = 0.005


@dataclass(frozen=True)
class Diode:
    """The three parameters that weather leaves alone. The two currents follow from them."""

    module: Module
    thermal_v: float  # ideality times cells times kT/q, at 25 °C
    series_ohm: float
    shunt_ohm: float

    def power(self, irradiance: Floats, temp_cell: Floats) -> Floats:
        """Maximum power in W, at irradiances above zero."""
        isc, voc, thermal_v = end_points(self.module, self.thermal_v, irradiance, temp_cell)
        # Eq. 27. In faint light the shunt alone would take more than all the current at the
        # voltage of eq. 37; the diode then takes next to none.
        through_diode = np.maximum(isc - (voc - self.series_ohm * isc) / self.shunt_ohm, 1e-6 * isc)
        photocurrent = isc * (1 + self.series_ohm / self.shunt_ohm)  # eqs. 22 and 27
        saturation = through_diode * np.exp(-voc / thermal_v)
        peak = pvlib.pvsystem.max_power_point(
            photocurrent, saturation, self.series_ohm, self.shunt_ohm, thermal_v, method="newton"
        )
        return np.asarray(np.maximum(peak["p_mp"], 0.0), dtype=float)


def end_points(
    module: Module, thermal_v: float, irradiance: Floats, temp_cell: Floats
) -> tuple[Floats, Floats, Floats]:
    """Isc and Voc by Lisbon's eqs. 36 and 37, and the thermal voltage at that temperature."""
    suns, warmer = irradiance / 1000, temp_cell - 25
    thermal = thermal_v * (1 + warmer / STC_KELVIN)
    isc = module.isc_a * suns * (1 + module.isc_pct_c / 100 * warmer)
    voc = module.voc_v * (1 + module.voc_pct_c / 100 * warmer) + thermal * np.log(suns)
    return isc, np.maximum(voc, thermal), thermal


@cache
def fit(module: Module) -> Diode:
    """Solve eqs. 32, 34 and 35, or raise InputError.

    Newton's method on all three diverges from most starting points. But for a given shunt
    conductance, eq. 32 gives the thermal voltage outright and eq. 35 brackets the series
    resistance; eq. 34 then brackets the conductance. Neither search needs a first guess.
    """
    module.check_curve()
    vmp, imp, voc, isc = module.vmp_v, module.imp_a, module.voc_v, module.isc_a

    def diode_a(volts: float, amps: float, series: float, shunt: float) -> float:
        return isc - amps - (volts + series * (amps - isc)) * shunt

    def thermal_v(series: float, shunt: float) -> float:  # eq. 32: power is level at the peak
        return diode_a(vmp, imp, series, shunt) / (imp / (vmp - series * imp) - shunt)

    def off_curve(series: float, shunt: float) -> float:  # eq. 35: the peak is on the curve
        ratio = diode_a(voc, 0, series, shunt) / diode_a(vmp, imp, series, shunt)
        return thermal_v(series, shunt) * math.log(ratio) - (voc - vmp - series * imp)

    def series_ohm(shunt: float) -> float:
        if off_curve(0, shunt) >= 0:
            return 0.0
        return float(brentq(off_curve, 0, (voc - vmp) / imp, args=(shunt,)))

    def off_slope(shunt: float) -> float:  # eq. 34: the shunt sets the slope at short circuit
        series = series_ohm(shunt)
        thermal = thermal_v(series, shunt)
        slope = diode_a(voc, 0, series, shunt) / thermal * math.exp((series * isc - voc) / thermal)
        return shunt * series * (slope + shunt) - slope

    try:
        shunt = max(float(brentq(off_slope, 0, 0.99 * (isc - imp) / vmp, xtol=1e-15)), 1e-12)
        series = series_ohm(shunt)
        diode = Diode(module, thermal_v(series, shunt), series, 1 / shunt)
        with np.errstate(all="raise"):
            peak_w = diode.power(np.array([1000.0]), np.array([25.0]))[0]
        if abs(peak_w / (vmp * imp) - 1) <= _FIT_TOLERANCE:
            return diode
    except (ValueError, ArithmeticError, RuntimeError):
        pass
    raise InputError(
        f"no one-diode curve passes through module.vmp_v {vmp:g}, module.imp_a {imp:g}, "
        f"module.voc_v {voc:g} and module.isc_a {isc:g}; check them, or set "
        "array.power_model to linear"
    )
