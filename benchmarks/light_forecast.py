"""The light to expect in each minute, for one who knows the exact light of all earlier minutes."""

import numpy as np
from scipy.signal import lfilter

_PARTS = ("dni", "circumsolar", "isotropic", "horizon", "reflected")
_MEMORIES_MINUTES = (1, 2, 5, 20)
_BEAM_CLASSES_W_M2 = (10, 100, 300, 600)
_UNREST_MINUTES = 15


def expected_sky(sky):
    """Least squares on the last minutes' light, for each kind of sky.

    The coefficients are fitted to the very minutes that they forecast, which flatters them.
    """
    light = np.column_stack([getattr(sky, part) for part in _PARTS])
    known = np.column_stack([*(_past_mean(light, m) for m in _MEMORIES_MINUTES), sky.sun[:, 2]])
    beam_class = np.digitize(_past_mean(sky.dni, 1), _BEAM_CLASSES_W_M2)
    unrest = _past_mean(np.abs(np.diff(sky.dni, prepend=0)), _UNREST_MINUTES)
    expected, day = light.copy(), sky.sun[:, 2] > 0
    for beam in np.unique(beam_class[day]):
        alike = day & (beam_class == beam)
        calm = unrest <= np.median(unrest[alike])
        for kind in (alike & calm, alike & ~calm):
            expected[kind] = known[kind] @ np.linalg.lstsq(known[kind], light[kind], rcond=None)[0]
    forecast = sky.take(slice(None))
    for part, column in zip(_PARTS, expected.T, strict=True):
        setattr(forecast, part, column if part == "horizon" else np.maximum(column, 0))
    return forecast


def _past_mean(rows, minutes):
    """A fading mean of the rows before each one. Over one minute, it is the row before."""
    return lfilter([0, 1 / minutes], [1, 1 / minutes - 1], rows, axis=0)
