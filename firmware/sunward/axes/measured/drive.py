"""A motor through one leg, watched by a noisy sensor of its position.

The motor must keep gaining by more than the noise. After the leg the sensor is read for a while at
rest, so that a job sees where the axis really stopped.
"""

from sunward.axes import BY_TIMING, DONE, STALL, Leg
from sunward.axes.drive import Drive
from sunward.axes.measured.pace import MeasuredPace
from sunward.axes.position import Position
from sunward.compat import const
from sunward.vocabulary import EXACT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.feedback.absolute import Absolute
    from sunward.axes.wiring import AxisParts
    from sunward.geometry.linkage import Linkage
    from sunward.values import Values

LOOKING = "looking"  # a leg's manner: with no power, only to read the sensor
BLIND = "blind"  # a leg's end: it has gone too far with no reading to believe

_POLL_MS = const(100)
_LEAST_STEP_DEG = 0.3  # a gain that cannot be noise is this much,
_STEP_ERRORS = const(3)  # and this many times the position's error
# A loss this large shows that it started further back than it knew. A smaller one may be noise,
# which would then pass for a gain as it swings back, and keep a jammed motor running.
_SETBACK_STEPS = const(2)
_CRAWL_SHARE = 0.2  # of the rated speed; any slower is a stall
_SPIN_UP_MS = const(300)
_BLIND_DEG = 6.0  # longer than a worn spot
_SURPRISE_DEG = 1.0  # beside the noise, for a move at rest to be put right,
_CREEP_DEG = 3.0  # and to be a fault
_REST_STEPS = 1.5  # of noise, since where it came to rest is no surer than where it is now
_STILL_MS = const(60000)


class MeasuredPosition(Position):
    def restore(self, memory: "list[int]") -> None:
        """What was stored is only a guide until the sensor has been read."""
        super().restore(memory)
        self.shake()


class MeasuredDrive(Drive):
    pace: MeasuredPace

    def __init__(self, parts: "AxisParts", values: "Values", linkage: "Linkage") -> None:
        super().__init__(parts, values, linkage)
        self.position, self.pace = MeasuredPosition(linkage), MeasuredPace()
        self.sensor: Absolute = parts.feedback  # type: ignore[assignment]
        self._mark: int | None = None  # the count that it must pass, or that it rests at
        self._idle_ms = self._unread_ms = self._looks_left = 0
        self._rated = 0.0  # pulses in this leg
        self._began_at = 0
        self._crept_deg = 0.0  # in surprises that came close together
        self._still_ms = 0

    def configure(self, values: "Values", linkage: "Linkage") -> None:
        pace = self.pace
        super().configure(values, linkage)
        self.pace = pace if self.pace is pace else MeasuredPace()
        self.sensor.configure(values)
        self._mark = None

    def step_pulses(self) -> float:
        """The least travel that the sensor surely shows."""
        least = _LEAST_STEP_DEG * self.position.linkage.pulses_per_deg
        return max(least, _STEP_ERRORS * self.sensor.error)

    def start(self, leg: Leg) -> int:
        self._mark, self._idle_ms, self._rated = None, 0, 0.0
        self._looks_left, self._began_at = self.sensor.window, self.position.count
        if leg.manner == LOOKING:
            self.leg, self.leg_end, self._coasted_ms = leg, DONE, self._pause_ms
            return _POLL_MS
        return min(super().start(leg), _POLL_MS)

    def stop(self, end: str) -> int:
        super().stop(end)
        return _POLL_MS

    def step(self, leg: Leg, ms: int) -> int:
        if not self.powered:
            return self._look(leg, ms)
        ramp, position, sensor = self.ramp, self.position, self.sensor
        linkage = position.linkage
        rated = ramp.speed_share * linkage.pulses_per_s * ms / 1000
        self._rated += rated
        was_lost = position.lost
        sensor.follow(position, leg.direction, rated * self._expected_pace)
        just_read = self._read_when_due(ms)
        if was_lost and not position.lost:  # so the leg's goal means nothing
            self._rated = 0.0
            return self.stop(DONE)
        ramp.hold(ms)
        end = self.guards.end_of(leg, position, ramp.held_ms) if self.guards else DONE
        if abs(sensor.timed_pulses) > _BLIND_DEG * linkage.pulses_per_deg:
            end = end or BLIND
        self._idle_ms += ms
        if just_read and sensor.believed and not end:  # in between, the count is only timed
            end = self._check_gain(leg)
        return self.stop(end) if end else min(self._steer(leg), _POLL_MS - self._unread_ms)

    def watch(self, ms: int) -> bool:
        """True if it has crept. A smaller move, or a sensor that comes back, is a surprise."""
        position, sensor = self.position, self.sensor
        guessed = bool(sensor.timed_pulses) or position.knowledge() != EXACT
        sensor.watch(position, ms, False)
        self.surprised = False
        if not sensor.believed:
            return False
        self._still_ms += ms
        if self._still_ms > _STILL_MS:
            self._still_ms, self._crept_deg = _STILL_MS, 0.0
        if self._mark is None or guessed:  # it may have been anywhere, as while the board was off
            self._mark, self.surprised = position.count, True
            return False
        moved = abs(position.count - self._mark) - _REST_STEPS * self.step_pulses()
        moved_deg = moved / position.linkage.pulses_per_deg
        if moved_deg >= _SURPRISE_DEG:
            self._mark, self.surprised, self._still_ms = position.count, True, 0
            self._crept_deg += moved_deg
        if self._crept_deg:  # the mean of its readings trails a motor that may be creeping still
            position.shake()
        return self.surprised and self._crept_deg > _CREEP_DEG

    def _check_gain(self, leg: Leg) -> str:
        """A spell with no reading counts as idle, unless the next reading shows a gain."""
        count, step = self.position.count, self.step_pulses()
        if self._mark is None or (count - self._mark) * leg.direction > step:
            self._mark, self._idle_ms = count, 0
        elif (self._mark - count) * leg.direction > _SETBACK_STEPS * step:
            self._mark = count
        crawl_per_ms = _CRAWL_SHARE * self.position.linkage.pulses_per_s / 1000
        return STALL if self._idle_ms > step / crawl_per_ms + _SPIN_UP_MS else DONE

    def _look(self, leg: Leg, ms: int) -> int:
        """At rest, until a whole window of readings is fresh and the motor may run again."""
        position = self.position
        self._coasted_ms += ms
        self._looks_left -= self._read_when_due(ms)
        if self._looks_left <= 0 and self._coasted_ms >= self._pause_ms:
            self.leg, self._mark = None, position.count
            position.settle()
            if self.sensor.believed and leg.manner != BY_TIMING and not self.leg_end:
                per_deg = position.linkage.pulses_per_deg
                seen = (position.count - self._began_at) * leg.direction
                self.pace.learn(leg.direction, seen / per_deg, self._rated / per_deg)
        return _POLL_MS - self._unread_ms

    def _read_when_due(self, ms: int) -> bool:
        """The loop may step far more often, for the other axis or a link."""
        self._unread_ms += ms
        if self._unread_ms < _POLL_MS:
            return False
        self._unread_ms = 0
        self.sensor.look(self.position, True)
        return True
