"""A DC gear motor with inertia, a load, backlash, end stops and an encoder.

It is solved in closed form between changes of power, and only when somebody looks.
"""

from collections.abc import Callable, Mapping
from math import exp, floor, log
from random import Random
from typing import Any

from sunward_sim.hardware import Timer, load
from sunward_sim.hardware.gearing import Gearing
from sunward_sim.hardware.supply import Supply

STALL_LIMIT_MS = 500
_STALL_CURRENT = 5.0  # over the running current
_RUNNING_SLIP = 0.08  # the most that the weight slows a motor at its running current
_DRAG_AGE_MS = 2000  # the weather is felt afresh this often while the motor runs
_USUAL_SPREAD = 0.2
_TIMED_SPREAD = 0.02  # from the speeds that an owner has timed
_SLOW_PULSES_PER_MS = 0.016  # with fewer, it matters when each stray pulse comes
_LABOURING_DRAG = 0.3


def true_speed(values: Mapping[str, Any], axis: str) -> float:
    """This motor's speed over what the firmware is told."""
    spread = values["plant.speed_spread"]
    if spread is None:
        usual = _TIMED_SPREAD if values[f"{axis}.return_s"] else _USUAL_SPREAD
        spread = usual if values["plant.speed"] == 1 else 0.0
    draw = Random(f"{values['plant.seed']} {axis} speed").uniform(-spread, spread)
    return float(values["plant.speed"] * (1 + draw))


def _as_timed(values: Mapping[str, Any], axis: str) -> tuple[float, float]:
    """The factors, outward and homeward, that give a loaded motor the strokes that were timed."""
    return_s = values[f"{axis}.return_s"]
    if not return_s:
        return 1.0, 1.0
    level = (values[f"{axis}.timed_at_v"] or values["plant.supply_v"]) / values["plant.supply_v"]
    outward, homeward = (load.speed_share(level, load.mild_drag(way)) for way in (1, -1))
    return 1 / outward, values[f"{axis}.stroke_s"] / return_s / homeward


