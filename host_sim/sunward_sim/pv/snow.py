"""The share of a panel under snow.

Sliding is Marion's model, as in pvlib. That one covers even an upright panel in a single step and
never clears a flat one, which would misjudge a tracker that tilts for snow; so here snow settles
by the panel's footprint, and melts.
"""

import numpy as np

from sunward_sim.pv import Floats

_COVERING_MM = 1.0  # of water, about 1 cm of snow
_SLIDE_PER_H = 0.197  # of an upright panel
_WARMING_W_M2_C = 80.0  # this much light warms the snow by a degree
_MELT_PER_C_H = 0.0125  # 3 mm of water a degree-day, off a layer of 10 mm


def cover(
    start: float,
    snow_mm_h: Floats,
    temp_air: Floats,
    poa_global: Floats,
    cos_tilt: Floats,
    step_s: float,
) -> Floats:
    """From 0 to 1 at the end of each step, beginning at `start`."""
    warmth = temp_air + poa_global / _WARMING_W_M2_C
    sliding = _SLIDE_PER_H * np.sqrt(np.abs(1 - cos_tilt**2)) * (warmth > 0)
    settling = snow_mm_h * np.maximum(cos_tilt, 0) / _COVERING_MM
    change = (settling - sliding - _MELT_PER_C_H * np.maximum(warmth, 0)) * (step_s / 3600)
    # A running sum held within 0 and 1. While it moves one way, clipping afterwards is the same.
    turns = np.flatnonzero(np.diff(change > 0)) + 1
    runs = []
    for run in np.split(change, turns):
        runs.append(np.clip(start + np.cumsum(run), 0.0, 1.0))
        start = runs[-1][-1]
    return np.concatenate(runs)
