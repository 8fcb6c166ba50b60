"""The wind, second by second: steady within each minute but for its one 3 s gust."""

from collections.abc import Sequence
from math import inf

import numpy as np

from sunward_sim.hardware import Timer
from sunward_sim.pv import Floats
from sunward_sim.weather.conditions import Conditions, Mask

GUST_MS = 3000
MEAN_MS = 60000


class Wind:
    """Holds the distance that the air has run, which is straight between `times` (in ms).

    `turned` is the part of it that was fast enough to turn an anemometer's cups.
    """

    def __init__(self, timer: Timer, cups_start_m_s: float) -> None:
        self._timer = timer
        self._cups_start_m_s = cups_start_m_s
        self.times: Floats = np.array([-MEAN_MS, 0.0])
        self.runs: Floats = np.zeros(2)
        self.turned: Floats = np.zeros(2)
        self.set(self.times, self.runs)

    def load(
        self, start_ms: int, minutes: Conditions, blasts: Sequence[tuple[int, int, float]]
    ) -> None:
        """The next minutes. A blast is (from, to, speed), and replaces the weather's wind."""
        begins = start_ms + 60000.0 * np.arange(len(minutes))
        gusts = begins + 1000 * minutes.gust_second
        times = np.append(np.column_stack([begins, gusts, gusts + GUST_MS]), begins[-1] + 60000)
        between = np.maximum((60 * minutes.wind_speed - 3 * minutes.gust) / 57, 0)
        speeds = np.column_stack([between, minutes.gust, between]).ravel()
        for first, last, speed in blasts:
            if first < times[-1] and last > times[0]:
                edges = np.union1d(times, np.clip([first, last], times[0], times[-1]))
                speeds = speeds[np.searchsorted(times, edges[:-1], side="right") - 1]
                speeds[(edges[:-1] >= first) & (edges[:-1] < last)] = speed
                times = edges
        runs = self.runs[-1] + np.cumsum(speeds * np.diff(times) / 1000)
        kept = np.searchsorted(self.times, start_ms - MEAN_MS, side="right") - 1
        self.set(np.append(self.times[kept:], times[1:]), np.append(self.runs[kept:], runs))

    def set(self, times: Floats, runs: Floats) -> None:
        speeds = 1000 * np.diff(runs) / np.maximum(np.diff(times), 1)
        turned = np.cumsum(np.diff(runs) * (speeds >= self._cups_start_m_s))
        self.turned = np.interp(times[0], self.times, self.turned) + np.append(0, turned)
        self.times, self.runs = times, runs
        self._times: list[float] = [*times.tolist(), inf, inf, inf]  # `run` looks three ahead
        self._runs: list[float] = self.turned.tolist()
        self._speeds: list[float] = [0.0, *speeds.tolist()]
        self._last = 0

    def speed(self) -> float:
        """In m/s, now."""
        self.run()
        return self._speeds[self._last]

    def run(self) -> float:
        """The metres that the cups have measured so far."""
        ms, times, i = float(self._timer.ms), self._times, self._last
        if times[i + 3] == ms:  # the usual step: a whole minute, which is three entries
            i = self._last = i + 3
            return self._runs[i]
        while times[i] < ms:
            i += 1
        self._last, after = i, self._runs[i]
        if times[i] != ms:
            after -= (after - self._runs[i - 1]) * (times[i] - ms) / (times[i] - times[i - 1])
        return after

    def means(self, ends: Floats, span_ms: float) -> Floats:
        """The mean speed over the span before each time."""
        run = np.interp(ends, self.times, self.runs) - np.interp(
            ends - span_ms, self.times, self.runs
        )
        means: Floats = run * 1000 / span_ms
        return means

    def cups_stood_still(self, ends: Floats, span_ms: float) -> Mask:
        """Throughout the span before each time."""
        before, after = (np.interp(at, self.times, self.turned) for at in (ends - span_ms, ends))
        still: Mask = after == before
        return still

    def gusts(self, over_m_s: float) -> Floats:
        """The start and the end of each gust that an anemometer may put over this speed."""
        ends = self.times[self.means(self.times, GUST_MS) > 0.95 * over_m_s]
        return np.union1d(ends - GUST_MS, ends)

    def moments(self, gust_m_s: float, mean_m_s: float, release: float) -> Floats:
        """When a controller that seldom steps must look, to see what a watchful one would."""
        times = self.times
        margin = 0.95 * release
        gusts = self.means(times, GUST_MS)
        strong = times[gusts > margin * gust_m_s]
        stowing = times[gusts > 0.95 * gust_m_s]
        # A sliding minute can hold two gusts, and cross a level that no whole minute does.
        ends = np.append(times, times[times + MEAN_MS <= times[-1]] + MEAN_MS)
        share = self.means(ends, MEAN_MS) / mean_m_s
        windy = times[share[: len(times)] > margin]
        windy = windy[windy % 60000 == 0]
        near = (abs(share / release - 1.02) < 0.025) | (abs(share - 1.02) < 0.025)
        windy = np.append(windy, ends[near])
        around = (strong, strong - GUST_MS, stowing - 2000, stowing - 1000, windy, windy - MEAN_MS)
        return np.unique(np.concatenate(around))
