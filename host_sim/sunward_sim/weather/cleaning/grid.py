"""Lay rows on a regular grid of whole minutes."""

import math

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.weather.calendar import YEAR_S, iso
from sunward_sim.weather.cleaning.timeline import Timeline
from sunward_sim.weather.conditions import Floats, Mask
from sunward_sim.weather.reading.files import MAX_ROWS

_BRIDGE_S, _BRIDGE_ROWS = 900, 3
_SPARSE_STEPS = 2_000_000  # beyond this, a small file must not take the memory of a large one


class Grid:
    def __init__(self, line: Timeline, shift_s: float) -> None:
        middles = line.labels + shift_s
        self.step_s = min(math.ceil(line.step_s / 60) * 60, 3600)
        edge = middles[0] - line.step_s / 2
        if self.step_s == line.step_s:
            # The first row may be off the beat that the others keep.
            late = (middles - middles[0] + self.step_s / 2) % self.step_s - self.step_s / 2
            edge += float(np.median(late))
        else:
            edge = math.floor(edge / 60 + 0.5) * 60
        self.start = math.floor(edge / 60 + 0.5) * 60
        self.sun_shift_s = float(edge - self.start)
        self._index = np.maximum((middles - edge) // self.step_s, 0).astype(np.int64)
        self.count = int(self._index[-1]) + 1
        if line.typical:
            self.count = YEAR_S // self.step_s
            self._index %= self.count
        if self.count > MAX_ROWS:
            raise InputError(
                f"from {iso(middles[0])} to {iso(middles[-1])} is over the limit of "
                f"{MAX_ROWS:,} steps; split it"
            )
        if self.count > max(_SPARSE_STEPS, 20 * len(middles)):
            gap = int(np.argmax(np.diff(middles)))
            raise InputError(
                f"it is nearly all gaps, the longest from {iso(middles[gap])} to "
                f"{iso(middles[gap + 1])}; correct its dates, or split it there"
            )
        self.filled: Mask = np.bincount(self._index, minlength=self.count) > 0
        self._row_for_step = np.array_equal(self._index, np.arange(self.count))
        self._bridge = max(_BRIDGE_S, _BRIDGE_ROWS * line.longest_step_s) / self.step_s

    def times(self) -> Floats:
        first = self.start + self.step_s / 2 + self.sun_shift_s
        times: Floats = first + np.arange(self.count, dtype=float) * self.step_s
        return times

    def total(self, values: Floats) -> Floats:
        """The sum of each step's values; 0 where it has none."""
        known = np.isfinite(values)
        return np.bincount(self._index[known], values[known], self.count).astype(float)

    def mean(self, values: Floats) -> Floats:
        """The mean of each step's values; NaN where it has none."""
        if self._row_for_step:
            return values.copy()
        counts = np.bincount(self._index[np.isfinite(values)], minlength=self.count)
        return np.where(counts > 0, self.total(values) / np.maximum(counts, 1), np.nan)

    def highest(self, values: Floats) -> Floats:
        top = np.full(self.count, np.nan)
        np.fmax.at(top, self._index, values)
        return top

    def short_gaps(self, missing: Mask) -> Mask:
        """The missing steps that are near enough to known ones to be bridged."""
        run = np.cumsum(~missing)
        short: Mask = missing & (np.bincount(run, missing)[run] <= self._bridge)
        return short


def joined(values: Floats) -> Floats:
    """Straight lines across NaN."""
    missing = np.isnan(values)
    if missing.any():
        known = np.flatnonzero(~missing)
        values[missing] = np.interp(np.flatnonzero(missing), known, values[known])
    return values
