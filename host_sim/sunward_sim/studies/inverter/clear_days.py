"""What a log's clear days tell: which way the array faces, and how much of its rating it gives."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from sunward_sim.pv import Floats
from sunward_sim.pv.orientation import normal
from sunward_sim.studies.inverter.record import Record
from sunward_sim.studies.inverter.response import Response
from sunward_sim.weather.conditions import Ints

_SEASON_DAYS = 15  # the clearest of so many days stands for them
_MOST_DAYS = 60
_BRIGHT = 0.85  # of the season's best day
_LEAST_PEAK = 0.2  # of the rating; a smooth day under this is overcast
_ROUGHEST = 0.1  # see _roughness
_LOWEST_SUN = 0.1  # lower, trees and haze count for more than the array's bearing
_USUAL_MISFIT = 0.02  # of the rating; rows much further off are clouds


class Fit(NamedTuple):
    tilt_deg: float
    azimuth_deg: float
    health: float  # the logged power over the modelled one
    misfit: float  # the usual error, as a share of the mean power


def clear_days(record: Record) -> Ints:
    """The days that are smooth, and about as bright as any of their season."""
    energy = np.bincount(record.day, record.power)
    peak = np.zeros(len(energy))
    np.maximum.at(peak, record.day, record.power)
    up = record.clear.sun[:, 2]
    whole = np.bincount(record.day, record.outage) == 0
    whole[record.day[[0, -1]][up[[0, -1]] > _LOWEST_SUN]] = False
    roughness, chosen = _roughness(record), []
    for days in np.array_split(np.arange(len(energy)), len(energy) // _SEASON_DAYS + 1):
        bright = (energy[days] >= _BRIGHT * energy[days].max()) & (peak[days] > _LEAST_PEAK)
        days = days[bright & whole[days] & (roughness[days] < _ROUGHEST)]
        chosen += days[np.argsort(-energy[days])][:2].tolist()
    return np.array(sorted(chosen, key=lambda day: roughness[day])[:_MOST_DAYS], dtype=np.int64)


def _roughness(record: Record) -> Floats:
    """For each day, how far its hours lie from a smooth curve through their neighbours."""
    lag = max(round(3600 / record.clear.step_s), 1)
    power = np.pad(record.power, 2 * lag)
    shifted = [power[n * lag : len(power) - (4 - n) * lag] for n in range(5)]
    off = shifted[2] - (4 * (shifted[1] + shifted[3]) - shifted[0] - shifted[4]) / 6
    energy = np.bincount(record.day, record.power)
    rough: Floats = np.bincount(record.day, np.abs(off)) / np.maximum(energy, 1e-9)
    return rough


def fit(
    record: Record,
    days: Ints,
    response: Response,
    start: tuple[float, float],
    free: tuple[bool, bool],
) -> Fit | None:
    """The cloudless output nearest to these days. `start` and `free` are tilt and azimuth."""
    used = record.take(
        np.isin(record.day, days) & record.sound & (record.clear.sun[:, 2] > _LOWEST_SUN)
    )
    if np.count_nonzero(used.power) < 5:
        return None
    sky = response.sky(used.clear)

    def angles(guess: Floats) -> Floats:
        return np.where(free, guess[1:] * 100, start)

    def errors(guess: Floats) -> Floats:
        modelled = response.output(sky, used.clear, normal(*angles(guess)))[0]
        difference: Floats = guess[0] * modelled - used.power
        return difference

    usual = response.output(sky, used.clear, normal(*start))[0]
    health = used.power.sum() / max(usual.sum(), 1e-9)
    first = np.array([health, start[0] / 100, (start[1] + 360) / 100])
    found = least_squares(
        errors, first, loss="cauchy", f_scale=_USUAL_MISFIT * health, diff_step=0.01
    )
    tilt, azimuth = angles(found.x).tolist()
    if tilt < 0:
        tilt, azimuth = -tilt, azimuth + 180
    misfit = float(np.median(np.abs(found.fun)) / used.power.mean())
    return Fit(min(tilt, 90.0), azimuth % 360, float(found.x[0]), misfit)
