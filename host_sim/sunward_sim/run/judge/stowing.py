"""In high wind, the array must get to its stow and stay there."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.stow import STILL_FLAT_DEG, Stow
from sunward_sim.hardware.wind import GUST_MS, MEAN_MS, Wind
from sunward_sim.hardware.wind_reports import report_delay_ms
from sunward_sim.pv import Floats
from sunward_sim.run.judge.allowance import TRY_AGAIN_MS, Allowance
from sunward_sim.run.judge.excuses import (
    KNOWING_POSITION,
    MOVING,
    SEEING_WIND,
    STOWING_FOR_WIND,
    Excuses,
)
from sunward_sim.weather.conditions import Mask

_NOTICE_MS = 5000
_BACK_OFF_DEG = 2.0
# How far over a limit the wind must be for every anemometer of a kind to have shown it.
_MARGINS = {"pulses": 1.03, "adc": 1.12, "modbus": 1.12, "mqtt": 1.03}


class Stowing:
    def __init__(
        self, values: Mapping[str, Any], stow: Stow, excuses: Excuses, step_s: int
    ) -> None:
        self._values, self._stow, self._excuses = values, stow, excuses
        self.margin = _MARGINS.get(values["wind.sensor"], 0.0)
        self._step_ms = 1000 * step_s
        self._notice_ms = _NOTICE_MS + report_delay_ms(values) + min(self._step_ms, MEAN_MS)
        self._hold_ms = 1000 * values["wind.hold_s"]
        self._storms: Floats = np.empty(0)  # when the wind was over a limit, for all to see

    def look_at(self, wind: Wind, since_ms: float) -> bool:
        """Take in the next block of wind. False if none of it calls for a stow."""
        values = self._values
        if values["wind.sensor"] == "none":
            return False
        margin = self.margin
        gust_m_s, mean_m_s = margin * values["wind.gust_m_s"], margin * values["wind.mean_m_s"]
        gusts = np.union1d(wind.times, wind.times[:-1][np.diff(wind.times) > GUST_MS] + GUST_MS)
        over = np.append(
            gusts[wind.means(gusts, GUST_MS) > gust_m_s],
            wind.times[wind.means(wind.times, MEAN_MS) > mean_m_s],
        )
        over.sort()
        over = over[~self._excuses.cover((SEEING_WIND,), over, MEAN_MS)]
        self._storms = np.union1d(self._storms[self._storms > since_ms - self._hold_ms], over)
        return bool(len(self._storms))

    def check(
        self, motor: Motor, allowance: Allowance, index: int, times: Floats, angles: Floats
    ) -> Iterator[tuple[str, float]]:
        """Each violation by this axis, and its time. Call while the motor still has its trace."""
        stow = self._stow
        stowed_deg, travel_ms = allowance.at(times)
        late = self._due(times, travel_ms) & (stow.away_deg(index, angles) > stowed_deg)
        # After an excuse, it may have to wait for the other motor or find home first.
        grace_ms = 2 * travel_ms[late] + self._notice_ms + self._step_ms
        subjects = MOVING, STOWING_FOR_WIND, motor.axis
        found = times[late][~self._excuses.cover(subjects, times[late], grace_ms)]
        if len(found):
            yield "was out of stow in high wind", found[0]

        moments, pulses, _ = np.array(motor.trace).T
        starts, course = moments[:-1], motor.gearing.angles(pulses)
        most_deg = np.maximum(allowance.at(starts)[0], allowance.at(moments[1:])[0])
        away = stow.away_deg(index, course)
        wrong = (np.diff(away) > _BACK_OFF_DEG) & (away[1:] > most_deg)
        if stow.tilted:
            from_flat = course - stow.flat[index]
            has_a_side = np.abs(from_flat[:-1]) > STILL_FLAT_DEG + most_deg
            wrong &= has_a_side
            legs = np.flatnonzero(has_a_side & (from_flat[:-1] * from_flat[1:] < 0))
            share = from_flat[legs] / (from_flat[legs] - from_flat[legs + 1])
            crossed_ms = starts[legs] + share * np.diff(moments)[legs]
            yield from self._unexcused("passed through flat in high wind", motor, crossed_ms)
        yield from self._unexcused(
            "was driven away from its stow in high wind", motor, starts[wrong]
        )

    def _unexcused(self, what: str, motor: Motor, times: Floats) -> Iterator[tuple[str, float]]:
        """The first of these wrong moves that was made in high wind, with no excuse."""
        subjects = KNOWING_POSITION, STOWING_FOR_WIND, "creep of " + motor.axis
        times = times[self._due(times, 0)]
        for ms in times[~self._excuses.cover(subjects, times, TRY_AGAIN_MS)][:1]:
            yield what, ms

    def _due(self, times: Floats, travel_ms: Floats | float) -> Mask:
        """From the time that it takes to get there until the hold ends."""
        storms = self._storms
        latest = np.searchsorted(storms, times - travel_ms - self._notice_ms, side="right") - 1
        due: Mask = (latest >= 0) & (times < storms[latest] + self._hold_ms - MEAN_MS)
        return due
