"""One motor and its encoder: ramp up, run, slow down and coast to a count, watched throughout."""

from sunward.axes import BLIND, NORMAL, TOUCH
from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.bridge import DualPwm
    from sunward.drivers.other_bridges import PwmDirection, Relays
    from sunward.geometry.linkage import Linkage
    from sunward.settings.tables import Values
    from sunward_hal.board import Adc, Counter, Input

_MASK = const(0x3FFFFFFF)
_HALF = const(0x20000000)
_POLL_MS = const(200)
_START_MS = const(350)  # to show the first pulses
_COARSE_START_MS = const(450)
_LEVEL_MS = const(100)  # for the current to settle at a new level
_SLIVER_MS = const(15)  # not worth a step
_BURST_REST_MS = const(1200)  # a blind motor may be a jammed one
_COAST_LIMIT_MS = const(2000)
_RAMP = (0.4, 0.7, 1.0)


class Drive:
    @seldom("setup")
    def __init__(
        self, bridge: "DualPwm | PwmDirection | Relays", counter: "Counter", signed: bool
    ) -> None:
        self.switch: Input | None = None  # closes to ground at home
        self.current: Adc | None = None  # None too while the sensor is faulty
        self.signed = signed  # the encoder tells the direction
        self.position = 0  # pulses from home
        self.direction = 1
        self.running = False  # powered
        self.busy = False  # powered, coasting or pausing
        self.patient = False  # slowness is no reason to stop
        self.end = ""  # why the last run ended; "" if it arrived
        self.unseen = 0  # what it probably moved beyond what was counted, had the encoder failed
        self.tripped = 0  # the position at which the switch closed
        self.pace = 1.0  # measured speed over rated speed
        self.run_ms = 0  # powered time that the axis has not yet taken account of
        self._bridge = bridge
        self._read = counter.value
        self._count = counter.value()
        self._sent = self._least = 0.0
        self._seen = 0
        self.stray = 0.0  # pulses at rest since the last run
        self._late = False

    @seldom("setup")
    def configure(self, values: "Values", axis: str, linkage: "Linkage") -> None:
        ramps = values[axis + ".ramp_s"] > 0 and values[axis + ".bridge"] != "relay"
        self._levels: tuple[float, ...] = _RAMP if ramps else (1.0,)
        self._top = len(self._levels) - 1
        self._ramp_ms = max(int(values[axis + ".ramp_s"] * 500), 2 * _SLIVER_MS)
        self._rate = rate = linkage.rate / 1000
        self._coast = linkage.coast
        # The pulses that it takes to slow down from each level.
        self._brake = [
            sum(self._levels[:k]) * rate * self._ramp_ms for k in range(len(self._levels))
        ]
        self._stall_ms = max(_POLL_MS, int(3 / rate))
        self._run_poll_ms = _POLL_MS if rate >= 0.04 else 50
        self._start_ms = _START_MS if rate >= 0.04 else _COARSE_START_MS
        # Under this share of the expected pulses it has stalled. A heavy drive is slow to start.
        self._stall_share = 0.25 / max(linkage.coast / rate / 150, 1)
        self._settle_ms = max(_POLL_MS, int(3 * linkage.coast / rate))
        self._pause_ms = max(int(values[axis + ".reverse_pause_s"] * 1000), int(2 / rate))
        self._window = max(3000 * rate, 50 * linkage.coast, 60)
        self._play = linkage.coast + linkage.backlash + 3
        self._zero_v: float = values[axis + ".current_zero_v"]
        self._a_per_v: float = values[axis + ".current_scale_a_per_v"]
        self.limit_a: float = values[axis + ".current_limit_a"]

    def amps(self, sensor: "Adc") -> float:
        return (sensor.volts() - self._zero_v) * self._a_per_v

    def start(self, direction: int, goal: int, how: int, heed_switch: bool) -> int:
        """Power the motor. Like `step`, returns the milliseconds until the next step."""
        self.wandered(0)
        self.direction, self._goal, self._how = direction, goal, how
        self._heeded = self.switch if heed_switch and direction < 0 else None
        self._poll_ms = self._run_poll_ms
        if self._heeded:  # the further it runs past the switch, the nearer the hard stop
            self._poll_ms = 20 if how == TOUCH else 50
        self.running = self.busy = True
        self.end = ""
        self._slowing = False
        self._idle_ms = self._gained = self.unseen = 0
        self._owed = self.stray = 0.0
        self._patience_ms = self._start_ms
        self._power(self._top if how == BLIND else 0)
        left = (goal - self.position) * direction
        if how == BLIND:
            self._patience_ms = max(1, round(left / (self._rate * self.pace)))
            return min(self._patience_ms, _POLL_MS)
        return self._delay(left)

    def stop(self, why: str) -> int:
        """Cut the power at once."""
        self._bridge.off()
        if self.running:
            self.running = False
            self.end = why
            self._quiet_ms = -(_BURST_REST_MS if self._how == BLIND else self._settle_ms)
            self._coasted_ms = self._quiet_ms
        return _POLL_MS

    def step(self, ms: int) -> int:
        """Call while busy, with the time since the last call."""
        count = self._read()
        got = ((count - self._count + _HALF) & _MASK) - _HALF
        self._count = count
        if self._how == BLIND:
            return self._blind(ms)
        direction = self.direction
        if self.signed:
            got *= direction
        # One channel cannot tell direction, so pulses count the way the motor last ran.
        self.position += got * direction
        self._seen += got
        if not self.running:
            return self._settle(got, ms)
        self.run_ms += ms
        self._held_ms += ms
        trouble = self._watch(got, ms)
        if trouble is not None:
            return self.stop(trouble)
        if self._far < (self._goal - self.position) * direction and not self._idle_ms:
            return self._poll_ms
        return self._steer()

    def wandered(self, ms: int) -> bool:
        """Call while not busy. True if the motor has turned further than its play allows."""
        count = self._read()
        late = self._late
        self._late = False
        if count == self._count:
            if not self.signed:
                self.stray = 0.0
            return False
        got = ((count - self._count + _HALF) & _MASK) - _HALF
        self._count = count
        if self.signed:
            self.position += got
        elif late and got <= 2:  # the last of a slow coast; later ones are a magnet at an edge
            self.position += got * self.direction
        self.stray += got
        if not self.signed:  # wind shakes a magnet at an edge, but more slowly than a motor turns
            self.stray = max(self.stray - self._rate * min(ms, 1000) / 10, 0.0)
        return abs(self.stray) > self._play

    def _watch(self, got: int, ms: int) -> "str | None":
        """Why the motor must stop now, if it must."""
        if self._heeded and not self._heeded.value():
            self.tripped = self.position
            return "switch"
        sensor = self.current
        if sensor and self._held_ms >= _LEVEL_MS and abs(self.amps(sensor)) > self.limit_a:
            return self._forget("over-current")
        sent = self._speed * ms
        self._owed += sent
        self._gained += got
        self._idle_ms += ms
        if self._gained > 0 and self._gained >= self._owed * self._stall_share:
            self._owed, self._gained, self._idle_ms = 0.0, 0, 0
            self._patience_ms = self._stall_ms
        elif got < 0 and self._level == self._top and self._gained < -2 - self._coast / 4:
            return self._forget("motor-reversed")
        elif self._idle_ms >= self._patience_ms:
            self.unseen = int(self._owed) - self._gained
            # Friction may well stop a motor that is slowing down.
            return self._forget("" if self._slowing else "stall")
        self._sent += sent
        self._least += self._least_speed * ms
        excess = self._seen - 1.25 * self._sent
        if excess > 2 * self._coast + 3:
            self.unseen = int(self._sent) - self._seen
            return self._forget("encoder-noise")
        if self._sent >= self._window:
            if self._seen >= 0.6 * self._least - self._coast - 2:
                self.pace += (self._seen / self._sent - self.pace) / 8
            elif not (self.patient and self.signed):  # one channel may be missing pulses
                self.unseen = int(self._sent) - self._seen
                return self._forget("too-slow")
            self._forget("")
            if excess > 0:  # slight noise must add up over short moves
                self._seen = int(excess)
        return None

    def _forget(self, why: str) -> str:
        """Start a new comparison of the pulses seen with those that the power should give."""
        self._sent = self._least = 0.0
        self._seen = 0
        return why

    def _steer(self) -> int:
        level = self._level
        left = (self._goal - self.position) * self.direction - self._coast * self._levels[level]
        stuck = self._idle_ms >= _LEVEL_MS
        braking = self._how == NORMAL
        if self._slowing:
            if self._held_ms >= self._ramp_ms or left - self._brake[level] < self._sliver:
                level -= 1
        elif left - (self._brake[level] if braking else 0) < self._sliver:
            self._slowing = True
            level = level - 1 if braking else -1
        elif level < self._top and (
            stuck or (self._held_ms >= self._ramp_ms and left > 1.5 * self._brake[level + 1])
        ):
            level += 1
        if level < 0:
            return self.stop("")
        if level != self._level:
            self._power(level)
        return self._delay(left)

    def _power(self, level: int) -> None:
        duty = self._levels[level]
        self._level, self._held_ms = level, 0
        self._speed = duty * self._rate
        self._sliver = self._speed * _SLIVER_MS
        self._least_speed = (duty - 0.3) / 0.7 * self._rate  # allowing for friction
        # With more than this to go at full power, the next poll cannot be too late.
        self._far = self._brake[level] + self._coast + self._speed * _POLL_MS if duty == 1 else 1e9
        self._bridge.drive(self.direction, duty)

    def _delay(self, left: float) -> int:
        if self._how == NORMAL:
            left -= self._brake[self._level]
        delay = int(left / self._speed)
        if delay > self._poll_ms:
            delay = self._poll_ms
        if delay > self._patience_ms - self._idle_ms:
            delay = self._patience_ms - self._idle_ms
        if self._level < self._top and 0 < self._ramp_ms - self._held_ms < delay:
            delay = self._ramp_ms - self._held_ms
        return delay if delay > 5 else 5

    def _blind(self, ms: int) -> int:
        if not self.running:
            return self._settle(0, ms)
        self.run_ms += ms
        self._patience_ms -= ms
        left = round(self._rate * self.pace * self._patience_ms)
        self.position = self._goal - left * self.direction
        if self._heeded and not self._heeded.value():
            return self.stop("switch")
        if self.current and abs(self.amps(self.current)) > self.limit_a:
            self._held_ms += ms
            if self._held_ms > _LEVEL_MS:
                return self.stop("over-current")
        return self.stop("") if self._patience_ms <= 0 else min(self._patience_ms, self._poll_ms)

    def _settle(self, got: int, ms: int) -> int:
        """Count until the motor has been still for the pause that reversing needs."""
        self._quiet_ms += ms
        self._coasted_ms += ms
        if got and self._quiet_ms > 0:
            self._quiet_ms = 0
            if self._coasted_ms > _COAST_LIMIT_MS:
                self.end, self.busy = "runaway", False
        if self._quiet_ms >= self._pause_ms:
            self.busy, self._late = False, True
        return min(-self._quiet_ms if self._quiet_ms < 0 else self._pause_ms - self._quiet_ms, 300)
