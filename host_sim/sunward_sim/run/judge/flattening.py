"""With early flattening, the array must keep near its stow after a gust."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.stow import Stow
from sunward_sim.hardware.wind import GUST_MS, Wind
from sunward_sim.pv import Floats
from sunward_sim.run.judge.allowance import Allowance
from sunward_sim.run.judge.excuses import MOVING, SEEING_WIND, TRACKING, Excuses
from sunward_sim.weather.conditions import Mask

# As the manual promises: degrees from the stow in each stage, and how long a stage is kept.
_STAGES_DEG = (40, 30, 20, 10)
_HOLD_MS = 600000
ALL_STAGES_MS = len(_STAGES_DEG) * _HOLD_MS
_MARGIN_M_S = 0.5  # over a stage's speed, with the anemometer's own margin
_SLACK_DEG = 2.0  # beside what the drives cannot know of their angles
_HOMING_TRAVELS = 4  # there and back, on a motor that is slowed by its load
_SETTLE_MS = 1800000  # after a fault or an order


class Flattening:
    def __init__(
        self,
        values: Mapping[str, Any],
        motors: list[Motor],
        stow: Stow,
        excuses: Excuses,
        allowances: Iterable[Allowance],
    ) -> None:
        self._allowances = list(allowances)
        self._values, self._stow, self._excuses = values, stow, excuses
        # A homing or a hot motor's rest may keep the array steep for this long.
        self._lasting_ms = max((_homing_and_rest_ms(motor, values) for motor in motors), default=0)
        self._gusts_ms = [-np.inf] * len(_STAGES_DEG)  # the latest of each stage
        self._last_right_ms = 0.0
        self._last_snow_ms = -np.inf

    def check(
        self, wind: Wind, margin: float, snowing: Mask, times: Floats, angles: list[Floats]
    ) -> Iterator[tuple[str, float]]:
        """A violation in this block of rows, if there is one, and its time."""
        if not (self._values["wind.flatten_from_m_s"] and margin and self._stow.flat):
            return
        turned_deg = np.sqrt(sum((angles[i] - flat) ** 2 for i, flat in self._stow.flat.items()))
        unsure_deg = np.sqrt(sum(each.at(times)[0] ** 2 for each in self._allowances))
        wrong = turned_deg > self._most_deg(wind, margin, times) + _SLACK_DEG + unsure_deg
        wrong &= ~self._excuses.cover((MOVING, TRACKING, SEEING_WIND), times, _SETTLE_MS)
        snowed_ms = _latest(self._last_snow_ms, times[snowing], times)
        wrong &= times - snowed_ms > 1000 * self._values["snow.hold_s"] + _SETTLE_MS
        right_ms = _latest(self._last_right_ms, times[~wrong], times)
        self._last_snow_ms, self._last_right_ms = snowed_ms[-1], right_ms[-1]
        for ms in times[times - right_ms > self._lasting_ms][:1]:
            yield "the array did not flatten in a rising wind", ms

    def _most_deg(self, wind: Wind, margin: float, times: Floats) -> Floats:
        values = self._values
        first = values["wind.flatten_from_m_s"]
        speeds = np.linspace(first, max(values["wind.gust_m_s"], first), len(_STAGES_DEG) + 1)
        gusts, most_deg = wind.means(wind.times, GUST_MS), np.full(len(times), np.inf)
        for stage, degrees in enumerate(_STAGES_DEG):
            over = wind.times[gusts > margin * speeds[stage] + _MARGIN_M_S]
            latest_ms = _latest(self._gusts_ms[stage], over, times)
            self._gusts_ms[stage] = latest_ms[-1]
            most_deg[times - latest_ms < _HOLD_MS] = values["wind.stow_tilt_deg"] + degrees
        return most_deg


def _homing_and_rest_ms(motor: Motor, values: Mapping[str, Any]) -> float:
    running_ms = _HOMING_TRAVELS * (motor.gearing.high - motor.gearing.low) / motor.rate
    running_ms = max(running_ms, 1000 * values[f"{motor.axis}.max_run_s"])
    return float(running_ms * 100 / values[f"{motor.axis}.duty_percent"])


def _latest(earlier_ms: float, moments: Floats, times: Floats) -> Floats:
    """For each time, the latest of these moments that is not after it."""
    moments = np.maximum.accumulate(np.append(earlier_ms, moments))
    return moments[np.maximum(np.searchsorted(moments, times, side="right") - 1, 0)]
