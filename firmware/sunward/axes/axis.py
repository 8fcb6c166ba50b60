"""One axis. It carries out the task that it is given, and reports what became of it."""

from sunward.axes import INTERRUPTED, STALL, DriveFault
from sunward.axes.drive import Drive
from sunward.axes.heat import Heat
from sunward.axes.moves import jog, move
from sunward.compat import borrow, const, load, seldom
from sunward.geometry.linkage import make_linkage
from sunward.vocabulary import (
    ARRIVED,
    CHECK_AND_MOVE,
    DISPLACED,
    DOUBTFUL,
    EXACT,
    FAILED,
    HOME,
    HOMED,
    LOST,
    MOVE,
    MOVE_BY_TIMING,
    PACE_CHANGED,
    REST,
    ROUGH,
    UNSURE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Job, Leg
    from sunward.axes.wiring import AxisParts
    from sunward.faults import Faults
    from sunward.values import Values

_TIMED_STOW = "sunward.axes.timed_stow"
# The kinds with no pulses to count. Each package has a `Drive`, `home`, `move` and `jog`.
_MEASURED = "sunward.axes.measured"
_UNCOUNTED = {"none": "sunward.axes.timed", "potentiometer": _MEASURED, "inclinometer": _MEASURED}
_CREEP_WAIT_MS = const(30000)  # for a creeping motor to stop, before driving against it
_MOST_LEGS_AT_A_JAM = const(4)
_LEAST_STORM_M_S = const(12)  # whatever the anemometer says, or if it says nothing
# What it reports at the end of a stow, by what it then knows.
_STOW_REPORTS = {EXACT: ARRIVED, ROUGH: ARRIVED, DOUBTFUL: UNSURE, LOST: DISPLACED}


class Task:
    """What to do, and the circumstances that protection knows of."""

    def __init__(
        self, kind: str, angle: "float | None", stow: bool = False, storm: bool = False
    ) -> None:
        self.kind = kind
        self.angle = angle  # None leaves the axis where it is
        self.stow = stow  # a stow ignores the duty cycle, and its arrival is reported
        self.storm = storm

    def same_as(self, other: "Task") -> bool:
        if self.kind == HOME:
            return other.kind == HOME
        ours = self.kind, self.angle, self.stow, self.storm
        return ours == (other.kind, other.angle, other.stow, other.storm)


class Axis:
    @seldom("start")
    def __init__(self, parts: "AxisParts", values: "Values", faults: "Faults") -> None:
        self.name = parts.name
        own = self._own_jobs = (
            load(_UNCOUNTED[parts.encoder]) if parts.encoder in _UNCOUNTED else None
        )
        linkage = make_linkage(values, parts.name)
        self.drive: Drive = (own.Drive if own else Drive)(parts, values, linkage)
        self.position = self.drive.position
        self.heat = Heat()
        self.task = Task(REST, None)
        self.next_leg: Leg | None = None  # it waits for its turn to start
        self.reports: list[tuple[str, str, str]] = []  # events, with a fault's name and details
        self.creeping_ms = 0  # for which it has been moving with no power
        self._faults = faults
        self._job: Job | None = None
        self._job_legs = 0  # that it has asked for
        self._job_began_at = 0  # the count
        self._slow_reported = False
        self.configure(values)

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        linkage = make_linkage(values, self.name)
        rewired = self.drive.parts.mend_swaps(values)
        if rewired or linkage.fingerprint != self.position.linkage.fingerprint:
            self.position.forget()
        self.drive.configure(values, linkage)
        self.heat.configure(values, self.name)
        if self.drive.parts.current:
            self.drive.parts.current.configure(values)

    def working(self) -> bool:
        return self._job is not None

    def moving(self) -> bool:
        return bool(self._job or self.drive.leg)

    def begin(self, task: Task, home_leeway_deg: float = 0.0, seen_tilted: bool = False) -> None:
        """A task that is in hand already just carries on. See `home` and `check_and_move`."""
        in_hand, self.task = self._job and task.same_as(self.task), task
        if task.kind == REST or (task.angle is None and task.kind != HOME and not task.stow):
            self._switch_to(None)
        elif not in_hand:
            self._switch_to(self._carry_out(task, home_leeway_deg, seen_tilted))

    def jog(self, degrees: float) -> None:
        self.task = Task(MOVE, None)
        self._switch_to((self._own_jobs.jog if self._own_jobs else jog)(self.drive, degrees))

    def pause(self) -> None:
        """Stop for now; the leg is taken up again later."""
        if self.drive.powered:
            self.next_leg = self.drive.leg
            self.drive.stop(INTERRUPTED)

    def ready(self) -> bool:
        """Whether a leg waits, and nothing but the other axis holds it back."""
        return bool(self.next_leg and not self.drive.leg) and (
            self.task.stow or not self.heat.cooling
        )

    def start(self, leg: "Leg") -> int:
        """Like `step`, returns the milliseconds until the next step."""
        self.next_leg, self.creeping_ms = None, 0
        return self.drive.start(leg)

    def step(self, leg: "Leg", ms: int) -> int:
        """Call while the drive has a leg."""
        drive = self.drive
        if drive.powered:
            self.heat.run(ms)
        delay = drive.step(leg, ms)
        if not (drive.leg or self.next_leg):
            self._rested(leg)
        return delay

    def watch(self, ms: int, wind_m_s: float) -> None:
        """The slow watch, about once a second."""
        drive, heat = self.drive, self.heat
        if heat.stored_ms and heat.leak(ms):
            self._faults.log.add("cooling", self.name)
        drive.pace.note_wind(max(wind_m_s, _LEAST_STORM_M_S) if self.task.storm else wind_m_s)
        if drive.leg:
            if heat.cooling and not self.task.stow:
                self.pause()
            return
        creeping = drive.watch(ms)
        if creeping or self.creeping_ms:
            self._watch_creep(creeping, ms)
        elif drive.surprised:
            self.reports.append((DISPLACED, "", ""))
        if drive.guards and drive.guards.watch(self.position, self._faults, not self._job):
            self._fail(FAILED, "switch-stuck", "closed away from home")

    def _watch_creep(self, creeping: bool, ms: int) -> None:
        """No job begins until the motor is still again, or has crept for too long to wait."""
        before_ms = self.creeping_ms
        self.creeping_ms = before_ms + ms if creeping else 0
        if not before_ms:
            self._fail(FAILED, "runaway", "it moved with no power")
        elif not creeping or before_ms < _CREEP_WAIT_MS <= self.creeping_ms:
            self._switch_to(None)
            self.reports.append((DISPLACED, "", ""))

    def _carry_out(self, task: Task, home_leeway_deg: float, seen_tilted: bool) -> "Job":
        drive, angle, own = self.drive, task.angle, self._own_jobs
        if angle is None and task.stow:  # a bearing makes no difference to a stow
            self.reports.append((ARRIVED, "", ""))
        elif task.kind == HOME or angle is None:
            drift_deg = yield from (own or borrow("sunward.axes.homing")).home(
                drive, home_leeway_deg
            )
            drift = "" if drift_deg is None else " drift %.2f deg" % drift_deg
            self._faults.log.add("homed", self.name + drift)
            self.reports.append((HOMED, "", ""))
        else:
            if own:
                yield from own.move(drive, angle, task.kind, task.storm, self.heat)
            elif task.kind == MOVE_BY_TIMING:
                yield from borrow(_TIMED_STOW).move_by_timing(drive, angle)
            elif task.kind == CHECK_AND_MOVE:
                yield from borrow(_TIMED_STOW).check_and_move(drive, angle, seen_tilted)
            else:
                yield from move(drive, angle, task.storm)
            knowledge = self.position.knowledge()
            if task.stow:
                self.reports.append((_STOW_REPORTS[knowledge], "", ""))
            elif knowledge != EXACT:
                self.reports.append((DISPLACED, "", ""))

    def _switch_to(self, job: "Job | None") -> None:
        self._job, self._job_legs, self.next_leg = job, 0, None
        if self.drive.leg:
            self.drive.stop(INTERRUPTED)
        elif job and not 0 < self.creeping_ms < _CREEP_WAIT_MS:
            self._advance(job)

    def _rested(self, leg: "Leg") -> None:
        drive = self.drive
        if drive.pace.slow != self._slow_reported:
            self._slow_reported = drive.pace.slow
            self.reports.append((PACE_CHANGED, "", ""))
        if drive.leg_end == STALL and not self._job_legs:  # no job will ask whether it really stood
            self.position.widen_one_side(leg.direction * drive.stall.missing())
        if self._job:
            self._advance(self._job)

    def _advance(self, job: "Job") -> None:
        begun = self._job_legs > 0
        if not begun:
            self._job_began_at = self.position.count
        try:
            self.next_leg = job.send(self.drive.leg_end) if begun else next(job)
            self._job_legs += 1
        except StopIteration:
            self._job = None
        except DriveFault as fault:
            self._undo_miscounts_at_a_jam()
            self._fail(*fault.args)

    def _undo_miscounts_at_a_jam(self) -> None:
        """One channel can miscount by a pulse in each leg, alike at every try against a jam."""
        position = self.position
        gained = position.count - self._job_began_at
        most = min(self._job_legs, _MOST_LEGS_AT_A_JAM)  # in more, it has laboured on
        if abs(gained) <= most and not self.drive.parts.feedback.tells_direction:
            position.shift(-gained)
            position.widen_one_side(gained)

    def _fail(self, event: str, fault: str, details: str) -> None:
        self._switch_to(None)
        self.reports.append((event, fault, details))
