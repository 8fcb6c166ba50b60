"""The wind limits that a structure's ratings allow, given the time that it needs to stow."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from sunward_sim.pv import Floats
from sunward_sim.structure.loads import UNSTOWED_WIND, Structure

_NOTICE_S = 2.0  # from a gust to a running motor
_LOADED_SPEED_SHARE = 2 / 3  # of the set speed, in wind and cold, and on a tired battery
_GUST_OVER_MEAN = 1.5
_GUST_LIMITS_M_S = np.arange(3, 50.1, 0.5)  # the range of the setting
_POINTS = 200  # along a stow, and along a drive's travel
_ARRIVALS = slice(_POINTS - 1, None, _POINTS)  # the last point of each stow


@dataclass(frozen=True)
class Allowed:
    """What one rating allows. A limit is None if even the lowest that can be set is too high."""

    rating: float
    gust_m_s: float | None
    mean_m_s: float | None
    stowed_m_s: float | None  # the wind that reaches the rating in the stow; None if none does


class Stowing:
    """A stow from each corner of the travel, begun as the gust reaches its limit.

    The wind goes on rising, with the square root of the time. Early flattening gets no credit,
    since a gust can come out of a calm.
    """

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.structure = structure = Structure(values)
        ways = [self._way(corner) for corner in product(*structure.frame.limits)]
        seconds, *self._angles = (np.concatenate(column) for column in zip(*ways, strict=True))
        self.longest_s = float(seconds.max())
        self._rise_m_s = values["structure.wind_rise_m_s"] * np.sqrt(seconds / 60)
        self._tilts_deg = structure.tilts_deg(self._angles, len(seconds))

    def worst_loads(self, gust_limit_m_s: float) -> dict[str, float]:
        loads = self.structure.loads(gust_limit_m_s + self._rise_m_s, self._angles, self._tilts_deg)
        return {name: float(load.max()) for name, load in loads.items()}

    def allowed(self) -> dict[str, Allowed]:
        """For each load that has a rating."""
        limits = _GUST_LIMITS_M_S
        found: dict[str, Allowed] = {}
        worst = [self.worst_loads(limit) for limit in limits] if self.structure.ratings else []
        for name, rating in self.structure.ratings.items():
            safe = limits[[loads[name] <= rating for loads in worst]]
            gust = float(safe[-1]) if len(safe) else None
            mean = gust and np.floor(2 * gust / _GUST_OVER_MEAN) / 2
            found[name] = Allowed(rating, gust, mean, self._withstood_in_stow(name, rating))
        return found

    def _withstood_in_stow(self, name: str, rating: float) -> float | None:
        if name == UNSTOWED_WIND:
            return None
        angles, tilts_deg = [each[_ARRIVALS] for each in self._angles], self._tilts_deg[_ARRIVALS]
        at_1_m_s = self.structure.loads(np.ones(len(tilts_deg)), angles, tilts_deg)[name].max()
        return float(np.sqrt(rating / at_1_m_s)) if at_1_m_s > 1e-6 else None

    def _way(self, corner: tuple[float, ...]) -> list[Floats]:
        """The seconds since the gust, and each axis's angle at them."""
        courses = []
        for index, gearing in enumerate(self.structure.gearings):
            pulses = np.linspace(0, gearing.high, _POINTS)
            angles = gearing.angles(pulses)
            order = np.argsort(angles)
            goal = self.structure.stow.nearest(index, np.array(corner[index]))
            ends = np.interp([corner[index], goal], angles[order], pulses[order])
            running_s = abs(ends[1] - ends[0]) / (1000 * gearing.rate * _LOADED_SPEED_SHARE)
            courses.append((gearing, _NOTICE_S + np.array([0, running_s]), ends))
        seconds = np.linspace(0, max((times[1] for _, times, _ in courses), default=0), _POINTS)
        return [seconds, *(g.angles(np.interp(seconds, times, ends)) for g, times, ends in courses)]
