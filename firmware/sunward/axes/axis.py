"""One axis: its position, the job in hand, its duty cycle, and its fault."""

from sunward.axes import BLIND, KNOWN, ROUGH, TIMED, UNKNOWN, DriveFault
from sunward.axes.homing import home
from sunward.axes.moves import jog, move
from sunward.axes.rescue import rescue
from sunward.compat import const, seldom
from sunward.geometry.linkage import make_linkage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Job, Leg
    from sunward.axes.drive import Drive
    from sunward.axes.latch import Latch
    from sunward.settings.tables import Values

_CREEP_WAIT_MS = const(30000)
_PASSED_ON = ("", "stall", "switch")  # the ends of a leg that its job makes sense of


class Axis:
    @seldom("setup")
    def __init__(self, name: str, drive: "Drive", latch: "Latch", values: "Values") -> None:
        self.name = name
        self.drive = drive
        self.latch = latch
        self.log = latch.faults.log
        self.encoder: str = values[name + ".encoder"]
        self.trust = UNKNOWN
        self.array = 0  # the array's position in pulses, within the backlash of the motor's
        self.target: float | None = None
        self.homing = False  # ordered to, and not done
        self.leg: Leg | None = None  # the run in hand, started or waiting
        self.news = False  # the supervisor should look again
        self.run_ms = 0
        self._job: Job | None = None
        self._urgent = self._cooling = self._seeking = False
        self._heat_ms = 0.0
        self._creep_ms = 0
        self._sensor = drive.current
        self.configure(values)

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self.linkage = make_linkage(values, self.name)
        self.backlash = round(self.linkage.backlash)
        self.drive.configure(values, self.name, self.linkage)
        self.latch.configure(values)
        self._duty: float = values[self.name + ".duty_percent"] / 100
        self._hot_ms = max(values[self.name + ".max_run_s"] * 1000 * (1 - self._duty), 2000)
        self.follow()

    def place(self, trust: str, motor: int, array: int) -> None:
        self.trust, self.drive.position, self.array = trust, motor, array
        self.follow()

    def follow(self) -> None:
        """Bring `array` and `angle` up to date with the motor."""
        motor = self.drive.position
        self.array = min(max(self.array, motor - self.backlash), motor)
        self.angle = self.linkage.angle(self.array)

    def span(self) -> "tuple[int, int] | None":
        """Where the axis may be until its leg ends."""
        if not self.leg:
            return None
        if self.trust != KNOWN:
            return 0, self.linkage.travel
        here, there = self.drive.position, max(self.leg[1], 0)
        return (here, there) if here < there else (there, here)

    def far_from_home(self, pulses: int) -> bool:
        """Whether a count is surely not at home, for all that the position may be out."""
        margin = 1 if self.trust == KNOWN else 4 if self.trust == ROUGH else 0
        return 0 < margin * self.linkage.near_home < pulses

    def go(self, angle: "float | None", urgent: bool) -> None:
        """Head for this angle, homing first if need be. None stops. Urgent is for stowing."""
        self._urgent = self.drive.patient = urgent
        finding = self._seeking and self.trust in (UNKNOWN, TIMED)
        carry_on = self._job and angle is not None and (finding or angle == self.target)
        self.target = angle
        if not carry_on:
            self._begin(None if angle is None else self._reach())

    def home(self, by_owner: bool) -> None:
        self.homing = True
        self._urgent = self.drive.patient = False
        self.target = None
        if not self._seeking:
            self._begin(self._home(by_owner))

    def jog(self, degrees: float) -> None:
        self.target = None
        self._begin(jog(self, degrees))

    def ready(self) -> bool:
        """Whether a leg waits, and nothing but the other axis holds it back."""
        if not self.leg or self.drive.busy or 0 < self._creep_ms < _CREEP_WAIT_MS:
            return False
        return self._urgent or not self._cooling

    def pause(self) -> None:
        """Stop for now; the leg is taken up again later."""
        if self.leg and self.leg[2] != BLIND:
            self.drive.stop("paused")

    def rested(self) -> None:
        """The drive has just stopped being busy."""
        drive, leg = self.drive, self.leg
        end = drive.end
        self.follow()
        if end in ("paused", "dropped"):
            if leg and (leg[1] - drive.position) * leg[0] > 0:
                return
            end = ""
        if end not in _PASSED_ON:
            if end == "runaway" and not drive.signed:
                self.trust = UNKNOWN
            self.fail(end, "")
        elif self._job and not leg:  # a new job waited for this rest
            if end == "stall" and self.trust == KNOWN:
                self.trust, self.news = ROUGH, True  # nothing will now tell it from a dead encoder
            self._advance(None)
        elif self._job:
            self._advance(end)

    def poll(self, ms: int, stormy: bool) -> None:
        """The slow watch, about once a second."""
        drive = self.drive
        if self._heat_ms or drive.run_ms:
            self._cool(ms)
        latch = self.latch  # a retry waits for a stow by timing to end
        if latch.timing and not (latch.blind and self._job) and latch.wait(ms, stormy):
            self.news = True
        if drive.busy:
            return
        if drive.wandered(ms):
            self._creep(ms)
            return
        if self._creep_ms:  # it is still again, somewhere else
            self._creep_ms, self.news = 0, True
            self.latch.allow_stow()
        if self._sensor:
            sound = abs(drive.amps(self._sensor)) < min(drive.limit_a / 2, 1.0)
            drive.current = self._sensor if sound else None
            self.latch.faults.set(self.name + "-current-sensor", not sound)
        switch = drive.switch
        if switch and not (switch.value() or latch.fault) and self.far_from_home(drive.position):
            self.fail("switch-stuck", "closed away from home")

    def fail(self, fault: str, details: str) -> None:
        drive = self.drive
        blind = fault in ("encoder-dead", "encoder-noise")
        if fault == "encoder-noise" or (fault == "too-slow" and not drive.signed):
            drive.position += drive.unseen * drive.direction
            blind = True
        if fault == "motor-reversed":
            self.trust = UNKNOWN
        elif blind and self.trust != UNKNOWN:
            self.trust = TIMED
        self.follow()
        self.latch.trip(fault, details, blind)
        self._begin(None)
        self.news = True

    def _creep(self, ms: int) -> None:
        self._creep_ms += ms
        self.follow()
        if not self.drive.signed:  # nobody knows which way it went
            if 2 * self.drive.stray > self.linkage.near_home:  # too far to count as stowed
                self.trust = UNKNOWN
            elif self.trust == KNOWN:
                self.trust = ROUGH
        if not self.latch.fault:
            self.fail("runaway", "it moved with no power")

    def _cool(self, ms: int) -> None:
        """Heat builds while the motor runs, and leaks at the rated duty cycle."""
        drive = self.drive
        heat = self._heat_ms + drive.run_ms - self._duty * ms
        self._heat_ms = heat if heat > 0.0 else 0.0
        self.run_ms += drive.run_ms
        drive.run_ms = 0
        if self._heat_ms > self._hot_ms and not self._cooling:
            self._cooling = True
            self.log.add("cooling", self.name)
        elif self._heat_ms <= self._hot_ms / 2:
            self._cooling = False
        if self._cooling and not self._urgent:
            self.pause()

    def _begin(self, job: "Job | None") -> None:
        self._job, self.leg, self._seeking = job, None, False
        if self.drive.busy:
            self.drive.stop("dropped")
        elif job:
            self._advance(None)

    def _advance(self, end: "str | None") -> None:
        job = self._job
        assert job
        try:
            self.leg = next(job) if end is None else job.send(end)
        except StopIteration:
            self._job = self.leg = None
        except DriveFault as fault:
            self.fail(*fault.args)

    def _home(self, by_owner: bool) -> "Job":
        self._seeking = True
        yield from home(self, by_owner)
        self._seeking = self.homing = False
        self.news = True

    def _reach(self) -> "Job":
        latch = self.latch
        if latch.fault and not (self._urgent and latch.may_stow()):
            return
        if latch.blind and self.target is not None:
            yield from rescue(self, self.target)
        if not latch.blind:  # `clear` may have come meanwhile
            if self.trust in (UNKNOWN, TIMED):
                yield from self._home(False)
            if self.target is not None:
                yield from move(self, self.target)
        if latch.fault:
            latch.stowed()
