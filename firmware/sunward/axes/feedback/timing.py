"""Run time in place of a feedback that cannot be believed."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.feedback import Feedback
    from sunward.axes.position import Position

_PULSES_OF_LIFE = const(3)  # with one channel of two dead, the count only rocks by one


class Timing:
    """What the distrusted feedback shows may yet be true, so it stays within the range."""

    def __init__(self, distrusted: "Feedback") -> None:
        self.tells_direction = self.erratic = False
        self._distrusted = distrusted
        self._fraction = 0.0
        self._seen = 0  # in this burst, until that shows life

    def begin_burst(self) -> None:
        self._seen = 0

    def showed_life(self) -> bool:
        """Whether the feedback counted in this burst."""
        return abs(self._seen) >= _PULSES_OF_LIFE

    def raw(self) -> None:
        return None

    def follow(self, position: "Position", direction: int, expected: float) -> int:
        before = position.count
        self._distrusted.follow(position, direction, expected)
        seen = position.count - before
        if abs(self._seen) < _PULSES_OF_LIFE:
            self._seen += seen
        self._fraction += expected
        pulses = int(self._fraction)
        self._fraction -= pulses
        position.shift(-seen)
        position.add_timed_travel(pulses * direction, seen)
        return pulses

    def watch(self, position: "Position", ms: int, windy: bool) -> bool:
        return self._distrusted.watch(position, ms, windy)
