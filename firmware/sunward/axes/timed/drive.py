"""A motor with no feedback through one leg. Only a switch or its current can end that early."""

from sunward.axes import Leg
from sunward.axes.drive import Drive
from sunward.axes.timed.guards import TimedGuards
from sunward.axes.timed.pace import TimedPace
from sunward.axes.timed.position import TimedPosition

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.wiring import AxisParts
    from sunward.geometry.linkage import Linkage
    from sunward.values import Values


class TimedDrive(Drive):
    position: TimedPosition

    def __init__(self, parts: "AxisParts", values: "Values", linkage: "Linkage") -> None:
        super().__init__(parts, values, linkage)
        self.position = TimedPosition(linkage)
        self.settings = values
        self._guards = TimedGuards(parts)
        self.guards = self._guards if parts.guarded else None

    def configure(self, values: "Values", linkage: "Linkage") -> None:
        super().configure(values, linkage)
        self.settings, self.pace = values, TimedPace(values, self.parts.name)

    def expect_storm(self, storm: bool) -> None:
        self._guards.expect_storm(storm)

    def step(self, leg: Leg, ms: int) -> int:
        self._expected_pace = self.pace.expected(leg.direction)  # the wind changes during a run
        return super().step(leg, ms)
