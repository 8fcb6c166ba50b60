"""The wind's load on a free-standing flat plate, from its worst direction.

The coefficients are the worst cases of ASCE 7-22 for an open monoslope roof. They hold their first
value up to 7.5 degrees of tilt, and their last one beyond 45.
"""

import numpy as np

from sunward_sim.hardware.stow import STILL_FLAT_DEG
from sunward_sim.pv import Floats

_HALF_AIR_DENSITY_KG_M3 = 0.613
_GUST_EFFECT = 0.85  # a gust does not meet the whole plate at once
_TILTS_DEG = (STILL_FLAT_DEG, 15, 22.5, 30, 37.5, 45)
_FLAT_FORCE, _FORCES = 0.75, (1.2, 1.45, 1.75, 2.1, 2.15, 2.35)
_FLAT_MOMENT, _MOMENTS = 0.125, (0.175, 0.24, 0.26, 0.25, 0.225, 0.2)
_OFF_CENTRE_SHARE = 0.2  # of the width: where a slanting wind is taken to push a standing plate


def force_n(area_m2: float, wind_m_s: Floats, tilt_deg: Floats) -> Floats:
    """Square to the plate."""
    return area_m2 * _pressure_pa(wind_m_s) * np.interp(tilt_deg, _TILTS_DEG, _FORCES, _FLAT_FORCE)


def moment_n_m(area_m2: float, chord_m: float, wind_m_s: Floats, tilt_deg: Floats) -> Floats:
    """About a line through the plate's middle. The chord is its size across that line."""
    coefficient = np.interp(tilt_deg, _TILTS_DEG, _MOMENTS, _FLAT_MOMENT)
    return area_m2 * chord_m * _pressure_pa(wind_m_s) * coefficient


def yaw_n_m(area_m2: float, width_m: float, wind_m_s: Floats, tilt_deg: Floats) -> Floats:
    """About a vertical post under the plate's middle."""
    level_n: Floats = force_n(area_m2, wind_m_s, tilt_deg) * np.sin(np.radians(tilt_deg))
    return level_n * _OFF_CENTRE_SHARE * width_m


def _pressure_pa(wind_m_s: Floats) -> Floats:
    return _GUST_EFFECT * _HALF_AIR_DENSITY_KG_M3 * wind_m_s**2
