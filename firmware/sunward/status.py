"""What a link may know of the tracker, as plain values."""

from sunward.compat import borrow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.controller import Controller
    from sunward.geometry import Target
    from sunward.geometry.mount import Mount
    from sunward.values import Values


class Status:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller

    def summary(self) -> "dict[str, Any]":
        """As `status json` shows it."""
        found: dict[str, Any] = borrow("sunward.summary").summary(self._controller)
        return found

    def readings(self) -> "list[tuple[str, float | bool | None]]":
        """Each fitted sensor's name, ending in its unit, and its value; None if it has failed."""
        return list(borrow("sunward.summary").readings(self._controller))

    def settings(self) -> "Values":
        """After a change this is another object."""
        return self._controller.settings.values

    def stored(self, name: str, default: object) -> "Any":
        """What a link has had stored with `Orders.store`, or a key of the state record."""
        return self._controller.state.values.setdefault(name, default)

    def state(self) -> str:
        return self._controller.plan.state

    def order(self) -> str:
        """The order in force: manual, a kind of stow, or empty."""
        return self._controller.plan.requests.order

    def stows(self) -> "tuple[tuple[str, str, int], ...]":
        """Each request's kind, its source, and the seconds that it has left; 0 if it has no end."""
        stows = self._controller.plan.requests.stows
        return stows.rows if stows else ()

    def ordered_target(self) -> "Target | None":
        return self._controller.plan.requests.target

    def under_manual_control(self) -> bool:
        """Even if a stow comes first for now."""
        return self._controller.plan.requests.manual

    def cleaning_was_cancelled(self) -> bool:
        """Whether the array stays where something else has left it, in spite of that stow."""
        requests = self._controller.plan.requests
        return requests.order in ("manual", "cleaning") and not requests.heads_for_cleaning

    def takes_remote_orders(self) -> bool:
        requests = self._controller.plan.requests
        return requests.commissioned and not requests.halted

    def stow_under_way(self) -> bool:
        axes = self._controller.motion.axes
        return self._controller.plan.stowing and bool([axis for axis in axes if axis.working()])

    def motors_busy(self) -> bool:
        return self._controller.motion.busy

    def calibrating(self) -> bool:
        return bool(self._controller.motion.calibration)

    def calibration(self) -> "list[str]":
        """The console lines of the one that runs, or of the last."""
        running, outcome = self._controller.motion.calibration, self._controller.calibration_outcome
        return running.lines() if running else (outcome or "idle").split("\n")

    def mount(self) -> "Mount":
        return self._controller.pointing.mount

    def axes(self) -> "list[tuple[float, float, bool, bool]]":
        """Each one's best guess of its angle, its target, and whether it is unknown and faulted."""
        found, controller = [], self._controller
        for axis, recovery in zip(controller.motion.axes, controller.plan.recoveries):
            angle, target = axis.position.angle(), axis.task.angle
            unknown = axis.position.trust() == "unknown"
            found.append(
                (angle, angle if target is None else target, unknown, bool(recovery.fault))
            )
        return found

    def uptime_s(self) -> int:
        return self._controller.clock.uptime_s

    def utc(self) -> "int | None":
        return self._controller.clock.utc()

    def time_source(self) -> str:
        return self._controller.clock.source

    def wind_hold(self) -> "tuple[int, int] | None":
        """The milliseconds that a running hold has counted down, and those that are left."""
        hold = self._controller.wind.hold
        return (hold.calm_ms, hold.hold_ms - hold.calm_ms) if hold.holding else None

    def gust_m_s(self) -> "float | None":
        """The higher of the 3 s mean and the last reading; None without a sound anemometer."""
        wind = self._controller.wind
        return wind.now_m_s if wind.anemometer and not wind.anemometer.failure else None

    def mean_gust_m_s(self) -> float:
        """The 3 s mean, to which the limit applies; 0 without a sound anemometer."""
        anemometer = self._controller.wind.anemometer
        return anemometer.gust_m_s if anemometer and not anemometer.failure else 0.0

    def wind_near_limit(self) -> bool:
        return self._controller.wind.near_limit
