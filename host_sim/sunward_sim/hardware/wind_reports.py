"""Devices that measure the wind themselves: an RS-485 anemometer, and a weather station."""

from collections.abc import Callable, Mapping
from itertools import cycle
from typing import Any

import numpy as np

from sunward_sim.hardware import Timer
from sunward_sim.hardware.sensor_bus import Unit
from sunward_sim.hardware.wind import GUST_MS, Wind

STATION_PERIOD_MS = 10000
_LOOK_MS = 1000  # the firmware acts on a report at its next look at the wind
_COUNTING_MS = 1000  # the anemometer's register changes no more often
_NOISE_M_S = 0.06


def report_delay_ms(values: Mapping[str, Any]) -> int:
    """How much later the firmware learns of a gust than it would from cups on its own pin."""
    delays = {"modbus": _COUNTING_MS + _LOOK_MS, "mqtt": STATION_PERIOD_MS + _LOOK_MS}
    return delays.get(values["wind.sensor"], 0)


def extra_looks_ms(values: Mapping[str, Any]) -> tuple[int, ...]:
    """When a firmware that seldom steps must also do so, after each moment that matters."""
    delay_ms = report_delay_ms(values)
    return (0, delay_ms - _LOOK_MS, delay_ms) if delay_ms else (0,)


class _Cups:
    def __init__(self, values: Mapping[str, Any], timer: Timer, wind: Wind) -> None:
        self._timer, self._wind = timer, wind
        draws = np.random.default_rng(values["plant.seed"]).standard_normal(1009)
        self._noise = cycle((draws * _NOISE_M_S).tolist()).__next__
        self._since_ms, self._run_m = 0, 0.0

    def age_ms(self) -> int:
        return self._timer.ms - self._since_ms

    def take_mean(self) -> float:
        """Since the last call, so that a long step misses no wind."""
        run_m = self._wind.run()
        speed_m_s = (run_m - self._run_m) * 1000 / self.age_ms()
        self._since_ms, self._run_m = self._timer.ms, run_m
        return speed_m_s

    def as_measured(self, speed_m_s: float) -> float:
        return max(speed_m_s + self._noise(), 0.0) if speed_m_s > 0 else 0.0


def rs485_anemometer(values: Mapping[str, Any], timer: Timer, wind: Wind) -> Unit:
    cups, register = _Cups(values, timer, wind), values["wind.register"]
    held = {register: 0}

    def registers() -> Mapping[int, int]:
        if cups.age_ms() >= _COUNTING_MS:
            counts = cups.as_measured(cups.take_mean()) / values["wind.scale_m_s_per_count"]
            held[register] = min(round(counts), 0xFFFF)
        return held

    return Unit(registers)


class Station:
    """Every ten seconds it reports the highest gust since its last report."""

    def __init__(self, values: Mapping[str, Any], timer: Timer, wind: Wind) -> None:
        self.silent = self.garbled = False
        self._timer, self._wind = timer, wind
        self._cups = _Cups(values, timer, wind)

    def step(self, send: Callable[[float | None], None]) -> int:
        """Sends None for nonsense. Returns the milliseconds until the next report."""
        age_ms = self._cups.age_ms()
        if age_ms < STATION_PERIOD_MS:
            return STATION_PERIOD_MS - age_ms
        speed_m_s = self._cups.take_mean()
        # A long step stands for several reports, and has no strong gust: each has steps of its own.
        if speed_m_s and age_ms <= 2 * STATION_PERIOD_MS + GUST_MS:
            ends = self._timer.ms - np.arange(0.0, age_ms, 250)
            speed_m_s = float(self._wind.means(ends, GUST_MS).max())
        if not self.silent:
            send(None if self.garbled else round(self._cups.as_measured(speed_m_s), 1))
        return STATION_PERIOD_MS
