"""A skyline, given as elevations in degrees at evenly spaced bearings from north."""

from collections.abc import Sequence

import numpy as np

from sunward_sim.pv import Floats
from sunward_sim.pv.orientation import tilt_azimuth

_BAND_DEG = 6.5  # the height of the bright band along the horizon in Perez's sky


def shares(skyline: Sequence[float], sun: Floats) -> tuple[Floats, float, float]:
    """What is left of the sun (1 or 0 in each row), of the dome, and of the horizon's band.

    The last two are as level ground sees them, and are taken to hold at any tilt.
    """
    bearings = np.linspace(0, 360, len(skyline), endpoint=False)
    zenith, azimuth = tilt_azimuth(sun)
    seen = 90 - zenith >= np.interp(azimuth, bearings, skyline, period=360)
    around = np.interp(np.arange(0.5, 360), bearings, skyline, period=360)
    dome = np.mean(np.cos(np.radians(around)) ** 2)
    band = np.mean(np.maximum(1 - around / _BAND_DEG, 0))
    return seen.astype(float), float(dome), float(band)
