"""The one owner of the target: the first reason that holds decides the state and the pose."""

from sunward import reasons as why
from sunward.axes import KNOWN
from sunward.compat import load, seldom
from sunward.geometry import poses
from sunward.geometry.mount import Mount
from sunward.tracking import Tracking

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.motion import Motion
    from sunward.conditions import Conditions
    from sunward.faults import Faults
    from sunward.geometry import Target
    from sunward.settings.tables import Values

# The state, the reason for it, where the array goes, and whether that is a stow. A stow ignores
# the duty cycle, and cancels a manual target.
PRIORITIES = (
    ("halted", why.HALTED, "stay", False),
    ("fault", why.FAULT, "flat", True),
    ("wind", why.WIND, "flat", True),
    ("hail", why.HAIL, "steep side", True),
    ("snow", why.SNOW, "steepest", True),
    ("low_battery", why.LOW_BATTERY, "flat", True),
    ("homing", why.HOMING, "home", False),
    ("manual", why.MANUAL, "as ordered", False),
    ("no_clock", why.NO_CLOCK, "flat", False),
    ("night", why.NIGHT, "night.tilt_deg", False),
    ("rain", why.RAIN, "rain.tilt_deg", False),
    ("low_radiation", why.LOW_RADIATION, "strategy", False),
    ("tracking", 0, "strategy", False),
)


def rank(reasons: int) -> "tuple[str, int, str, bool]":
    """The row of the first reason that holds."""
    for row in PRIORITIES:
        if reasons & row[1]:
            break
    return row


class Supervisor:
    @seldom("setup")
    def __init__(self, motion: "Motion", conditions: "Conditions", faults: "Faults") -> None:
        self.state = ""
        self.stowing = False
        self.ordered: Target | None = None  # the manual target, until it is reached or cancelled
        self.owner_homing = False
        self._motion = motion
        self._conditions = conditions
        self._faults = faults
        self._reasons = -1
        self._own = self._resting = 0
        self._again = self._moved = True

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self._values = values
        self.mount = Mount(values)
        kind = Tracking
        if values["rows.ground_cover"] or values["site.horizon_deg"]:
            kind = load("sunward.shade").ShadedTracking
        self.tracking = kind(values, self.mount, self._faults)
        self.look_again()

    def look_again(self) -> None:
        """Something has changed that the reasons alone do not show."""
        self._again = self._moved = True

    def angles(self) -> "list[float]":
        for axis in self._motion.axes:
            axis.follow()
        return [axis.angle for axis in self._motion.axes]

    def step(self, reasons: int, allowed: int, fresh: bool) -> None:
        """`allowed` masks the reasons that may act; `fresh` says the conditions are new."""
        if self._again:
            axes = self._motion.axes
            self._own = why.FAULT if self._motion.faulted() else 0
            if [axis for axis in axes if axis.homing or axis.trust != KNOWN]:
                self._own |= why.HOMING
        reasons = (reasons | self._own) & allowed
        target = None
        if not reasons:
            if self._motion.busy:
                self._moved = True
            elif fresh:
                target = self._track()
            reasons = self._resting
        if reasons != self._reasons or self._again:
            self._reasons = reasons
            self._enter(reasons, allowed)
        if target:
            self._go(target, False)

    def _track(self) -> "Target | None":
        if self._moved:
            self._moved = False
            self.tracking.stand_at([axis.angle for axis in self._motion.axes])
        target = self.tracking.target(self._conditions)
        self._resting = why.LOW_RADIATION if self.tracking.strategy.resting else 0
        return target

    def _enter(self, reasons: int, allowed: int) -> None:
        state, _, pose, stowing = rank(reasons)
        if state == self.state and not self._again:
            return
        changed, self._again, self._moved = state != self.state, False, True
        if changed:
            self.state, self.stowing = state, stowing
            self._faults.log.add("state", state)
        axes = self._motion.axes
        if stowing or state == "halted":
            self.ordered = None
            self.owner_homing = False
            for axis in axes:
                axis.homing = False
            self._again = bool(self._own & why.HOMING) and changed  # to drop that reason
        if pose == "home":
            for axis in axes:
                if axis.homing or axis.trust != KNOWN:
                    axis.home(self.owner_homing)
                else:
                    axis.go(None, False)
            self._motion.busy = True
            return
        self.owner_homing = False
        if not allowed & why.WIND:  # not commissioned: only a jog moves it
            pose = "stay"
        if changed or pose not in ("stay", "strategy"):
            self._go(self._pose(pose) or [None] * len(axes), stowing)

    def _pose(self, pose: str) -> "Target | None":
        if pose in ("stay", "strategy"):
            return None
        if pose == "as ordered":
            return self.ordered
        if pose.startswith("steep"):
            return poses.steep(self.mount, self.angles(), pose == "steepest")
        return poses.tilted(self.mount, self.angles(), 0 if pose == "flat" else self._values[pose])

    def _go(self, target: "Target", urgent: bool) -> None:
        self._moved = self._motion.busy = True
        for axis, angle in zip(self._motion.axes, target):
            axis.go(angle, urgent)
