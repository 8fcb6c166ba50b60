"""No feedback at all: the position follows from how long the motor has run."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.position import Position
    from sunward.drivers.pins import Pins
    from sunward.values import Values

_SPEED_ERROR = 0.15  # what the cold, the load and a battery's charge may do to a timed speed


class Feedback:
    def __init__(self, axis: str, pins: "Pins", values: "Values") -> None:
        self.tells_direction = self.erratic = False
        self._fraction = 0.0

    def raw(self) -> None:
        return None

    def follow(self, position: "Position", direction: int, expected: float) -> int:
        self._fraction += expected
        pulses = int(self._fraction)
        self._fraction -= pulses
        position.shift(pulses * direction)
        error = round(pulses * _SPEED_ERROR)
        position.widen(error, error)
        return pulses

    def watch(self, position: "Position", ms: int, windy: bool) -> bool:
        return False
