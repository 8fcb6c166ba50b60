"""What an owner can tell the tracker to do, by the console or any other way."""

from sunward import reasons as why
from sunward.axes import KNOWN
from sunward.compat import seldom
from sunward.geometry import poses
from sunward.supervisor import rank

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.controller import Controller
    from sunward.geometry import Target

STOWS = ("wind", "snow", "hail", "cleaning")
_REASONS = {"": 0, "wind": why.WIND, "snow": why.SNOW, "hail": why.HAIL}
_ABOVE_OWNER = why.HALTED | why.FAULT | why.WIND | why.HAIL | why.SNOW | why.LOW_BATTERY
_JOG_LIMIT_DEG = 20


class Refused(ValueError):
    """An order that cannot be followed. The message says why."""


class Orders:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._state = controller.state
        self._derive()

    def halt(self, by: str = "") -> None:
        """Stop everything, even a stow, until `auto`."""
        for axis in self._controller.axes:
            axis.go(None, False)
        if not self._state.values["halted"]:
            self._give("halted", True, "halt " + by)

    @seldom("orders")
    def auto(self) -> None:
        """End a halt, manual control or an ordered stow. It does not end a wind hold."""
        if self._controller.estop_open():
            raise Refused("the emergency stop is open")
        self._state.put("halted", False)
        self._state.put("commissioned", True)
        self._controller.supervisor.ordered = None
        self._give("order", "", "auto")

    @seldom("orders")
    def stow(self, kind: str) -> None:
        if kind not in STOWS:
            raise Refused("stow takes one of " + ", ".join(STOWS))
        if not self._state.values["commissioned"]:
            raise Refused("the position is not known; type home first")
        self._require_free(_ABOVE_OWNER if kind == "cleaning" else why.HALTED, why.HALTED)
        supervisor = self._controller.supervisor
        supervisor.ordered = None
        if kind == "cleaning":
            tilt = self._controller.values["cleaning.tilt_deg"]
            supervisor.ordered = poses.tilted(supervisor.mount, supervisor.angles(), tilt)
        self._give("order", kind, "stow " + kind)

    @seldom("orders")
    def goto(self, target: "Target") -> None:
        """Take manual control and head for these axis angles."""
        self._require_free(_ABOVE_OWNER)
        if not self._state.values["commissioned"]:
            raise Refused("the position is not known; type home first")
        supervisor = self._controller.supervisor
        limits = supervisor.mount.limits
        if not 1 <= len(target) <= len(limits):
            raise Refused("this mount has %d axes" % len(limits))
        angles = list(target) + [None] * (len(limits) - len(target))
        for index, (low, high) in enumerate(limits):
            angle = angles[index]
            if angle is not None and not low <= angle <= high:
                if index == 0 and supervisor.mount.upright and abs(angle) <= 360:
                    angle = angles[0] = low + (angle - low) % 360  # a bearing
                if not low <= angle <= high:
                    raise Refused("axis%d goes from %g to %g deg" % (index + 1, low, high))
        supervisor.ordered = angles
        self._give("order", "manual", "goto " + " ".join(map(_shown, angles)))

    @seldom("orders")
    def jog(self, index: int, degrees: float) -> None:
        """Move one axis by a few degrees. This works before the first homing too."""
        controller = self._controller
        if not 0 <= index < len(controller.axes):
            raise Refused("this mount has %d axes" % len(controller.axes))
        if not 0 < abs(degrees) <= _JOG_LIMIT_DEG:
            raise Refused("a jog is up to %d deg either way" % _JOG_LIMIT_DEG)
        self._require_free(_ABOVE_OWNER)
        axis = controller.axes[index]
        if not self._state.values["commissioned"]:
            axis.jog(degrees)
            controller.motion.busy = True
            return
        if axis.trust != KNOWN:
            raise Refused("the position is not known; wait for homing to end")
        supervisor = controller.supervisor
        target = list(supervisor.ordered or [None] * len(controller.axes))
        low, high = supervisor.mount.limits[index]
        target[index] = min(max(supervisor.angles()[index] + degrees, low), high)
        self.goto(target)

    @seldom("orders")
    def home(self) -> None:
        self._require_free(_ABOVE_OWNER)
        for axis in self._controller.axes:
            axis.homing = True
        self._controller.supervisor.owner_homing = True
        self._controller.supervisor.ordered = None
        order = self._state.values["order"]
        if not self._state.values["commissioned"] or order == "cleaning":
            order = "manual"
        self._state.put("commissioned", True)
        self._give("order", order, "home")

    @seldom("orders")
    def _require_free(self, blocking: int, ordered: int = -1) -> None:
        """`ordered` masks the owner's own reasons, since one stow may replace another."""
        controller = self._controller
        reasons = (controller.sensed | self.reasons & ordered) & self.allowed
        if controller.motion.faulted():
            reasons |= why.FAULT
        if reasons & blocking:
            state, reason = rank(reasons & blocking)[:2]
            advice = "it overrides manual control"
            if reason == why.FAULT:
                advice = "see status, then type clear"
            elif not reason & controller.sensed:
                advice = "type auto first"
            raise Refused("the state is %s; %s" % (state, advice))

    def _give(self, name: str, value: object, words: str) -> None:
        self._state.put(name, value)
        if "remote" in self._state.values:  # a link claims its own orders afterwards
            self._state.put("remote", False)
        self._derive()
        self._controller.log.add("order", words)
        self._controller.decide()

    def _derive(self) -> None:
        values = self._state.values
        self.reasons = _REASONS.get(values["order"], why.MANUAL)
        self.allowed = -1
        if values["halted"]:
            self.reasons |= why.HALTED
        if not values["commissioned"]:  # the wiring is unproven, and hands may be in the frame
            self.reasons |= why.MANUAL
            self.allowed = why.HALTED | why.MANUAL


def _shown(angle: "float | None") -> str:
    return "-" if angle is None else "%.2f" % angle
