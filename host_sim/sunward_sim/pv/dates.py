"""What the PV models need to know about a time, given in UTC seconds."""

import numpy as np
import pvlib
from numpy.typing import NDArray

from sunward_sim.pv import Floats


def _days(times: Floats) -> NDArray[np.datetime64]:
    return (times // 86400).astype(np.int64).astype("datetime64[D]")


def day_of_year(times: Floats) -> NDArray[np.int64]:
    """1 to 366."""
    days = _days(times)
    day: NDArray[np.int64] = (days - days.astype("datetime64[Y]")).astype(np.int64) + 1
    return day


def month_index(times: Floats, longitude: float = 0.0) -> NDArray[np.int64]:
    """0 to 11, by mean solar time at that longitude, so that no daylight is split."""
    return _days(times + 240 * longitude).astype("datetime64[M]").astype(np.int64) % 12


def extraterrestrial(times: Floats) -> Floats:
    """Normal irradiance above the atmosphere in W/m², by Spencer's series."""
    by_day: Floats = pvlib.irradiance.get_extra_radiation(np.arange(367))
    return by_day[day_of_year(times)]
