"""Tell a slow contact's false pulses by their rhythm.

A false pulse splits one interval into two that add up to the usual one. It has been counted by
the time that shows, so the true pulse that follows is left out in its place.
"""

from sunward.compat import const

_INTERVALS_KEPT = const(7)
_FEWEST_INTERVALS = const(3)
_LONGEST_SPLIT = 1.4  # of the usual interval; two true ones make 2


class StrayPulses:
    """Intervals are in expected pulses, so that a ramp does not stretch them."""

    def __init__(self) -> None:
        self._intervals: list[float] = []
        self._direction = 0
        self._since = 0.0  # the last pulse
        self._before: float | None = None  # the interval that it ended, if that may be a part
        self._in_rhythm = False  # a pulse has come since the motor reversed or coasted over one

    def sift(self, pulses: int, direction: int, expected: float) -> int:
        """How many of these pulses to count."""
        if direction != self._direction or (pulses and not expected):
            self._direction, self._in_rhythm, self._before = direction, False, None
        self._since += expected
        if not (pulses and expected):
            return pulses
        since, self._since = self._since, 0.0
        if not self._in_rhythm:
            self._in_rhythm = True
            return pulses
        # Several at one look may only mean that the look was late.
        return sum([self._counts(since / pulses) for _ in range(pulses)])

    def _counts(self, interval: float) -> bool:
        intervals, before = self._intervals, self._before
        usual = sorted(intervals)[len(intervals) // 2] if len(intervals) >= _FEWEST_INTERVALS else 0
        self._intervals = intervals[1 - _INTERVALS_KEPT :] + [interval]
        split = before is not None and before + interval < _LONGEST_SPLIT * usual
        self._before = None if split else interval
        return not split
