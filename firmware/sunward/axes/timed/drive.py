"""A motor with no feedback through one leg. Only a switch or its current can end that early."""

from sunward.axes import DONE, OVER_CURRENT, Leg
from sunward.axes.drive import Drive
from sunward.axes.timed.pace import TimedPace
from sunward.axes.timed.position import TimedPosition
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.wiring import AxisParts
    from sunward.geometry.linkage import Linkage
    from sunward.values import Values

NO_CURRENT = "no-current"  # a leg's end, and a fault's name

_INRUSH_MS = const(100)
_IDLE_SHARE = 0.04  # of the current limit; any less, and the motor's circuit is open
_STORM_SHARE = 1.35  # of the limit: a motor that labours toward its stow may take this much


class TimedDrive(Drive):
    position: TimedPosition

    def __init__(self, parts: "AxisParts", values: "Values", linkage: "Linkage") -> None:
        super().__init__(parts, values, linkage)
        self.position = TimedPosition(linkage)
        self.settings = values
        self._storm = False
        self._running_at = 0  # the count when the current was last that of a running motor

    def configure(self, values: "Values", linkage: "Linkage") -> None:
        super().configure(values, linkage)
        self.settings, self.pace = values, TimedPace(values, self.parts.name)

    def expect_storm(self, storm: bool) -> None:
        self._storm = storm

    def start(self, leg: Leg) -> int:
        self._running_at = self.position.count
        return super().start(leg)

    def step(self, leg: Leg, ms: int) -> int:
        self._expected_pace = self.pace.expected(leg.direction)  # the wind changes during a run
        return super().step(leg, ms)

    def _check_current(self, leg: Leg) -> str:
        current, position = self.parts.current, self.position
        amps = current.amps() if current and current.sound else None
        if not current or amps is None or self.ramp.held_ms < _INRUSH_MS:
            return DONE
        share = abs(amps) / current.limit_a
        if _IDLE_SHARE < share < (_STORM_SHARE if self._storm else 1):
            self._running_at = position.count
            return DONE
        position.shift(self._running_at - position.count)  # it has stood for some of that time
        return OVER_CURRENT if share > _IDLE_SHARE else NO_CURRENT
