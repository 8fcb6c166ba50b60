"""Two Hall channels, which count up one way and down the other."""

from sunward.compat import seldom
from sunward.drivers.counter import Pulses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.position import Position
    from sunward.drivers.pins import Pins
    from sunward.values import Values

_FILTER_US = 5


class Feedback:
    def __init__(self, axis: str, pins: "Pins", values: "Values") -> None:
        self.tells_direction, self.erratic = True, False
        a, b = pins.numbers[axis + "_hall_a"], pins.numbers[axis + "_hall_b"]
        self.raw = Pulses(pins.board.encoder(a, b, _FILTER_US)).take
        self._strayed_pulses = 0  # since the last run

    @seldom("channels")
    def swap_channels(self) -> None:
        take = self.raw
        self.raw = lambda: -take()

    def follow(self, position: "Position", direction: int, expected: float) -> int:
        pulses = self.raw()
        position.shift(pulses)
        self._strayed_pulses = 0
        return pulses * direction

    def watch(self, position: "Position", ms: int, windy: bool) -> bool:
        pulses = self.raw()
        if not pulses:
            if abs(self._strayed_pulses) > position.linkage.play:  # that creep has been reported
                self._strayed_pulses = 0
            return False
        position.shift(pulses)
        position.settle()
        self._strayed_pulses += pulses
        return bool(abs(self._strayed_pulses) > position.linkage.play)
