"""A calibration beside the controller. It has the motors until it is complete, or is ended."""

from sunward.compat import borrow, const
from sunward.protection.priorities import HALTED, STORM, STOWS, rank
from sunward.settings.pulses import PULSE_RATES
from sunward.settings.unmeasured import left_to_calibrate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.axis import Axis
    from sunward.calibration import Work
    from sunward.calibration.procedure import Procedure
    from sunward.controller import Controller
    from sunward.values import Values

_SETTLING_POLL_MS = const(50)
_WINDY = "the wind is too strong, or cannot be measured"


def begin(controller: "Controller", axis: str, wiring_only: bool) -> None:
    """See `Orders.calibrate`. Raises ValueError if it cannot begin."""
    requests, estop = controller.plan.requests, controller.estop
    names = [each.name for each in controller.motion.axes]
    if not names or axis and axis not in names:
        raise ValueError("this mount has %d axes" % len(names))
    if estop and estop.is_open():
        raise ValueError("the emergency stop is open")
    reasons = controller.sensed_reasons & STORM
    if requests.commissioned:
        reasons = requests.reasons(controller.sensed_reasons) & (HALTED | STOWS)
    if reasons & STORM & controller.sensed_reasons:
        raise ValueError(_WINDY + "; see status, and wait for calm weather")
    if reasons:
        raise ValueError("the state is %s; that must end first" % rank(reasons)[0])
    if not wiring_only:
        names = [axis] if axis else left_to_calibrate(controller.settings.values) or names
    requests.hold_still()
    controller.supervisor.clear()  # wrong settings are the likeliest cause of a drive's fault
    controller.supervisor.rest()
    controller.ordered("calibrate")
    controller.motion.lend(Calibration(controller, names, wiring_only))


class Calibration:
    def __init__(self, controller: "Controller", names: "list[str]", wiring_only: bool) -> None:
        motion = controller.motion
        self._controller = controller
        self._values = values = controller.settings.values
        procedure = borrow("sunward.calibration.procedure").Procedure(
            motion.axes, values, controller.pointing.mount, lambda: bool(motion.holders)
        )
        self._procedure: Procedure | None = procedure
        self._work: Work[None] | None = (
            procedure.check_directions(names)
            if wiring_only
            else procedure.measure(names, lambda: controller.conditions.supply_v)
        )
        self._ended_by = ""
        self._due_in_ms = self._waited_ms = 0
        self.moving = False

    def lines(self) -> "list[str]":
        if self._work and self._procedure:
            return self._procedure.dialogue.lines() or ["wait Starting."]
        return ["wait Stopping."]

    def answer(self, words: "list[str]") -> None:
        if not (self._work and self._procedure):
            raise ValueError("the calibration is ending; type calibrate status")
        self._procedure.dialogue.answer(words)
        self._due_in_ms = 0

    def end(self, reason: str) -> None:
        """Cut the motors at once. They are given back when they have come to rest."""
        if self._work and self._procedure:
            self._work, self._ended_by = None, reason
            for mover in self._procedure.movers:
                mover.cut()

    def step(self, ms: int) -> int:
        """Returns the most milliseconds until the next step."""
        self._waited_ms += ms
        reason = self._hindrance()
        if self._waited_ms < self._due_in_ms and not (self.moving or reason):
            return self._due_in_ms - self._waited_ms
        ms, self._waited_ms = self._waited_ms, 0
        self._due_in_ms = self._advance(ms, reason)
        if self.moving:
            self._controller.motion.wake()
        elif not self._work:
            self._finish()
        return self._due_in_ms

    def _hindrance(self) -> str:
        controller = self._controller
        plan = controller.plan
        if controller.sensed_reasons & STORM or plan.stowing:
            return "the array must stow" if plan.stowing else _WINDY
        if controller.settings.values is not self._values:
            return "a setting was changed"
        busy = [axis for axis in controller.motion.axes if axis.working()]
        return "another order was given" if busy or not plan.requests.stopped else ""

    def _advance(self, ms: int, reason: str) -> int:
        procedure, delay = self._procedure, _SETTLING_POLL_MS
        assert procedure
        procedure.follow(ms)
        if reason:
            self.end(reason)
        try:
            if self._work:
                delay = next(self._work)
        except StopIteration:
            self._work = None
        except ValueError as error:
            self.end(str(error))
        except MemoryError:
            self.end("too little memory is free")
        self.moving = bool([mover for mover in procedure.movers if mover.direction])
        return delay

    def _finish(self) -> None:
        controller = self._controller
        controller.motion.lend(None)
        lines, changes, findings = self._release()
        try:
            if self._ended_by:
                raise ValueError(self._ended_by)
            if changes:
                controller.change(changes)
        except ValueError as error:
            lines.append("ended Nothing was stored: %s." % error)
        else:
            lines += self._keep(changes, findings)
        controller.faults.log.add("calibrate", lines[-1])
        controller.supervisor.rest()  # a job that began while the position was lost is stale
        controller.end_calibration("\n".join(lines))

    def _release(self) -> "tuple[list[str], Values, dict[str, tuple[float, float]]]":
        """Only plain values come back, so that the procedure's code leaves room to apply them."""
        procedure, self._procedure = self._procedure, None
        assert procedure
        procedure.give_back()
        return (
            procedure.dialogue.notes * (not self._ended_by),
            procedure.changes,
            procedure.findings,
        )

    def _keep(self, changes: "Values", findings: "dict[str, tuple[float, float]]") -> "list[str]":
        """Call once the changes have been applied. Returns the lines to show."""
        controller, lines = self._controller, []
        if not changes:
            return ["done The wiring is as the settings say."]
        for axis in controller.motion.axes:
            if axis.name in findings:
                _settle(axis, *findings[axis.name])
        for name in sorted(changes):
            if name.partition(".")[2] in ("min_deg", "max_deg"):
                lines.append(
                    "note %s is now %g, as the axis goes no further." % (name, changes[name])
                )
        if not controller.settings.save():
            return lines + ["ended The flash cannot be written, so this lasts only until a reset."]
        if not findings or left_to_calibrate(controller.settings.values):
            return lines + ["done The settings are saved."]
        controller.plan.requests.commission()
        controller.plan.requests.steer(True, None)
        return lines + ["done The settings are saved, and protection is on. Type auto to track."]


def _settle(axis: "Axis", from_home_deg: float, return_pace: float) -> None:
    """It has just come from home, so it need not look for it again."""
    position, encoder = axis.position, axis.drive.parts.encoder
    if encoder in PULSE_RATES or encoder == "none":
        position.place(position.linkage.pulses(position.linkage.angle(0) + from_home_deg), 0)
    if encoder in PULSE_RATES:
        axis.drive.pace.restore([1000, int(1000 * return_pace), 0, 0])
