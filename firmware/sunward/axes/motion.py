"""The axes together: staggered starts, and the position written down around every move."""

from sunward.compat import const, seldom
from sunward.storage.position import Positions

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.axis import Axis
    from sunward.storage.state import State
    from sunward.storage.store import Store

_STAGGER_MS = const(200)
_IDLE_MS = const(1000)
_CUTS_ALLOWED = const(2)
_STEADY_S = const(600)
_UNCOUNTED_WAIT_MS = const(30000)


class Motion:
    @seldom("setup")
    def __init__(self, axes: "list[Axis]", store: "Store", state: "State") -> None:
        self.axes = axes
        self.busy = False  # a motor is running, coasting or about to start
        self.held = False  # by the console, for something slow
        self.starts = 0
        self._state = state
        self._since_start_ms = _STAGGER_MS
        self._positions = Positions(store, axes)
        if self._positions.load():
            # Again and again, this is a supply that a starting motor pulls down.
            cuts = state.values["cut_short"] + 1
            state.put("cut_short", cuts)
            if cuts > _CUTS_ALLOWED:
                for axis in axes:
                    if not axis.latch.fault:
                        axis.fail("brownout", "%d resets in mid-move" % cuts)
                    elif axis.latch.fault != "brownout":
                        axis.latch.stowed()
        if "storage-failed" in store.faults.active:  # resets go uncounted, so slow them down
            self._since_start_ms = -_UNCOUNTED_WAIT_MS

    def poll(self, ms: int, now: int, stormy: bool) -> bool:
        """The slow watch. True if the supervisor should look again."""
        news = False
        for axis in self.axes:
            axis.poll(ms, stormy)
            if axis.news:
                axis.news, news = False, True
            if axis.leg and axis.ready():
                self.busy = True
        if news:
            self.busy = True  # for one step, which saves the positions
        if self._state.values["cut_short"] and now > _STEADY_S and not self.faulted():
            self._state.put("cut_short", 0)
        return news

    def faulted(self) -> bool:
        return any([axis.latch.fault for axis in self.axes])  # noqa: C419

    def step(self, ms: int) -> int:
        """Watch and steer the motors that are busy."""
        delay = _IDLE_MS
        self._since_start_ms += ms
        for axis in self.axes:
            drive = axis.drive
            if drive.busy:
                wait = drive.step(ms)
                if not drive.busy:
                    axis.rested()
                elif wait < delay:
                    delay = wait
        return delay

    def launch(self) -> int:
        """Start a motor that waits, and notice when all are at rest."""
        delay = _IDLE_MS
        moving = waiting = False
        for axis in self.axes:
            if axis.drive.busy:
                moving = True
                if self.held:
                    axis.pause()
            elif axis.leg and not self.held and axis.ready():
                weak = axis.latch.fault == "brownout"  # one motor at a time may still stow
                if self._since_start_ms >= _STAGGER_MS and not (weak and moving):
                    delay = self._start(axis, weak)
                    moving = True
                    if not axis.drive.busy:
                        break
                else:
                    delay = min(delay, max(_STAGGER_MS - self._since_start_ms, 50))
                    waiting = True
        if not (moving or waiting):
            self.busy = False
            if self._since_start_ms >= 0:
                self._since_start_ms = _STAGGER_MS
            self._positions.save()
        return delay

    def _start(self, axis: "Axis", last_try: bool) -> int:
        assert axis.leg
        if last_try:
            axis.latch.stowed()
        if self._positions.mark() or self._state.dirty:
            return 1  # a flash write can take long, and must not be counted as running time
        self._since_start_ms = 0
        self.starts += 1
        direction, goal, how = axis.leg
        return axis.drive.start(direction, goal, how, axis.latch.fault != "switch-stuck")
