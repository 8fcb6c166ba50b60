"""The pulses that a hardware counter has gained, across its wrap."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_hal.board import Counter

_COUNT_MASK = const(0x3FFFFFFF)
_HALF_RANGE = const(0x20000000)


class Pulses:
    @seldom("start")
    def __init__(self, counter: "Counter") -> None:
        self._read_count = counter.value
        self._last_count = counter.value()

    def take(self) -> int:
        """Since the last call. An encoder's may be negative."""
        count, before = self._read_count(), self._last_count
        if count == before:
            return 0
        self._last_count = count
        return ((count - before + _HALF_RANGE) & _COUNT_MASK) - _HALF_RANGE
