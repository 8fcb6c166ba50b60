"""The axes together: whose turn it is to start, and the record written before any motor runs."""

from sunward.axes.record import PositionRecord
from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.axes import Leg
    from sunward.axes.axis import Axis
    from sunward.storage.state import State
    from sunward.storage.store import Store

_STAGGER_MS = const(200)
_AT_ONCE_MS = const(1)
_IDLE_MS = const(1000)
_TURN_POLL_MS = const(50)
_UNCOUNTED_WAIT_MS = const(30000)


class Motion:
    @seldom("start")
    def __init__(self, axes: "list[Axis]", store: "Store", state: "State") -> None:
        self.axes = axes
        self.busy = False  # a motor is running, coasting or about to start
        self.starts = 0  # since `take_starts`
        self.calibration: Any = None  # while `calibrate` has the motors
        self._state = state
        self.holders: list[str] = []  # those who need the motors at rest for now
        self._queue = axes  # in the order in which they may start
        self._one_at_a_time = False
        self._record = PositionRecord(store, axes)
        self.reset_by_a_start = self._record.load()  # the last reset came as a motor started
        # Where resets cannot be counted, a motor that causes them must at least be slowed down.
        uncounted = "storage-failed" in store.faults.active
        self._start_in_ms = _UNCOUNTED_WAIT_MS if uncounted else 0

    def wake(self) -> None:
        """An axis has been given something to do, or has something to be written down."""
        self.busy = True

    def hold(self, holder: str, held: bool) -> None:
        """Pause every motor, until nobody holds them."""
        if held and holder not in self.holders:
            self.holders.append(holder)
            for axis in self.axes:
                axis.pause()
        elif not held and holder in self.holders:
            self.holders.remove(holder)
            self.busy = True

    @seldom("rare")
    def lend(self, calibration: "Any") -> None:
        """Let a calibration run the motors, or with None take them back."""
        self.calibration, self.busy = calibration, True

    def take_turns(self, queue: "list[Axis]", one_at_a_time: bool) -> None:
        self._queue, self._one_at_a_time = queue, one_at_a_time

    def take_starts(self) -> int:
        starts, self.starts = self.starts, 0
        return starts

    def watch(self, ms: int, wind_m_s: float) -> bool:
        """The slow watch. True if an axis has something to report."""
        reported = False
        for axis in () if self.calibration else self.axes:
            axis.watch(ms, wind_m_s)
            record_is_stale = axis.creeping_ms and not axis.position.lost
            if axis.reports:
                reported = self.busy = True
            elif record_is_stale or axis.next_leg and not self.holders and axis.ready():
                self.busy = True
        return reported

    def step(self, ms: int) -> int:
        """Watch and steer the motors that run. Returns 0 if an axis has something to report."""
        delay = _IDLE_MS
        self._start_in_ms -= ms
        # A count that is read late looks like noise, and the end of a leg may use the flash.
        # So a powered motor goes first.
        axes = self.axes
        if axes and not axes[0].drive.powered:
            axes = axes[::-1]
        for axis in axes:
            drive = axis.drive
            leg = drive.leg
            if leg:
                wait = axis.step(leg, ms)
                if drive.leg and wait < delay:
                    delay = wait
            if axis.reports:
                delay = 0
        return delay

    def launch(self) -> int:
        """Start a motor that waits, keep the record ahead, and notice when all are at rest."""
        delay, busy = _IDLE_MS, bool(self.calibration and self.calibration.moving)
        for axis in () if self.calibration else self._queue:
            if axis.drive.leg or axis.reports:
                busy = True
            elif axis.next_leg and not self.holders and axis.ready():
                busy = True
                if self._start_in_ms > 0 or self._one_at_a_time and self._any_powered():
                    delay = min(delay, max(self._start_in_ms, _TURN_POLL_MS))
                else:
                    delay = min(delay, self._start(axis, axis.next_leg))
                    if not axis.drive.leg:
                        break
        if busy:
            self._renew_record()
        else:
            self.busy = False
            self._record.save()
        return delay

    def _renew_record(self) -> None:
        """This comes last in a step, so that a slow write delays no reading and no start."""
        for axis in self.axes:
            leg = axis.drive.leg
            if leg and axis.drive.powered and not self._record.covers(axis, leg):
                self._record.write_ahead(axis, leg)

    def _any_powered(self) -> bool:
        return bool([axis for axis in self.axes if axis.drive.powered])

    def _start(self, axis: "Axis", leg: "Leg") -> int:
        # A flash write can take long, and must not be counted as running time.
        if not self._record.covers(axis, leg):
            self._record.write_ahead(axis, leg)
            return _AT_ONCE_MS
        if self._state.dirty:
            return _AT_ONCE_MS
        self._start_in_ms = _STAGGER_MS
        self.starts += 1
        return axis.start(leg)
