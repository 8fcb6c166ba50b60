"""Synthetic gusts, from the Durst curve for open country.

The curve gives the expected peak over an hour's mean as 1.52 for 3 s and 1.25 for 60 s, so a
minute's 3 s peak is 1.52 / 1.25 of its mean. Each minute draws its factor from the Gumbel
distribution that has that mean, and whose greatest of 60 draws has the mean 1.52.
"""

import math

import numpy as np

from sunward_sim.weather.conditions import Floats, Ints

_HOUR_FACTOR = 1.52
_MINUTE_FACTOR = _HOUR_FACTOR / 1.25
_SCALE = (_HOUR_FACTOR - _MINUTE_FACTOR) / math.log(60)

SIZE, SECOND, MINUTE = range(3)  # independent streams of `uniform`


def mean_factor(period_s: float) -> float:
    """The expected highest 3 s mean in a period of a minute or more, over the period's mean."""
    return _MINUTE_FACTOR + _SCALE * math.log(period_s / 60)


def factors(minutes: Ints, seed: int) -> Floats:
    """Gust over mean wind, at least 1, for minutes counted from 1970."""
    gumbel = -np.log(-np.log(uniform(minutes, seed, SIZE))) - np.euler_gamma
    return np.maximum(_MINUTE_FACTOR + _SCALE * gumbel, 1.0)


def uniform(counters: Ints, seed: int, stream: int) -> Floats:
    """A number in (0, 1) for each counter, whichever others are asked for (SplitMix64)."""
    state = (counters + ((seed * 4 + stream) << 36)).astype(np.uint64)
    state *= np.uint64(0x9E3779B97F4A7C15)
    for shift, multiplier in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        state ^= state >> np.uint64(shift)
        state *= np.uint64(multiplier)
    state ^= state >> np.uint64(31)
    return ((state >> np.uint64(12)).astype(np.float64) + 0.5) / 2.0**52
