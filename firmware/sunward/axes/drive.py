"""One motor through one leg: powered and watched, then coasting, then paused, then at rest."""

from sunward.axes import (
    BY_TIMING,
    CRAWLING,
    DIRECTLY,
    DONE,
    GENTLY,
    OVER_CURRENT,
    PROBING,
    STALL,
    TOO_SLOW,
    Leg,
)
from sunward.axes.pace import Pace
from sunward.axes.position import Position
from sunward.axes.ramp import Ramp
from sunward.axes.stall import StallWatch
from sunward.compat import const, load, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.guards import Guards
    from sunward.axes.wiring import AxisParts
    from sunward.geometry.linkage import Linkage
    from sunward.values import Values

_SOONEST_MS = const(5)
_STUCK_MS = const(100)
_LAGS_TO_FULL_SPEED = const(3)
_COAST_MS = const(200)  # at least
_COAST_POLL_MS = const(300)
_LONGEST_COAST_MS = const(2000)
_BURST_REST_MS = const(1000)  # a motor that nothing watches may be a jammed one
_PROBE_PULSES = const(12)
_SHORTEST_PROBE_MS = const(40)
_PAUSE_PULSES = const(2)
_LAGS_TO_STOP = const(2)
_LAGS_TO_STOP_LABOURING = const(1)
_SHAKING_WIND_M_S = const(7)


