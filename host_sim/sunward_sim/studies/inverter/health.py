"""An array's health: its logged power over the one that its rating and the models promise."""

import math

import numpy as np

from sunward_sim.pv import Floats
from sunward_sim.studies.inverter import skies
from sunward_sim.studies.inverter.record import Record
from sunward_sim.studies.inverter.response import Response

_HIGH_SUN = 0.17  # the sine of 10 degrees
_SQUARE_ON = 0.4  # a cosine of incidence
_UNCLIPPED = 0.9  # of the inverter's limit
# The clearness that one hour in twenty passes. It is higher in thin air.
_BRIGHTEST_HOURS, _CLEAREST, _CLEARER_PER_M = 0.95, 0.785, 2e-5
_LEAST_HEALTH = 0.01
_ENOUGH_HOURS = 100  # to be fairly sure of some clear ones
# Hazy air looks just like a weak array. Sites differ in the one about as much as sound arrays do in
# the other, so half of a small shortfall is put down to each. The further it goes beyond any haze,
# the more of it is the array's.
_HAZE_SHARE, _BEYOND_HAZE = 0.5, 0.2


def health(record: Record, response: Response, plane: Floats, on_clear_days: float) -> float:
    """From the log's brightest hours. A short log leans on the health fitted to its clear days."""
    shares = _bright_hours(record, response, plane)
    seen = on_clear_days
    if len(shares):
        trust = len(shares) ** 2 / (len(shares) ** 2 + _ENOUGH_HOURS**2)
        seen += trust * (float(np.quantile(shares, _BRIGHTEST_HOURS)) - seen)
    shortfall = -math.log(max(seen, _LEAST_HEALTH))
    return math.exp(shortfall * (_HAZE_SHARE / (1 + (shortfall / _BEYOND_HAZE) ** 2) - 1))


def _bright_hours(record: Record, response: Response, plane: Floats) -> Floats:
    """For each hour of a high sun before the array, its power over that under a very clear sky."""
    sun = record.clear.sun
    part = record.take((sun[:, 2] > _HIGH_SUN) & (sun @ plane > _SQUARE_ON) & ~record.outage)
    if not len(part.power):
        return np.empty(0)
    clearest = np.array([_CLEAREST + _CLEARER_PER_M * record.altitude_m])
    rows = skies.possible(part.clear, clearest, (skies.USUAL,))
    best = response.output(response.sky(rows), rows, plane)[0]
    used = best < _UNCLIPPED * record.limit
    if used.any():
        used &= rows.sun[:, 2] >= np.median(rows.sun[used, 2])
    hour = np.unique(rows.times[used] // 3600, return_inverse=True)[1]
    shares: Floats = np.bincount(hour, part.power[used]) / np.bincount(hour, best[used])
    return shares
