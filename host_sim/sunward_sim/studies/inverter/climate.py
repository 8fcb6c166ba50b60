"""How likely each sky was in each step of a log.

One power fits many skies: a low sun behind the array gives as little as a grey day, and a clipped
inverter hides how bright it was. So a sky is weighted by how well it explains the log, by how
common it is at this site, and by how well it follows on from the steps before and after.

This is a hidden Markov model. Its state is the weather, a clearness that changes slowly through the
day, and a step's own clearness scatters about that.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from sunward_sim.pv import Floats
from sunward_sim.studies.inverter.record import Record
from sunward_sim.studies.inverter.skies import CLEARNESS, KINDS
from sunward_sim.weather.conditions import Ints

_ERROR, _LEAST_ERROR = 0.05, 0.003  # of the logged power, and of the rating

_WEATHER = np.linspace(0.06, 0.86, 17)
_WEATHER_ODDS = np.interp(_WEATHER, (0.78, 0.86), (1.0, 0.15))
_DRIFT_PER_HOUR = 0.05
_JUMPS_PER_HOUR = 0.05  # to any other weather
_SCATTER = 0.035  # of a step's clearness about the weather's
_STRAY_SHARE, _STRAY_SCATTER = 0.08, 0.15  # some steps have a passing cloud, or a gap in the cloud
_STRAY_ODDS = np.interp(CLEARNESS, (0.8, 0.9), (1.0, 0.15))
_LEAST_ODDS = 1e-5

_HEIGHTS = np.sin(np.radians((5, 10, 17, 27, 40)))  # of the sun; they part its bands
_BANDS = len(_HEIGHTS) + 1
# DISC gives a low sun too much beam. In each band, kinds with less are this much more likely.
_LEAN_TO_DIFFUSE = np.array((4.0, 4.0, 2.4, 1.2, 0.4, 0.0))
_BRIGHTNESS = np.searchsorted((0.45, 0.7), CLEARNESS)  # dull, broken or clear

_LEARNING_ROUNDS = 14
_USUAL_HOURS = 10  # the usual odds of the kinds count for as much as so many hours of the log
_OTHER_BANDS_COUNT = 0.1
_DIMMINGS = np.arange(0.55, 1.3, 0.025)  # a band's clearness over the weather's
_DIMMING_SPREAD = 0.1  # between sites
_INDEPENDENT_PER_HOUR = 0.2  # hours repeat the errors of their neighbours, so each counts for less
_LEAST_HIGHER_SUN = 0.15  # of the steps; a band's dimming shows only against a higher sun


class _Posterior(NamedTuple):
    weather: Floats  # by step and weather, given the rest of the day but not the step itself
    fit: Floats  # by step and clearness: how well it explains the step's power
    weights: Floats  # by step, clearness and kind


class Climate:
    """What is usual at one site, for each band of the sun's height.

    That is how much haze dims the sun there, and the odds of each kind of sky. Both are learnt by
    expectation-maximisation from a sample of whole days: what the array gains when the sun is
    before it, and keeps when the sun is not, tells beam from diffuse light.
    """

    def __init__(self, sample: Record, modelled: Floats, hours_per_step: float) -> None:
        """`modelled` is the power under each sky, and a step stands for so many logged hours."""
        usual = _usual_kinds()
        self._kinds = np.repeat(usual, len(CLEARNESS), axis=1)
        self._clearness = np.array([_clearness_odds(1.0)] * _BANDS)
        choices = np.array([_clearness_odds(dimming) for dimming in _DIMMINGS])
        unusual = 0.5 * ((_DIMMINGS - 1) / _DIMMING_SPREAD) ** 2
        alike = np.equal.outer(_BRIGHTNESS, _BRIGHTNESS)
        band, likelihood = _band(sample), _likelihood(sample, modelled)
        for _ in range(_LEARNING_ROUNDS):
            found = self._posterior(sample, likelihood)
            hours = alike @ np.tensordot(np.eye(_BANDS)[band].T, found.weights, 1) * hours_per_step
            hours += _OTHER_BANDS_COUNT * hours.sum(axis=0)
            self._kinds = _normalised(hours + _USUAL_HOURS * usual)
            for index in range(_BANDS):
                if (band > index).mean() > _LEAST_HIGHER_SUN:
                    weather, fit = found.weather[band == index], found.fit[band == index]
                    support = np.log(((weather @ choices) * fit).sum(axis=2)).sum(axis=1)
                    support *= hours_per_step * _INDEPENDENT_PER_HOUR
                    self._clearness[index] = choices[np.argmax(support - unusual)]

    def weights(self, record: Record, modelled: Floats) -> Floats:
        """By step, clearness and kind, for whole days of daylight. Each step's add up to 1."""
        return self._posterior(record, _likelihood(record, modelled)).weights

    def _posterior(self, record: Record, likelihood: Floats) -> _Posterior:
        band = _band(record)
        weights, clearness = likelihood * self._kinds[band], self._clearness[band]
        fit = weights.sum(axis=2)
        weather = _from_other_steps(np.einsum("swc,sc->sw", clearness, fit), record)
        expected = np.einsum("sw,swc->sc", weather, clearness)
        weights *= (expected / (expected * fit).sum(axis=1, keepdims=True))[:, :, None]
        return _Posterior(weather, fit, weights)