class Drive:
    @seldom("start")
    def __init__(self, parts: "AxisParts", values: "Values", linkage: "Linkage") -> None:
        self.parts = parts
        self.position = Position(linkage)
        self.pace = Pace()
        self.ramp = Ramp(values, parts.name)
        self.stall = StallWatch(linkage)
        self.leg: Leg | None = None  # until the motor is at rest again
        self.powered = False
        self.leg_end = DONE  # why the last leg ended
        self.guards: Guards | None = None
        if parts.guarded:
            self.guards = load("sunward.axes.guards").Guards(parts)
        if parts.encoder in ("hall", "reed"):  # now, so that a stow needs nothing from the flash
            load("sunward.axes.lost_pulses")
        self.surprised = False  # by where its sensor shows it, at the last `watch`
        self._feedback = parts.feedback
        self._expected_pace = 1.0
        self._pause_ms = 0  # of stillness before the motor may run again
        self._coasted_ms = self._rest_at_ms = 0

    @seldom("setup")
    def configure(self, values: "Values", linkage: "Linkage") -> None:
        name = self.parts.name
        if linkage.pulses_per_s != self.position.linkage.pulses_per_s:
            self.pace = Pace()
        self.position.use(linkage)
        self.ramp, self.stall = Ramp(values, name), StallWatch(linkage)
        pause_s = max(values[name + ".reverse_pause_s"], _PAUSE_PULSES / linkage.pulses_per_s)
        self._pause_ms = int(1000 * pause_s)

    def start(self, leg: Leg) -> int:
        """Power the motor. Like `step`, returns the milliseconds until the next step."""
        linkage, manner = self.position.linkage, leg.manner
        self.watch(_COAST_POLL_MS)  # pulses from before the start are no part of the run
        self.leg, self.powered, self.leg_end = leg, True, DONE
        self._feedback = leg.feedback or self.parts.feedback
        self._expected_pace = pace = self.pace.expected(leg.direction)
        coast = 0.0 if manner == BY_TIMING else pace * linkage.coast  # it makes up for the start
        # Against a storm, a motor this slow to gather speed has no time to spare for a ramp.
        sluggish = manner == DIRECTLY and linkage.lag_ms > self.stall.start_ms
        at_full = sluggish or manner in (BY_TIMING, PROBING)
        self.ramp.begin(at_full, manner == GENTLY, pace * linkage.pulses_per_s / 1000, coast)
        self.stall.begin()
        if self.guards:
            self.guards.begin(self.position)
        self.parts.bridge.drive(leg.direction, self.ramp.duty)
        return self._steer(leg)

    def watch(self, ms: int) -> bool:
        """Follow the feedback while there is no power. True if the motor turns."""
        return self.parts.feedback.watch(self.position, ms, self.pace.wind_m_s > _SHAKING_WIND_M_S)

    def stop(self, end: str) -> int:
        """Cut the power at once."""
        self.parts.bridge.off()
        if self.leg and self.powered:
            self.powered, self.leg_end, self._coasted_ms = False, end, 0
            coast_ms = max(_COAST_MS, _LAGS_TO_FULL_SPEED * self.position.linkage.lag_ms)
            unwatched = self.leg.manner == BY_TIMING
            self._rest_at_ms = self._pause_ms + (_BURST_REST_MS if unwatched else coast_ms)
        return self._counted_coast_ms() or _COAST_MS

    def step(self, leg: Leg, ms: int) -> int:
        """Call while it has a leg, with the time since the last call."""
        if not self.powered:
            return self._coast(leg, ms)
        ramp, position, direction = self.ramp, self.position, leg.direction
        linkage = position.linkage
        rated = ramp.speed_share * linkage.pulses_per_s * ms / 1000
        expected = rated * self._expected_pace
        seen = self._feedback.follow(position, direction, expected)
        at_speed = ramp.duty == 1 and ramp.held_ms >= _LAGS_TO_FULL_SPEED * linkage.lag_ms
        ramp.hold(ms)
        end = self.stall.check(seen, expected, ms, ramp.duty == 1)
        if self.guards:
            end = self.guards.end_of(leg, position, ramp.held_ms) or end
        if end:
            self.pace.discard()
            # Friction may well stop a motor that is slowing down.
            return self.stop(DONE if end == STALL and ramp.duty < 1 and ramp.slowing else end)
        if leg.manner != BY_TIMING:
            end = self.pace.count(direction, seen, rated, linkage, self._feedback.erratic)
            if at_speed and not end:
                end = self.pace.sample(direction, seen, rated, linkage)
            if end and (end != TOO_SLOW or self._may_lose_pulses()):
                return self.stop(end)
        return self._steer(leg)

    def _may_lose_pulses(self) -> bool:
        """One channel that misses pulses looks slow. A run at low power can tell."""
        return not self._feedback.tells_direction and len(self.ramp.duties) > 1

    def _steer(self, leg: Leg) -> int:
        ramp, stall, manner = self.ramp, self.stall, leg.manner
        if manner in (PROBING, CRAWLING):
            delay = self._moment_ms(manner) - ramp.held_ms
            if delay <= 0:
                return self.stop(DONE)
        else:
            duty = ramp.duty
            left = (leg.goal - self.position.count) * leg.direction
            delay = ramp.steer(left, stall.idle_ms >= _STUCK_MS and not ramp.slowing)
            if ramp.duty != duty:
                if not ramp.duty:
                    return self.stop(DONE)
                self.parts.bridge.drive(leg.direction, ramp.duty)
        poll_ms = stall.full_poll_ms if ramp.duty == 1 else stall.part_poll_ms
        if self.guards:
            poll_ms = self.guards.poll_ms(manner, poll_ms)
        if delay > poll_ms:
            delay = poll_ms
        if delay > stall.patience_ms - stall.idle_ms:
            delay = stall.patience_ms - stall.idle_ms
        return delay if delay > _SOONEST_MS else _SOONEST_MS

    def _moment_ms(self, manner: str) -> int:
        """Long enough for a few pulses, and too short to harm a jammed drive."""
        linkage = self.position.linkage
        ms = linkage.lag_ms + max(
            _SHORTEST_PROBE_MS, int(1000 * _PROBE_PULSES / linkage.pulses_per_s)
        )
        return self.stall.start_ms if manner == CRAWLING else min(ms, self.stall.start_ms)

    def _counted_coast_ms(self) -> int:
        """Where wind could shake pulses out of one channel, how long a coast lasts; else 0."""
        if self._feedback.tells_direction or self.pace.wind_m_s <= _SHAKING_WIND_M_S:
            return 0
        lags = _LAGS_TO_STOP_LABOURING if self.leg_end == OVER_CURRENT else _LAGS_TO_STOP
        return lags * self.position.linkage.lag_ms + _SOONEST_MS

    def _coast(self, leg: Leg, ms: int) -> int:
        """Count until the motor has been still for the pause that reversing needs."""
        if 0 < self._counted_coast_ms() <= self._coasted_ms:
            seen = int(self.watch(ms))
        else:
            seen = self._feedback.follow(self.position, leg.direction, 0.0)
        self._coasted_ms += ms
        still_at_ms = self._rest_at_ms - self._pause_ms
        if seen and still_at_ms < self._coasted_ms - ms // 2 < _LONGEST_COAST_MS:
            self._rest_at_ms = self._coasted_ms + self._pause_ms
        if self._coasted_ms >= self._rest_at_ms:
            self.leg = None
            self.position.settle()
        return min(self._rest_at_ms - self._coasted_ms, _COAST_POLL_MS)
