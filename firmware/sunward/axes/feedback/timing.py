"""Run time in place of a feedback that cannot be believed."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.feedback import Feedback
    from sunward.axes.position import Position


class Timing:
    """What the distrusted feedback shows may yet be true, so it stays within the range."""

    def __init__(self, distrusted: "Feedback") -> None:
        self.tells_direction = self.erratic = False
        self._distrusted = distrusted
        self._fraction = 0.0

    def raw(self) -> None:
        return None

    def follow(self, position: "Position", direction: int, expected: float) -> int:
        before = position.count
        self._distrusted.follow(position, direction, expected)
        seen = position.count - before
        position.shift(-seen)
        self._fraction += expected
        pulses = int(self._fraction)
        self._fraction -= pulses
        position.add_timed_travel(pulses * direction, seen)
        return pulses

    def watch(self, position: "Position", ms: int, windy: bool) -> bool:
        return self._distrusted.watch(position, ms, windy)
