"""With no feedback, the current is all that shows a motor to be running."""

from sunward.axes import DONE, OVER_CURRENT
from sunward.axes.guards import INRUSH_MS, Guards

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Leg
    from sunward.axes.position import Position
    from sunward.axes.wiring import AxisParts

NO_CURRENT = "no-current"  # a leg's end, and a fault's name

_IDLE_SHARE = 0.04  # of the current limit; any less, and the motor's circuit is open
_STORM_SHARE = 1.35  # of the limit: a motor that labours toward its stow may take this much


class TimedGuards(Guards):
    def __init__(self, parts: "AxisParts") -> None:
        super().__init__(parts)
        self._most_share = 1.0
        self._running_at = 0  # the count when the current was last that of a running motor

    def expect_storm(self, storm: bool) -> None:
        self._most_share = _STORM_SHARE if storm else 1.0

    def begin(self, position: "Position") -> None:
        super().begin(position)
        self._running_at = position.count

    def check_current(self, leg: "Leg", position: "Position", held_ms: int) -> str:
        current = self.parts.current
        amps = current.amps() if current and current.sound else None
        if not current or amps is None or held_ms < INRUSH_MS:
            return DONE
        share = abs(amps) / current.limit_a
        if _IDLE_SHARE < share < self._most_share:
            self._running_at = position.count
            return DONE
        position.shift(self._running_at - position.count)  # it has stood for some of that time
        return OVER_CURRENT if share > _IDLE_SHARE else NO_CURRENT
