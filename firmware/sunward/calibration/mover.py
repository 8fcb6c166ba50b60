"""One motor, run through its bridge alone, since the drive's own guards need a known scale."""

from sunward.calibration import Ended
from sunward.calibration.gauges import Count, Signal, distance, make_gauge
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.axes.axis import Axis
    from sunward.calibration import Work
    from sunward.calibration.dialogue import Dialogue
    from sunward.values import Values

# Why a run ended.
REACHED = "reached"
SWITCH = "switch"
STANDS = "stands"
KEY = "key"

_AT_ONCE_MS = const(1)
_POLL_MS = const(100)
_SWITCH_POLL_MS = const(50)
_RESTING_POLL_MS = const(1000)
_SHORT_WAIT_MS = const(10000)
_LEAST_PAUSE_MS = const(800)  # for the coast, and before reversing
_INRUSH_MS = const(500)
_IDLE_SHARE = 0.04  # of the current limit; any less, and an end switch has opened the circuit
_LONGEST_BLIND_MS = const(20000)  # a worn spot on a potentiometer is crossed in less
_LONGEST_RUNS_S = {"linear": 600, "slew": 7200}
_SAMPLES = const(24)
_AGREEING_SAMPLES = const(6)
_SAMPLE_MS = const(100)


class Mover:
    def __init__(
        self, axis: "Axis", values: "Values", dialogue: "Dialogue", held: "Callable[[], bool]"
    ) -> None:
        """While `held` is true the motor pauses."""
        self.axis, self.name, self.parts = axis, axis.name, axis.drive.parts
        self.slew = values[axis.name + ".linkage"] == "slew"
        self.gauge = make_gauge(self.parts.encoder, self.parts.feedback.raw)
        self.motor_sign = self.count_sign = 1  # -1 where the wires have been found swapped
        self.direction = 0  # while it runs or coasts
        self.powered = False
        self.ran_ms = 0.0  # in the last run, at full speed and until it stood
        self.coasted = 0.0  # after the last run, in the gauge's unit
        self._values, self._dialogue, self._held = values, dialogue, held
        self._since_switching_ms = 0

    def follow(self, ms: int, watched: bool) -> None:
        if watched:
            self.gauge.follow(self.direction, ms, self.powered)
        self._since_switching_ms += ms
        if self.powered:
            self.axis.heat.run(ms)
        self.axis.heat.leak(ms)
        pause_ms = _LEAST_PAUSE_MS + 1000 * self._values[self.name + ".reverse_pause_s"]
        if not self.powered and self._since_switching_ms >= pause_ms:
            self.direction = 0

    def cut(self) -> None:
        if self.powered:
            self.parts.bridge.off()
            self.powered, self._since_switching_ms = False, 0

    def swap_motor(self) -> None:
        self.motor_sign = -self.motor_sign

    def swap_channels(self) -> None:
        self.count_sign = -self.count_sign

    def reads_current(self) -> bool:
        return bool(self.parts.current and self.parts.current.sound)

    def run(
        self,
        direction: int,
        announce: "Callable[[], None]",
        reached: "Callable[[], bool]",
        expected_ms: float = 0.0,
    ) -> "Work[str]":
        """Run until something ends that, and come to rest. `announce` sets the prompt, and an
        answer to it ends the run. The motor cools beforehand for the time that is expected."""
        self.ran_ms, end = 0.0, ""
        while not end:
            yield from self._await_turn(expected_ms)
            announce()
            end = yield from self._power(direction, reached)
            self.cut()
            cut_at = self.gauge.place
            if not end and self.axis.heat.rest_ms(0):  # nobody knows how far it has yet to go
                expected_ms = max(expected_ms, self.ran_ms)
            self._dialogue.withdraw("Stopping %s." % self.name)
            while self.direction:
                yield self.gauge.poll_ms()
            self.coasted = distance(self.gauge.place, cut_at)
        if end == STANDS and self.gauge.place:  # it stopped somewhere between two notches
            self.ran_ms -= max(self.gauge.still_ms - self.gauge.notch_ms() // 2, 0)
        return end

    def steady_place(self) -> "Work[list[float] | None]":
        """The gauge's place at rest. None if a noisy sensor gives no steady reading here."""
        gauge = self.gauge
        if not isinstance(gauge, Signal):
            return [self.count_sign * gauge.place[0]] if isinstance(gauge, Count) else []
        samples: list[list[float]] = []
        for _ in range(_SAMPLES):
            before = gauge.latest
            yield _SAMPLE_MS
            if gauge.latest is not before:
                samples.append(gauge.latest)
        best: list[list[float]] = []
        for sample in samples:  # on a worn spot, only the true readings agree with each other
            yield _AT_ONCE_MS
            near = [other for other in samples if distance(sample, other) < gauge.notch]
            best = near if len(near) > len(best) else best
        if len(best) < _AGREEING_SAMPLES:
            return None
        return [sum(parts) / len(best) for parts in zip(*best)]

    def _await_turn(self, run_ms: float) -> "Work[None]":
        heat, dialogue = self.axis.heat, self._dialogue
        long_wait = heat.rest_ms(run_ms) > _SHORT_WAIT_MS
        while heat.rest_ms(run_ms):
            minutes = heat.rest_ms(run_ms) // 60000 + 1
            dialogue.tell(
                "The motor of %s must cool for %d min. This is only a pause." % (self.name, minutes)
            )
            yield _RESTING_POLL_MS
        if long_wait:
            yield from dialogue.confirm(
                "ready " + self.name, "The motor has cooled. Stand clear, and press Enter to go on."
            )
        while self._held():
            yield _POLL_MS

    def _power(self, direction: int, reached: "Callable[[], bool]") -> "Work[str]":
        """Returns why the run has ended, or nothing if it must only pause."""
        parts, duties, dialogue = self.parts, self.axis.drive.ramp.duties, self._dialogue
        ramp_ms = 1000 * self._values[self.name + ".ramp_s"]
        ahead, behind = [parts.at_far, parts.at_home][::direction]
        was_behind, duty = behind(), 0.0
        self.gauge.restart()
        self._since_switching_ms = 0
        while True:
            if ahead():
                return SWITCH
            if behind() and not was_behind:
                return SWITCH
            end = self._guard() if self.powered else ""
            if end or dialogue.answered or reached():
                return end or (KEY if dialogue.answered else REACHED)
            if self._held() or self.powered and self.axis.heat.rest_ms(0):
                return ""
            if duty < 1:
                level = int(self._since_switching_ms * (len(duties) - 1) / (ramp_ms or 1))
                duty = duties[min(level, len(duties) - 1)]
                self.direction, self.powered = direction, True
                parts.bridge.drive(direction * self.motor_sign, duty)
            yield min(self.gauge.poll_ms(), _SWITCH_POLL_MS if parts.guarded else _POLL_MS)
            self.ran_ms += duty * dialogue.ms

    def _guard(self) -> str:
        name, current = self.name, self.parts.current
        longest_s = _LONGEST_RUNS_S["slew" if self.slew else "linear"]
        if self.ran_ms > 1000 * longest_s:
            raise Ended("%s found no end in %d minutes of running" % (name, longest_s // 60))
        if self.gauge.blind_ms > _LONGEST_BLIND_MS:
            raise Ended(
                "the %s of %s gives no reading; check its wires" % (self.parts.encoder, name)
            )
        if current and current.sound and self._since_switching_ms > _INRUSH_MS:
            amps = current.amps()
            if amps is not None and abs(amps) < _IDLE_SHARE * current.limit_a:
                return STANDS
            if current.too_high():
                if self.slew:  # it has no switches inside, so this is how it meets a hard stop
                    return STANDS
                raise Ended(
                    "%s draws more than its current_limit_a; look for what blocks it" % name
                )
        return STANDS if self.gauge.stands() else ""
