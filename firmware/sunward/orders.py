"""What an owner or a link can tell the tracker to do."""

from sunward.compat import borrow, const, seldom
from sunward.protection.priorities import FAULT, HALTED, rank
from sunward.protection.priorities import STOWS as STOW_REASONS
from sunward.storage.state import State
from sunward.storage.store import Store
from sunward.vocabulary import CONSOLE, EXACT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.controller import Controller
    from sunward.faults import Faults
    from sunward.geometry import Target
    from sunward.protection.requests import Requests
    from sunward.protection.stows import Stows
    from sunward.sightings.marking import Alignment
    from sunward.tuning import Tuning
    from sunward_hal.board import Files

STOWS = ("wind", "snow", "hail", "cleaning")
PROTECTIVE_STOWS = ("wind", "snow", "hail")
LONGEST_STOW_S = 604800  # a week; a longer one is given without a time
_OUTRANKS_OWNER = HALTED | STOW_REASONS
_JOG_LIMIT_DEG = const(20)
_NOT_HOMED = "the position is not known; type home first"
_CLEARED_BY_OWNER = ("storage-damaged", "safe-mode")  # and every part's "-error"


class Refused(ValueError):
    """An order that cannot be followed. The message says why."""


class Orders:
    """An order's `source` is "console", "buttons", or a link's name."""

    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._requests = controller.plan.requests

    def wind_alarm(self, seconds: "int | None", source: str) -> None:
        """Start or lengthen the wind hold, up to its full length. Never shorten it."""
        controller = self._controller
        wind = controller.wind
        was_holding = wind.hold.holding
        wind.alarm(wind.hold.hold_ms if seconds is None else 1000 * seconds, source)
        if not was_holding:
            controller.decide()

    def hear_station(self, speed_m_s: "float | None") -> None:
        """A weather station's fresh reading, or None for nonsense. It never replaces a sensor."""
        if self._controller.settings.values["wind.sensor"] == "mqtt":
            station: Any = self._controller.wind.anemometer
            station.hear(speed_m_s)

    def set_unguarded(self, fault: str, holds: bool, details: str) -> None:
        """Stow as for a storm, for as long as this fault of a link holds."""
        self._controller.set_unguarded(fault, holds, details)

    def store(self, name: str, value: object, at_once: bool) -> None:
        """Keep a link's own fact across resets."""
        state = self._controller.state
        state.put(name, value)
        if at_once:
            state.saved()

    @seldom("orders")
    def auto(self, source: str = CONSOLE, starts: bool = False) -> None:
        """End manual control and this source's stows. It never ends a wind hold.

        The console's also ends the stows of every other source. It `starts` a halted or new
        tracker, which a link may do only for an owner who is there.
        """
        requests, estop = self._requests, self._controller.estop
        if estop and estop.is_open():
            raise Refused("the emergency stop is open")
        if starts or source == CONSOLE:
            self._require_calibrated()
            requests.commission()
        requests.hold(None if source == CONSOLE else _stows(requests).released(source))
        if not _other_cleaner(requests, source):
            requests.steer(False, None)
        self._controller.ordered("auto")

    @seldom("orders")
    def stop(self) -> None:
        if not self._controller.stop():
            raise Refused("the state is %s; only halt stops a stow" % self._controller.plan.state)

    @seldom("orders")
    def stow(
        self, kind: str, seconds: "int | None" = None, source: str = CONSOLE, only_add: bool = False
    ) -> bool:
        """Ask for a stow, for that long or until it is ended. False if that only renews one.

        With `only_add`, it ends and shortens none of the source's earlier requests.
        """
        requests = self._requests
        _require_kind("stow", kind)
        if seconds is not None and not 1 <= seconds <= LONGEST_STOW_S:
            raise Refused("a timed stow lasts from 1 s to 7 days")
        if not requests.commissioned:
            raise Refused(_NOT_HOMED)
        self._require_free(_OUTRANKS_OWNER if kind == "cleaning" else HALTED, True)
        stows = _stows(requests)
        renews = bool(seconds and stows.of(source).get(kind))
        requests.hold((stows.added if only_add else stows.stated)(source, kind, seconds or 0))
        if kind == "cleaning" and not _other_cleaner(requests, source):
            requests.steer(False, None)
        if renews:
            self._controller.decide()
        else:
            self._controller.ordered("stow " + kind + (" %ds" % seconds if seconds else ""))
        return not renews

    @seldom("orders")
    def release(self, kind: str, source: str = CONSOLE) -> bool:
        """End this source's stow of this kind. False if it has none."""
        _require_kind("release", kind)
        stows = _stows(self._requests)
        if kind not in stows.of(source):
            return False
        self._requests.hold(stows.released(source, [kind]))
        self._controller.ordered("release " + kind)
        return True

    @seldom("orders")
    def stow_requests(self) -> "Stows":
        """For a link to see what an order would change."""
        return _stows(self._requests)

    @seldom("orders")
    def goto(self, target: "Target", source: str = CONSOLE) -> None:
        """Take manual control and head for these axis angles."""
        self._require_free(_OUTRANKS_OWNER, False)
        _require_no_other_cleaner(self._requests, source)
        if not self._requests.commissioned:
            raise Refused(_NOT_HOMED)
        mount = self._controller.pointing.mount
        if not 1 <= len(target) <= len(mount.limits):
            raise Refused("this mount has %d axes" % len(mount.limits))
        angles = list(target) + [None] * (len(mount.limits) - len(target))
        for index, (low, high) in enumerate(mount.limits):
            angle = angles[index]
            if angle is not None and not low <= angle <= high:
                if index == 0 and mount.upright and abs(angle) <= 360:
                    angle = angles[0] = low + (angle - low) % 360  # a bearing
                if not low <= angle <= high:
                    raise Refused("axis%d goes from %g to %g deg" % (index + 1, low, high))
        self._steer(True, angles, "goto " + " ".join(map(_shown, angles)))

    @seldom("orders")
    def jog(self, index: int, degrees: float) -> None:
        """Move one axis by a few degrees. This works before the first homing too."""
        controller = self._controller
        axes = controller.motion.axes
        if not 0 <= index < len(axes):
            raise Refused("this mount has %d axes" % len(axes))
        if not 0 < abs(degrees) <= _JOG_LIMIT_DEG:
            raise Refused("a jog is up to %d deg either way" % _JOG_LIMIT_DEG)
        self._require_free(_OUTRANKS_OWNER, False)
        position = axes[index].position
        if not self._requests.commissioned or self._requests.stopped and position.lost:
            axes[index].jog(degrees)
            controller.motion.wake()
            return
        if position.knowledge() != EXACT:
            advice = "type home" if self._requests.stopped else "wait for homing to end"
            raise Refused("the position is not known; " + advice)
        target = list(self._requests.target or [None] * len(axes))
        low, high = controller.pointing.mount.limits[index]
        target[index] = min(max(position.angle() + degrees, low), high)
        self.goto(target)

    @seldom("orders")
    def home(self) -> None:
        """The owner is watching, so whatever stop an axis meets is its home."""
        self._require_free(_OUTRANKS_OWNER, False)
        self._require_calibrated()
        stays = bool(self._requests.order) or not self._requests.commissioned
        self._requests.commission()
        self._controller.plan.ask_for_homing(True)
        self._steer(stays, None, "home")

    @seldom("orders")
    def home_unwatched(self, source: str) -> None:
        """Then track. As in the weekly homing, an obstacle is not taken for the end stop."""
        controller = self._controller
        if controller.plan.stowing or not controller.wind.still():
            raise Refused("it is stowed, or too windy to find home")
        _require_no_other_cleaner(self._requests, source)
        self._requests.hold(_stows(self._requests).released(source, ["cleaning"]))
        controller.plan.ask_for_homing(False)
        self._steer(False, None, "home")

    @seldom("orders")
    def clear(self) -> None:
        """The owner has looked at the faults. Those that still hold will come back."""
        controller = self._controller
        faults, head = controller.faults, controller.conditions.head
        controller.supervisor.clear()
        if "strategy-error" in faults.active:
            controller.change({})
        controller.set_unguarded("safe-mode", False, "")
        for name in faults.active[:]:
            if name in _CLEARED_BY_OWNER or name.endswith("-error") and name != "strategy-error":
                faults.set(name, False)
        if head:
            head.trust_again()
        controller.decide()

    @seldom("orders")
    def set_time(self, utc: int) -> None:
        self._controller.clock.set(utc, "console")
        self._controller.decide()

    @seldom("orders")
    def offer_time(self, utc: int, source: str) -> bool:
        """A time from outside, which must be repeated to overrule the clock. True if taken."""
        clock = self._controller.clock
        before = clock.utc()
        taken = clock.offer(utc, source)
        if taken and clock.utc() != before:
            self._controller.decide()
        return taken

    @seldom("orders")
    def read_sensors(self) -> None:
        """Now, and not at their next round."""
        self._controller.decide()

    # These two are not `seldom`, as a calibration leaves no room to load the other orders.
    def calibrate(self, axis: str, wiring_only: bool) -> None:
        """Begin with this axis, or with no name, with all that need it. The motors must rest."""
        borrow("sunward.calibration.session").begin(self._controller, axis, wiring_only)

    def answer(self, words: "list[str]") -> None:
        calibration = self._controller.motion.calibration
        if not calibration:
            raise Refused("nothing is being asked; type calibrate status")
        calibration.answer(words)

    def tuning(self) -> "Tuning":
        tuning: Tuning = borrow("sunward.tuning").Tuning(self._controller)
        return tuning

    def alignment(self) -> "Alignment":
        alignment: Alignment = borrow("sunward.sightings.marking").Alignment(self._controller)
        return alignment

    @seldom("orders")
    def _require_free(self, blocking: int, beside_stows: bool) -> None:
        controller, requests = self._controller, self._requests
        sensed = controller.sensed_reasons if requests.commissioned else 0
        reasons = sensed | requests.reasons(0) & (HALTED if beside_stows else -1)
        if controller.plan.faulted():
            reasons |= FAULT
        if reasons & blocking:
            state, reason, _ = rank(reasons & blocking)
            advice = "it overrides manual control" if reason & sensed else "type auto first"
            if state == "fault":
                advice = "see status, then type clear"
            raise Refused("the state is %s; %s" % (state, advice))

    @seldom("orders")
    def _require_calibrated(self) -> None:
        values = self._controller.settings.values
        left = borrow("sunward.settings.unmeasured").left_to_calibrate(values)
        if left:
            raise Refused("%s must be measured first; type calibrate" % " and ".join(left))

    @seldom("orders")
    def _steer(self, manual: bool, target: "Target | None", words: str) -> None:
        self._requests.steer(manual, target)
        self._controller.ordered(words)


def store_halt(files: "Files", faults: "Faults") -> bool:
    """For a board whose motors are off, but which may be about to restart."""
    state = State(Store(files, faults))
    state.put("halted", True)
    return state.saved()


def _stows(requests: "Requests") -> "Stows":
    stows: Stows = requests.stows or borrow("sunward.protection.stows").Stows(())
    return stows


def _other_cleaner(requests: "Requests", source: str) -> str:
    """The source whose cleaning stow forbids this one to steer; empty if there is none."""
    if source == CONSOLE or not requests.stows:
        return ""
    return requests.stows.other_holder("cleaning", source)


def _require_no_other_cleaner(requests: "Requests", source: str) -> None:
    cleaner = _other_cleaner(requests, source)
    if cleaner:
        raise Refused("it is stowed for cleaning; end that from the source %s first" % cleaner)


def _require_kind(command: str, kind: str) -> None:
    if kind not in STOWS:
        raise Refused("%s takes one of %s" % (command, ", ".join(STOWS)))


def _shown(angle: "float | None") -> str:
    return "-" if angle is None else "%.2f" % angle
