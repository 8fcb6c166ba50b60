"""Each step's power and irradiance, for the logged array and for a tracker beside it."""

import math

import numpy as np
from scipy.ndimage import uniform_filter1d

from sunward_sim.pv import Floats
from sunward_sim.studies.inverter import skies
from sunward_sim.studies.inverter.climate import Climate
from sunward_sim.studies.inverter.record import Record
from sunward_sim.studies.inverter.response import Response
from sunward_sim.weather.conditions import Ints

_BLOCK_DAYS = 30  # at a time, so that memory does not grow with the log
_SAMPLE_STEPS = 4500  # from which the climate is learnt
_FAINT = 0.05  # of the rating
_NEARBY_DAYS = 21  # whose weather stands in for an outage's
_SQUARE_ON = 0.95  # of the most that a tracker makes under a cloudless sky
_TOP_STEPS, _UNDER_NOISE = 0.998, 0.975  # a meter's noise takes the highest steps over the limit
_USUAL_LIMIT = 0.8  # of the rating


def series(
    record: Record,
    clear_days: Ints,
    response: Response,
    health: float,
    plane: Floats,
    aim: skies.Aim,
) -> Floats:
    """For each step: fixed power, fixed irradiance, tracker power, tracker irradiance."""
    sky = response.sky(record.clear)
    cloudless = np.vstack([response.output(sky, record.clear, n) for n in (plane, aim(sky))])
    limit = _limit(record, clear_days, cloudless[0], cloudless[2])
    cloudless[::2] = np.minimum(cloudless[::2], limit)

    made = np.outer((1, 1000, 1, 1000), record.power)  # in twilight, the two are alike
    daylight = np.flatnonzero(record.clear.sun[:, 2] > 0)
    climate = _climate(record.take(daylight), response, health, plane)
    edges = np.flatnonzero(np.diff(record.day[daylight] // _BLOCK_DAYS)) + 1
    for block in np.split(daylight, edges):
        part = record.take(block)
        by_sky = np.concatenate(skies.outputs(response, part.clear, lambda _: plane, aim))
        by_sky[::2] *= health
        weights = climate.weights(part, by_sky[0])
        by_sky = _matched(by_sky, part)
        by_sky[2] = _clipped(by_sky[2], part, limit)
        made[1:, block] = (by_sky[1:] * weights).sum(axis=(2, 3))
    for row, possible in zip(made, cloudless, strict=True):
        row[record.outage] = (possible * _usual_share(record, row, possible))[record.outage]
    return made


def _climate(daylight: Record, response: Response, health: float, plane: Floats) -> Climate:
    days = np.random.default_rng(0).permutation(np.unique(daylight.day[~daylight.outage]))
    steps = np.cumsum(np.bincount(daylight.day)[days])
    sample = daylight.take(np.isin(daylight.day, days[steps <= _SAMPLE_STEPS]))
    power = skies.outputs(response, sample.clear, lambda _: plane)[0, 0]
    hours_per_step = steps[-1] / len(sample.power) * daylight.clear.step_s / 3600
    return Climate(sample, health * power, hours_per_step)


def _limit(record: Record, clear_days: Ints, fixed: Floats, tracker: Floats) -> float:
    """The inverter's limit, given both arrays' power under a cloudless sky."""
    if math.isfinite(record.limit):
        return record.limit
    top = _UNDER_NOISE * float(np.quantile(record.power[record.power > 0], _TOP_STEPS))
    # An array that has faced a clear sun squarely has shown the most that its inverter passes.
    shown = fixed[np.isin(record.day, clear_days)].max(initial=0) > _SQUARE_ON * tracker.max()
    return top if shown else max(top, _USUAL_LIMIT)


def _matched(by_sky: Floats, record: Record) -> Floats:
    """With what each sky leaves unexplained added to both arrays.

    It is added as a share of their yield, where the fixed one had enough to tell a share by.
    """
    unexplained = (record.power[:, None, None] - by_sky[0]) * ~record.clipped[:, None, None]
    share = unexplained / (by_sky[0] + _FAINT)
    rest = np.multiply.outer((1, 1000, 1, 1000), unexplained - share * by_sky[0])
    matched: Floats = np.maximum(by_sky * (1 + share) + rest, 0.0)
    return matched


def _clipped(power: Floats, record: Record, limit: float) -> Floats:
    """Between clouds a step's sunny minutes are clipped, even where its mean is under the limit."""
    swing = (record.swing * ~record.clipped)[:, None, None]
    most = np.maximum(limit, record.power)[:, None, None]
    dull, sunny = (np.minimum(power * (1 + side * swing), most) for side in (-1, 1))
    mean: Floats = (dull + sunny) / 2
    return mean


def _usual_share(record: Record, made: Floats, possible: Floats) -> Floats:
    """For each step, the share of a cloudless sky's yield that the nearest sound days reached."""
    got, most = (
        uniform_filter1d(np.bincount(record.day, part * ~record.outage), _NEARBY_DAYS)
        for part in (made, possible)
    )
    known = np.flatnonzero(most > 1e-3 * most.max())
    shares: Floats = np.interp(record.day, known, got[known] / most[known])
    return shares
