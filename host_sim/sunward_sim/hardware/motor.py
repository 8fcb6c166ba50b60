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
_LIFTING, _LOWERING = 0.95, 0.99  # speed under the array's weight, over the rated speed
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
        self.speed = self.duty = 0.0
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
        self._lag_ms = max(gearing.coast / gearing.rate, 0.01)
        self._running_a: float = values["plant.motor_a"]
        self._watts: float = values["plant.motor_v"] * self._running_a
        self._stray: float = 0.0 if self.quadrature else values["plant.encoder_noise"]
        self._random = Random(f"{values['plant.seed']} {axis}").random
        self._count = self._blocked_ms = 0.0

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
        self.duty = duty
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
        return floor(self._count)

    def at_home(self) -> bool:
        self.advance()
        return self.shaft <= 0 if self.switch_stuck is None else self.switch_stuck

    def amps(self) -> float:
        self.advance()
        if not self.duty or self._at_own_stop():
            return 0.0
        slip = abs(self.duty) * self.supply - abs(self.speed) / self.gearing.rate
        return self._running_a * (1 + (_STALL_CURRENT - 1) * max(slip - 0.05, 0.0))

    def advance(self) -> None:
        now = self._timer.ms
        ms, self._ms = now - self._ms, now
        if not ms:
            return
        duty, speed, before, rate = self.duty, self.speed, self.shaft, self.gearing.rate
        if duty:
            level = duty if duty > 0 else -duty
            steady = (level * self.supply - _FRICTION) / (1 - _FRICTION) * self.load * rate
            steady *= _LIFTING if duty > 0 else -_LOWERING
            gain = (steady - speed) * (1 - exp(-ms / self._lag_ms))
            shaft = before + steady * ms - gain * self._lag_ms
            self.speed = speed + gain
            inrush_ms = (_STALL_CURRENT - 1) * self._lag_ms * gain / rate * (1 if duty > 0 else -1)
            self.joules += self._watts * level * (ms + max(inrush_ms, 0.0)) / 1000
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
        if not self._low <= shaft <= self._high:
            shaft = self._block(shaft, steady, ms)
        self.shaft = shaft
        if shaft < self.array:
            self.array = shaft
        elif shaft - self.gearing.backlash > self.array:
            self.array = shaft - self.gearing.backlash
        if self.quadrature or shaft > before:
            pulses = floor(shaft) - floor(before)
        else:  # backwards, the other edge of each magnet is the rising one
            pulses = floor(before + 0.5) - floor(shaft + 0.5)
        gain = self.gain
        if duty and (self.noise or self._stray):
            gain *= 1 + self.noise + 2 * self._stray * self._random()
        self._count += pulses * gain
        if not duty and not self.speed:
            self.note()

    def _block(self, shaft: float, steady: float, ms: int) -> float:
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
