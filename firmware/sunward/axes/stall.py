"""A powered motor must keep gaining, however slowly. It is cut within half a second if not.

Where pulses are too few to show that so soon, every wait is longer in proportion.
"""

from sunward.axes import DONE, MOTOR_REVERSED, STALL
from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry.linkage import Linkage

SLOW_PULSES_PER_S = const(16)  # below this, each pulse is looked at by itself
_LOOKS_PER_PULSE = const(4)
_FEWEST_PULSES_PER_S = const(8)  # for the waits below to hold as they are
_CUT_WITHIN_MS = const(480)
_LONGEST_POLL_MS = const(240)
# It may show nothing for the time that this many pulses should take, within these bounds.
_PATIENCE_PULSES = const(8)
_LEAST_PATIENCE_MS = const(200)
_MOST_PATIENCE_MS = const(430)
_SPIN_UP_MS = const(150)  # more, from a start, at least
_MOST_AT_START_MS = const(450)
_PART_POWER_POLL_MS = const(100)  # so that full power can still be tried before it is cut
_JITTER_PULSES = const(2)
_LEAST_SHARE = 0.02  # of the expected pulses


def longer_waits(linkage: "Linkage") -> float:
    return max(_FEWEST_PULSES_PER_S / linkage.pulses_per_s, 1)


class StallWatch:
    @seldom("setup")
    def __init__(self, linkage: "Linkage") -> None:
        patience_ms = int(1000 * _PATIENCE_PULSES / linkage.pulses_per_s)
        running_ms = min(max(patience_ms, _LEAST_PATIENCE_MS), _MOST_PATIENCE_MS)
        stretch = longer_waits(linkage)
        self._cut_within_ms = int(stretch * _CUT_WITHIN_MS)
        spin_up_ms = max(_SPIN_UP_MS, linkage.lag_ms)
        self.start_ms = int(stretch * min(running_ms + spin_up_ms, _MOST_AT_START_MS))
        # The longest time between two checks.
        self.full_poll_ms = min(_CUT_WITHIN_MS - running_ms, _LONGEST_POLL_MS)
        if linkage.pulses_per_s < SLOW_PULSES_PER_S:
            self.full_poll_ms = int(1000 / linkage.pulses_per_s / _LOOKS_PER_PULSE)
        self.part_poll_ms = min(self.full_poll_ms, _PART_POWER_POLL_MS)
        self.idle_ms = 0  # since it last gained
        self.patience_ms = 0  # how long that may last
        self._backward_pulses = linkage.coast + _JITTER_PULSES
        self._expected = 0.0  # since it last gained
        self._seen = 0

    def begin(self) -> None:
        self.idle_ms, self._expected, self._seen = 0, 0.0, 0
        self.patience_ms = self.start_ms

    def missing(self) -> int:
        """How far it went uncounted, if it was the feedback that stopped."""
        return int(self._expected) - self._seen

    def check(self, seen: int, expected: float, ms: int, full_power: bool) -> str:
        self._expected += expected
        self._seen += seen
        if self._seen > _LEAST_SHARE * self._expected:
            self.idle_ms, self._expected, self._seen = 0, 0.0, 0
            poll_ms = self.full_poll_ms if full_power else self.part_poll_ms
            self.patience_ms = self._cut_within_ms - poll_ms
            return DONE
        self.idle_ms += ms
        if seen < 0 and full_power and self._seen < -self._backward_pulses:
            return MOTOR_REVERSED
        return STALL if self.idle_ms >= self.patience_ms else DONE
