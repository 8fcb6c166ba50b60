"""A DC gear motor with inertia, friction, backlash, end stops and an encoder.

It is solved in closed form between changes of power, and only when somebody looks.
"""

from collections.abc import Callable, Mapping
from math import exp, floor
from random import Random
from typing import Any

from sunward_sim.hardware import Timer
from sunward_sim.hardware.gearing import Gearing

_FRICTION = 0.1  # the duty that it takes to turn at all
# Speed under the array's weight, as a share of the rated speed, for each unit of duty above that.
_UP, _DOWN = 0.95 / (1 - _FRICTION), -0.99 / (1 - _FRICTION)
_STALL_CURRENT = 5.0  # over the running current
STALL_LIMIT_MS = 500


class Motor:
    """Positions are in encoder pulses from home, times in milliseconds."""

    def __init__(
        self, axis: str, values: Mapping[str, Any], timer: Timer, violate: Callable[[str], None]
    ) -> None:
        self.axis = axis
        self.gearing = gearing = Gearing(values, axis)
        self.quadrature: bool = values[f"{axis}.encoder"] == "quadrature"
        self.shaft = self.array = (gearing.low + gearing.high) / 2
        self.speed = self.duty = self._level = self._pull = 0.0
        self.starts = 0
        self.joules = 0.0
        self.trace: list[tuple[float, float, float]] = [(0, self.array, 0.0)]
        self.on_start: Callable[[Motor], None] | None = None
        # What faults change.
        self.supply = 1.0  # over the full supply
        self.load = 1.0  # speed over the usual
        self.polarity = 1
        self.creep = 0.0  # speed with no power
        self.gain = 1.0  # pulses counted over those made
        self.noise = 0.0  # stray pulses over true ones, while powered
        self.switch_stuck: bool | None = None
        self._jammed = False
        self._low, self._high = gearing.low, gearing.high
        self._timer, self._violate = timer, violate
        self._ms = 0
        self._rate, self._backlash = gearing.rate * values["plant.speed"], gearing.backlash
        self._lag_ms = max(gearing.coast / gearing.rate, 0.01)
        self._running_a: float = values["plant.motor_a"]
        self._watts: float = values["plant.motor_v"] * self._running_a
        self._stray: float = 0.0 if self.quadrature else values["plant.encoder_noise"]
        self._random = Random(f"{values['plant.seed']} {axis}").random
        self._count = self._blocked_ms = 0.0
        self._counted = 0

    def jam(self, jammed: bool) -> None:
        """Hold the array still. The motor keeps its play."""
        self.advance()
        self._jammed = jammed
        self._low = self.array if jammed else self.gearing.low
        self._high = min(self.array + self.gearing.backlash if jammed else 1e18, self.gearing.high)

    def power(self, duty: float) -> None:
        """From -1 to 1, as the bridge gives it."""
        duty *= self.polarity
        if duty == self.duty:
            return
        self.advance()
        if duty * self.duty < 0 or (duty * self.speed < 0 and not self.creep):
            self._violate(f"{self.axis} was reversed under power")
        starting = not self.duty
        self.duty, self._level, self._pull = duty, abs(duty), _UP if duty > 0 else _DOWN
        if starting:
            self.starts += 1
            self._blocked_ms = 0.0
            self.note()
            if self.on_start:
                self.on_start(self)
        elif not (duty or self.speed):
            self.note()

    def note(self) -> None:
        """Add the present to the trace, which is straight between its points."""
        self.trace.append((self._ms, self.array, self.joules))

    def count(self) -> int:
        if self.duty or self.speed or self.creep:
            self.advance()
        return self._counted

    def at_home(self) -> bool:
        self.advance()
        return self.shaft <= 0 if self.switch_stuck is None else self.switch_stuck

    def amps(self) -> float:
        self.advance()
        if not self.duty or self._at_own_stop():
            return 0.0
        slip = abs(self.duty) * self.supply - abs(self.speed) / self._rate
        return self._running_a * (1 + (_STALL_CURRENT - 1) * max(slip - 0.05, 0.0))

    def advance(self) -> None:
        now = self._timer.ms
        if now == self._ms:
            return
        ms, self._ms = float(now - self._ms), now  # CPython is quicker where all are floats
        duty, speed, before = self.duty, self.speed, self.shaft
        rate = self._rate
        if duty:
            steady = (self._level * self.supply - _FRICTION) * self.load * self._pull * rate
            shaft, billed_ms = before + steady * ms, ms
            if abs(steady - speed) >= 1e-3 * rate:
                gain = (steady - speed) * (1.0 - exp(-ms / self._lag_ms))
                shaft -= gain * self._lag_ms
                self.speed = speed + gain
                if gain * duty > 0.0:  # speeding up takes more current
                    billed_ms += (_STALL_CURRENT - 1.0) * self._lag_ms * abs(gain) / rate
            self.joules += self._watts * self._level * billed_ms / 1000.0
        elif self.creep:
            steady = self.speed = self.creep * rate
            shaft = before + steady * ms
        elif speed:  # friction brakes it evenly
            steady = 0.0
            stop_ms = 2 * self._lag_ms * abs(speed) / rate
            self.speed = speed * (1 - ms / stop_ms) if ms < stop_ms else 0.0
            shaft = before + (speed + self.speed) / 2 * min(ms, stop_ms)
        else:
            return
        if shaft < self._low or shaft > self._high:
            shaft = self._block(shaft, steady, ms)
        self.shaft = shaft
        if shaft < self.array:
            self.array = shaft
        elif shaft - self._backlash > self.array:
            self.array = shaft - self._backlash
        if self.quadrature or shaft > before:
            pulses = floor(shaft) - floor(before)
        else:  # backwards, the other edge of each magnet is the rising one
            pulses = floor(before + 0.5) - floor(shaft + 0.5)
        gain = self.gain
        if not duty:
            if not self.speed:
                self.note()
        elif self.noise or self._stray:
            gain *= 1 + self.noise + 2 * self._stray * self._random()
        self._count = count = self._count + gain * pulses
        self._counted = floor(count)

    def _block(self, shaft: float, steady: float, ms: float) -> float:
        stop = min(max(shaft, self._low), self._high)
        moved, self.shaft, self.speed = stop != self.shaft, stop, 0.0
        if self.duty:
            blocked_ms = min(abs((shaft - stop) / steady), ms) if moved else ms
            self._blocked_ms += blocked_ms
            extra = -1 if self._at_own_stop() else _STALL_CURRENT * abs(self.duty) - 1
            self.joules += self._watts * abs(self.duty) * extra * blocked_ms / 1000
            if self._blocked_ms > STALL_LIMIT_MS:
                self._violate(f"{self.axis} was driven into a stop")
        return stop

    def _at_own_stop(self) -> bool:
        """An actuator's internal switch cuts the current at either end."""
        end = self.gearing.high if self.duty > 0 else self.gearing.low
        return self.gearing.linear and self.shaft == end
