"""Split global horizontal irradiance into beam and diffuse by its clearness index."""

import numpy as np
import pvlib

from sunward_sim.pv import Floats
from sunward_sim.pv.dates import day_of_year, extraterrestrial

_LOWEST_BEAM_ZENITH = 87.0  # as in pvlib's Erbs: lower, a small error in ghi is a huge one in dni


def reindl_fraction(clearness: Floats) -> Floats:
    """dhi / ghi by Reindl, Beckman and Duffie (1990). Monastir misprints the first piece."""
    pieces = [np.minimum(1.02 - 0.248 * clearness, 1.0), 1.45 - 1.67 * clearness]
    return np.select([clearness <= 0.3, clearness < 0.78], pieces, 0.147)


def mondol_fraction(clearness: Floats) -> Floats:
    """dhi / ghi by Mondol et al. (2008), with the constants at which its pieces join."""
    cubic = np.polyval([6.338, -10.171, 3.6259, 0.61092], clearness)
    return np.select([clearness <= 0.2, clearness <= 0.7], [0.98, cubic], 0.672 - 0.474 * clearness)


_FRACTIONS = {"reindl": reindl_fraction, "mondol": mondol_fraction}


def split(model: str, ghi: Floats, sun_up: Floats, times: Floats) -> tuple[Floats, Floats]:
    """dni and dhi for a `sky.diffuse_model`; `file` means Erbs. sun_up is cos(zenith)."""
    zenith = np.degrees(np.arccos(np.clip(sun_up, -1, 1)))
    if model in ("file", "erbs"):
        parts = pvlib.irradiance.erbs(ghi, zenith, day_of_year(times))
        return parts["dni"], parts["dhi"]
    clearness = pvlib.irradiance.clearness_index(
        ghi, zenith, extraterrestrial(times), max_clearness_index=1
    )
    beam = zenith <= _LOWEST_BEAM_ZENITH
    dhi = np.where(beam, _FRACTIONS[model](clearness) * ghi, ghi)
    return (ghi - dhi) / np.where(beam, sun_up, 1.0), dhi
