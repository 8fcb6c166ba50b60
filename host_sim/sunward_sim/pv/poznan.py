"""The Poznań study's three formulas for a month's delivered energy.

Each is insolation times a factor, so it holds for any part of a month too.
"""

import numpy as np

from sunward_sim.pv import Floats
from sunward_sim.pv.module import Module

# Its Table 2, January to December: measured on a fixed module in central Poland.
CORRECTION = (0.93, 0.93, 0.83, 0.87, 0.88, 0.84, 0.73, 0.78, 0.93, 0.88, 0.77, 0.73)
FORMULAS = ("poznan-general", "poznan-fixed", "poznan-tracker")


def monthly_yield(formula: str, module: Module, derate: float) -> Floats:
    """For each month, one module's Wh for each kWh/m² on its plane."""
    if formula == "poznan-fixed":
        return np.array([module.power_w * factor for factor in CORRECTION])
    if formula == "poznan-tracker":
        module.check_curve()
        return np.full(12, module.vmp_v * module.imp_a)  # Voc · Isc · fill factor
    return np.full(12, module.power_w * derate)  # area · efficiency · (1 - losses)
