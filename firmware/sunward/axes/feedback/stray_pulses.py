"""Tell a slow contact's false pulses by their rhythm.

A false pulse splits one interval into two that add up to the usual one. It has been counted by
the time that shows, so the true pulse that follows is left out in its place.

That fails where false pulses crowd together, and their rate alone can pass for a quicker motor.
So the share of short intervals is watched as well.
"""

from sunward.compat import const

_INTERVALS_KEPT = const(7)
_FEWEST_INTERVALS = const(3)
_LONGEST_SPLIT = 1.4  # of the usual interval; two true ones make 2
_SHORT_INTERVAL = 0.5  # of a long one; each false pulse makes one such
_SHARE_WEIGHT = 0.01  # of each interval, in the running share of short ones
_SUSPECT_SHARE = 0.1  # no run of bad luck takes a few percent of false pulses this far
_TOO_MANY_SHARE = 0.17


class StrayPulses:
    """Intervals are in expected pulses, so that a ramp does not stretch them."""

    def __init__(self) -> None:
        self._intervals: list[float] = []
        self._direction = 0
        self._since = 0.0  # the last pulse
        self._before: float | None = None  # the interval that it ended, if that may be a part
        self._in_rhythm = False  # a pulse has come since the motor reversed or coasted over one
        self._short_share = 0.0

    def suspect(self) -> bool:
        return self._short_share > _SUSPECT_SHARE

    def overwhelmed(self) -> bool:
        """True once, so that a later try can show whether the noise has passed."""
        if self._short_share <= _TOO_MANY_SHARE:
            return False
        self._short_share = _SUSPECT_SHARE
        return True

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
        ranked, before, split = sorted(self._intervals), self._before, False
        self._intervals = self._intervals[1 - _INTERVALS_KEPT :] + [interval]
        if len(ranked) >= _FEWEST_INTERVALS:
            usual, long = ranked[len(ranked) // 2], ranked[-2]  # the longest may hold a stall
            split = before is not None and before + interval < _LONGEST_SPLIT * usual
            short = interval < _SHORT_INTERVAL * long
            self._short_share += (short - self._short_share) * _SHARE_WEIGHT
        self._before = None if split else interval
        return not split