def _band(record: Record) -> Ints:
    return np.searchsorted(_HEIGHTS, record.clear.sun[:, 2])


def _usual_kinds() -> Floats:
    """The odds of each kind in each band, with an axis for the clearness between them."""
    odds, clearer_by, beam_kept, _ = np.transpose(KINDS)
    less_beam = (1 - beam_kept) / 3 - clearer_by  # a third less clearness leaves about no beam
    return _normalised(odds * np.exp(np.outer(_LEAN_TO_DIFFUSE, less_beam)))[:, None]


def _clearness_odds(dimming: float) -> Floats:
    """The odds of each clearness in each weather."""
    apart = CLEARNESS - dimming * _WEATHER[:, None]
    near = _normalised(np.exp(-0.5 * (apart / _SCATTER) ** 2))
    stray = _normalised(np.exp(-0.5 * (apart / _STRAY_SCATTER) ** 2) * _STRAY_ODDS)
    return (1 - _STRAY_SHARE) * near + _STRAY_SHARE * stray + _LEAST_ODDS


def _likelihood(record: Record, modelled: Floats) -> Floats:
    """Of each step's logged power under each sky."""
    logged = record.power[:, None, None]
    # A sky stands for all that are nearer to it than to the next.
    error = np.hypot(_ERROR * logged + _LEAST_ERROR, np.gradient(modelled, axis=1) / 2)
    misses = (modelled - logged) / error
    odds: Floats = (1 + misses**2 / 4) ** -2.5 / error  # Student's t, whose tails forgive a shadow
    odds[record.clipped] = ndtr(misses[record.clipped]) + 1e-4 * odds[record.clipped]
    odds[record.outage] = 1.0
    return odds


def _from_other_steps(likelihood: Floats, record: Record) -> Floats:
    """The odds of each weather by the forward-backward method. All days are worked at once."""
    step = _transitions(record.clear.step_s / 3600)
    _, first, day = np.unique(record.day, return_index=True, return_inverse=True)
    place = np.arange(len(day)) - first[day]
    evidence = np.ones((place.max() + 1, len(first), len(_WEATHER)))
    evidence[place, day] = likelihood
    before, after = np.empty_like(evidence), np.ones_like(evidence)
    before[0] = _WEATHER_ODDS
    for index in range(1, len(evidence)):
        before[index] = _normalised(before[index - 1] * evidence[index - 1]) @ step
        after[-1 - index] = _normalised(after[-index] * evidence[-index]) @ step.T
    return _normalised((before * after)[place, day])


def _transitions(hours: float) -> Floats:
    """The odds of each weather after each other: mostly a drift, at times a jump."""
    apart = np.subtract.outer(_WEATHER, _WEATHER) / _DRIFT_PER_HOUR
    drift = _normalised(np.exp(-0.5 * apart**2 / hours) * _WEATHER_ODDS)
    stays = np.exp(-_JUMPS_PER_HOUR * hours)
    odds: Floats = stays * drift + (1 - stays) * _normalised(_WEATHER_ODDS)
    return odds


def _normalised(weights: Floats) -> Floats:
    scaled: Floats = weights / weights.sum(axis=-1, keepdims=True)
    return scaled