class Motor:
    """Positions are in encoder pulses from home, times in milliseconds."""

    def __init__(
        self,
        axis: str,
        values: Mapping[str, Any],
        timer: Timer,
        supply: Supply,
        violate: Callable[[str], None],
    ) -> None:
        self.axis = axis
        self.gearing = gearing = Gearing(values, axis)
        self.quadrature: bool = values[f"{axis}.encoder"] == "quadrature"
        outward, homeward = _as_timed(values, axis)
        self.rate = gearing.rate * true_speed(values, axis) * outward  # pulses a ms, with no load
        self._homeward_rate = self.rate * homeward / outward
        self.shaft = self.array = (gearing.low + gearing.high) / 2
        self.speed = self.duty = self.drag = self._steady = 0.0
        self.starts = 0
        self.joules = self.stopped_ms = 0.0
        self.trace: list[tuple[float, float, float]] = [(0, self.array, 0.0)]
        self.supply = supply
        self.weather: Callable[[], tuple[float, float]] = lambda: (0.0, 20.0)  # m/s, degrees C
        self.on_start: Callable[[Motor], None] | None = None
        # Told of each stretch of travel, and its milliseconds, once anything has gone wrong.
        self.on_trouble: Callable[[float, float], None] | None = None
        # How long it may be held with the power on; it is asked whether that is at its own end.
        self.stall_limit_ms: Callable[[bool], float] = lambda at_own_stop: STALL_LIMIT_MS
        self.troubled = False
        self.watched = False  # it has had a fault or a heavy load, and stays troubled
        # What faults change.
        self.extra_drag = 0.0
        self.polarity = 1
        self.rewired_polarity = 1  # nobody swaps live wires, so it waits for the motor to stop
        self.creep = 0.0  # speed with no power
        self.gain = 1.0  # pulses counted over those made
        self.noise = 0.0  # stray pulses over true ones, while powered
        self.switch_stuck: bool | None = None
        self.far_stuck: bool | None = None
        self.jammed = False
        self._low, self._high = gearing.low, gearing.high
        self._timer, self.violate = timer, violate
        self._ms = self._drag_due_ms = 0
        self._backlash = gearing.backlash
        self._lag_ms = max(gearing.coast / gearing.rate, 0.01)
        self._upright = axis == "axis1" and values["mount.type"] in ("az-el", "vertical")
        self._stall_wind_m_s: float = values["plant.stall_wind_m_s"]
        self._running_a: float = values["plant.motor_a"]
        self._watts: float = values["plant.motor_v"] * self._running_a
        self._current_share = 1.0  # over the running current, at a steady speed
        self._stray: float = 0.0 if self.quadrature else values["plant.encoder_noise"]
        self._random = Random(f"{values['plant.seed']} {axis}").random
        self.slow_contact = not self.quadrature and gearing.rate < _SLOW_PULSES_PER_MS
        self._until_stray = 1.0
        self._count = self._blocked_ms = 0.0
        self._counted = 0
        self._crept = False  # what speed it has is left from a creep, and not from its power
        supply.loads.append(self.amps)

    def jam(self, jammed: bool) -> None:
        """Hold the array still. The motor keeps its play."""
        self.advance()
        self.jammed = jammed
        self._low = self.array if jammed else self.gearing.low
        self._high = min(self.array + self.gearing.backlash if jammed else 1e18, self.gearing.high)

    def power(self, duty: float) -> None:
        """From -1 to 1, as the bridge gives it."""
        before = self.duty
        if duty * self.polarity == before:
            return
        self.advance()
        if not (before or self.speed):
            self.polarity = self.rewired_polarity
        duty *= self.polarity
        if duty * before < 0 or (duty * self.speed < 0 and not (self.creep or self._crept)):
            self.violate(f"{self.axis} was reversed under power")
        self.duty = duty
        self._crept = self._crept and duty * self.speed < 0
        if not before:
            self.starts += 1
            self._blocked_ms = 0.0
            self.feel_load()
            self.note()
            if self.on_start:
                self.on_start(self)
        elif duty:
            self._find_steady_speed()
        elif not self.speed:
            self.stopped_ms = float(self._ms)
            self.note()
        if abs(duty) > abs(before):
            self.supply.surge(_STALL_CURRENT * self._running_a)

    def feel_load(self) -> None:
        """Take in the weather, the supply and any fault as they are now."""
        if not self.duty:
            return
        wind_m_s, celsius = self.weather()
        tilt = load.WORST_TILT_DEG if self._upright else self.gearing.angle(self.array)
        weather = load.cold_drag(celsius) + load.wind_drag(wind_m_s, self._stall_wind_m_s, tilt)
        self.drag = drag = load.mild_drag(self.duty) + weather + self.extra_drag
        if drag > _LABOURING_DRAG:
            self.troubled = self.watched = True
        slip = min(drag - load.FRICTION, 1.0) - _RUNNING_SLIP
        self._current_share = 1.0 + (_STALL_CURRENT - 1) * slip if slip > 0.0 else 1.0
        self._drag_due_ms = self._ms + _DRAG_AGE_MS
        self._find_steady_speed()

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

    def at_far(self) -> bool:
        self.advance()
        switch_at = self.gearing.far_switch_at
        pressed = switch_at is not None and self.shaft >= switch_at
        return pressed if self.far_stuck is None else self.far_stuck

    def amps(self) -> float:
        self.advance()
        if not self.duty or self._at_own_stop():
            return 0.0
        rate = self.rate if self.duty > 0 else self._homeward_rate
        slip = abs(self.duty) * self.supply.level() - abs(self.speed) / rate
        return self._running_a * (1 + (_STALL_CURRENT - 1) * max(slip - _RUNNING_SLIP, 0.0))

    def advance(self) -> None:
        now = self._timer.ms
        if now == self._ms:
            return
        ms, self._ms = float(now - self._ms), now  # CPython is quicker where all are floats
        duty, speed, before = self.duty, self.speed, self.shaft
        rate = self.rate
        if duty:
            steady = self._steady
            shaft, billed_ms = before + steady * ms, ms * self._current_share
            if abs(steady - speed) >= 1e-3 * rate:
                gain = (steady - speed) * (1.0 - exp(-ms / self._lag_ms))
                shaft -= gain * self._lag_ms
                self.speed = speed + gain
                if gain * duty > 0.0:  # speeding up takes more current
                    billed_ms += (_STALL_CURRENT - 1.0) * self._lag_ms * abs(gain) / rate
            self.joules += self._watts * abs(duty) * billed_ms / 1000.0
        elif self.creep:
            steady = self.speed = self.creep * rate
            self._crept = True
            shaft = before + steady * ms
        elif speed:  # friction brakes it evenly
            steady = 0.0
            stop_ms = 2 * self._lag_ms * abs(speed) / rate
            self.stopped_ms = now - ms + stop_ms
            self.speed = speed * (1 - ms / stop_ms) if ms < stop_ms else 0.0
            shaft = before + (speed + self.speed) / 2 * min(ms, stop_ms)
        else:
            return
        blocked = shaft < self._low or shaft > self._high
        if blocked:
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
        if blocked and shaft != before:
            self.note()
        if not duty:
            if not self.speed:  # it may have stopped long before anybody looked
                stopped_ms = min(max(self.stopped_ms, self.trace[-1][0]), now)
                self.trace.append((stopped_ms, self.array, self.joules))
        elif self.slow_contact:  # each stray pulse comes at a moment of its own
            pulses += self._strays_in(abs(shaft - before) * (self.noise + self._stray))
        elif self.noise or self._stray:
            gain *= 1 + self.noise + 2 * self._stray * self._random()
        self._count = count = self._count + gain * pulses
        self._counted = floor(count)
        if self.troubled and self.on_trouble:
            self.on_trouble(shaft - before, ms)
        if duty and now >= self._drag_due_ms:
            self.feel_load()

    def _strays_in(self, expected: float) -> int:
        count, self._until_stray = 0, self._until_stray - expected
        while self._until_stray < 0:
            count, self._until_stray = count + 1, self._until_stray - log(1 - self._random())
        return count

    def _find_steady_speed(self) -> None:
        share = load.speed_share(abs(self.duty) * self.supply.level(), self.drag)
        self._steady = share * self.rate if self.duty > 0 else -share * self._homeward_rate

    def _block(self, shaft: float, steady: float, ms: float) -> float:
        stop = min(max(shaft, self._low), self._high)
        moved, self.shaft, self.speed = stop != self.shaft, stop, 0.0
        if self.duty:
            blocked_ms = min(abs((shaft - stop) / steady), ms) if moved and steady else ms
            self._blocked_ms += blocked_ms
            current = 0.0 if self._at_own_stop() else _STALL_CURRENT * abs(self.duty)
            extra = current - self._current_share
            self.joules += self._watts * abs(self.duty) * extra * blocked_ms / 1000
            if self._blocked_ms > self.stall_limit_ms(self._at_own_stop()):
                self.violate(f"{self.axis} was driven into a stop")
        return stop

    def _at_own_stop(self) -> bool:
        """An actuator's internal switch cuts the current at either end."""
        end = self.gearing.high if self.duty > 0 else self.gearing.low
        return self.gearing.linear and self.shaft == end
