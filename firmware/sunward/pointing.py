"""Shows the strategy what the sensors see, and stands in for one that fails."""

from sunward import strategies
from sunward.compat import borrow, load, seldom
from sunward.faults import describe
from sunward.geometry.mount import Mount
from sunward.tracking import Tracking

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.axis import Axis
    from sunward.faults import Faults
    from sunward.geometry import Target
    from sunward.planner import Planner
    from sunward.sensors.conditions import Conditions
    from sunward.values import Values
    from sunward_hal.board import Files


class Pointing:
    """A strategy that fails is replaced by plain sun tracking until it is configured again."""

    @seldom("start")
    def __init__(
        self, values: "Values", conditions: "Conditions", faults: "Faults", files: "Files"
    ) -> None:
        self.resting = False
        self.mount = Mount(values)
        self.tracking = Tracking(values, self.mount, strategies.Strategy(values, self.mount))
        self.planner: Planner | None = None  # only where a drive is slow
        self._values = values
        self._conditions = conditions
        self._faults = faults
        self._files = files
        self._view = strategies.View()
        self._view_counts = (0, 0)  # of the first axis and the last, at the view's angles

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self._values, self.mount, self._view = values, Mount(values), strategies.View()
        self.planner = None
        try:
            name = values["strategy.name"]
            if borrow("sunward.drive_speed").needs_a_plan(values):
                sky = self._conditions.sky
                self.planner = load("sunward.planner").Planner(
                    values, self.mount, sky, self._faults
                )
            if name == "custom":
                self._use(load("sunward.own_strategy").Strategy(values, self.mount, self._files))
            else:
                self._use(load("sunward.strategies." + name).Strategy(values, self.mount))
            self._faults.set("strategy-error", False)
        except Exception as error:
            self._give_up(error)

    def target(self, axes: "list[Axis]") -> "Target | None":
        """Where to move now, if anywhere. Call by day, with a trusted time and the axes at rest."""
        view, conditions = self._view, self._conditions
        sky = conditions.sky
        assert sky.sun and sky.utc is not None
        counts = (axes[0].position.count, axes[-1].position.count) if axes else (0, 0)
        if counts != self._view_counts or not view.utc:
            self._view_counts, view.angles = counts, [axis.position.angle() for axis in axes]
            view.facing = self.mount.normal(view.angles)
        view.now, view.utc, view.sun = conditions.uptime_s, sky.utc, sky.sun
        view.ghi, view.poa = sky.ghi, sky.poa
        try:
            if conditions.head:
                view.head = conditions.head.look(self.mount, view.now, view.sun, view.angles)
            target = self.tracking.target(view)
            if self.planner:
                target = self.planner.steer(target, view, self.tracking.resting, axes)
        except Exception as error:
            self._give_up(error)
            target = None
        self.resting = self.tracking.resting
        return target

    def _use(self, strategy: strategies.Strategy) -> None:
        values, kind = self._values, Tracking
        if values["rows.ground_cover"] or values["site.horizon_deg"]:
            kind = load("sunward.shade").ShadedTracking
        self.tracking = kind(values, self.mount, strategy)

    def _give_up(self, error: Exception) -> None:
        self._faults.set("strategy-error", True, describe(error))
        self._use(strategies.Strategy(self._values, self.mount))
