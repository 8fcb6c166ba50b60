"""What each sensor puts on its pin, by the calibration that the run starts with."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import cycle
from math import floor
from typing import Any

import numpy as np

from sunward_sim.hardware import Timer
from sunward_sim.hardware.column import Column
from sunward_sim.hardware.frame import Frame
from sunward_sim.hardware.head import CELLS, Head
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.reed import Reed
from sunward_sim.hardware.supply import Supply
from sunward_sim.hardware.wind import Wind
from sunward_sim.pv.sky import Sky
from sunward_sim.weather.conditions import Conditions

_NOISE_V = 0.0007
_TURBULENCE = 0.03  # of the speed, in an analogue anemometer's reading
_FULL_CHARGING_W_M2 = 200.0
WET_MM_H = 0.1  # the least that wets a contact or a plate


class Sensors:
    """`volts`, `levels` and `counts` hold a function for each role that a pin can have."""

    def __init__(
        self,
        values: Mapping[str, Any],
        timer: Timer,
        frame: Frame,
        motors: Sequence[Motor],
        wind: Wind,
        supply: Supply,
    ) -> None:
        self._values, self._timer, self._frame = values, timer, frame
        self._motors, self._wind = motors, wind
        draws = np.random.default_rng(values["plant.seed"]).standard_normal(4099)
        self.noise = cycle((draws * _NOISE_V).tolist()).__next__
        self._turbulence = cycle((1 + draws * _TURBULENCE).tolist()).__next__
        # What faults change.
        self.forced: dict[str, float] = {}  # volts, by role
        self.snow_stuck = False
        self.reeds: dict[str, Reed] = {}  # by axis
        self.estop_pressed = False
        self.anemometer_alive = True
        self._run_lost = self._run_at_cut = 0.0
        self._wind_read = (0, 0.0, 0.0)
        self._pulse_m: float = values["wind.scale_m_s_per_hz"]
        self._rows, self._ghi_volts = Column(timer, 0), Column(timer, 0.0)
        self.row = self._rows.now
        self._fallen = {kind: Column(timer, 0.0) for kind in ("rain", "snow")}
        self._dry = {kind: Column(timer, 1) for kind in ("rain", "snow")}
        self._poa_calibration = self._calibration("poa")
        self._pose: tuple[float, ...] | None = None

        self.volts: dict[str, Callable[[], float]] = {
            "ghi": self._ghi_volts.now,
            "poa": self._poa_volts,
            "temperature": self._temperature,
            "supply": lambda: supply.volts() / values["supply.scale_v_per_v"],
            "wind_adc": self._wind_volts,
        }
        self.head = Head(values)
        self.volts |= {role: partial(self._photo, role) for role in CELLS}
        self.levels: dict[str, Callable[[], int]] = {
            "estop": lambda: int(self.estop_pressed),
            "wind_loop": lambda: int(not self.anemometer_alive),
        }
        self.counts: dict[str, Callable[[], int]] = {"wind": self._wind_pulses}
        for kind in ("rain", "snow"):
            self._add_wet(kind)
        for motor in motors:
            self._add_motor(motor)

    def load(self, start_ms: int, rows: Conditions, sky: Sky) -> None:
        row_ms = rows.step_s * 1000
        self._start_ms, self._row_ms = start_ms + 1, row_ms
        self.sky, self._temp_air, self._pose = sky, rows.temp_air.tolist(), None
        zero_v, gain = self._calibration("ghi")
        self._rows.load(start_ms, row_ms, range(len(rows)))
        self._ghi_volts.load(start_ms, row_ms, (zero_v + gain * sky.ghi).tolist())
        for kind, rate in (("rain", rows.rain_mm_h), ("snow", rows.snow_mm_h)):
            self._dry[kind].load(start_ms, row_ms, np.where(rate >= WET_MM_H, 0, 1).tolist())
            if self._values[f"{kind}.sensor"] == "bucket":
                fallen = self._fallen[kind].values[-1] + np.cumsum(rate) * rows.step_s / 3600
                self._fallen[kind].load(start_ms, row_ms, fallen.tolist())

    def sunshine(self) -> float:
        """How hard the battery is being charged, from 0 to 1."""
        return min(float(self.sky.ghi[self.row()]) / _FULL_CHARGING_W_M2, 1.0)

    def weather(self) -> tuple[float, float]:
        """The true wind in m/s, and the air's temperature."""
        return self._wind.speed(), self._temp_air[self.row()]

    def cut_anemometer(self, cut: bool) -> None:
        if cut and self.anemometer_alive:
            self._run_at_cut = self._wind.run() - self._run_lost
        elif not cut and not self.anemometer_alive:
            self._run_lost = self._wind.run() - self._run_at_cut
        self.anemometer_alive = not cut

    def _calibration(self, name: str) -> tuple[float, float]:
        values = self._values
        return values[f"{name}.zero_v"], values["plant.light_gain"] / values[
            f"{name}.scale_w_m2_per_v"
        ]

    def _poa_volts(self) -> float:
        """With the panel where it was when its motors were last looked at."""
        motors = self._motors
        pose = (motors[0].array, motors[-1].array) if motors else ()
        if pose != self._pose:
            normal = self._frame.normal([m.gearing.angle(m.array) for m in motors] or [0.0, 0.0])
            self._pose, self._poa = pose, self.sky.plane(*normal)
        zero_v, gain = self._poa_calibration
        return zero_v + gain * self._poa(self.row())

    def _photo(self, role: str) -> float:
        def pose() -> list[list[float]]:
            return self._frame.pose([m.gearing.angle(m.array) for m in self._motors])

        ms = self._timer.ms
        row = (ms - self._start_ms) / self._row_ms - 0.5
        return self.head.volts(role, self.sky, ms, row, pose)

    def _temperature(self) -> float:
        values, celsius = self._values, self._temp_air[self.row()]
        return float(values["temperature.zero_v"] + celsius / values["temperature.scale_c_per_v"])

    def _wind_pulses(self) -> int:
        run = self._wind.run() - self._run_lost if self.anemometer_alive else self._run_at_cut
        return floor(run / self._pulse_m)

    def _wind_volts(self) -> float:
        """The mean since the last reading, which a long step would otherwise miss."""
        now, run = self._timer.ms, self._wind.run()
        then, run_then, speed = self._wind_read
        if now > then:
            speed = (run - run_then) * 1000 / (now - then) * self._turbulence()
            self._wind_read = now, run, speed
        if not self.anemometer_alive:
            return 0.0
        return float(self._values["wind.zero_v"] + speed / self._values["wind.scale_m_s_per_v"])

    def _add_wet(self, kind: str) -> None:
        dry_v, wet_v = self._values[f"{kind}.dry_v"], self._values[f"{kind}.wet_v"]
        tip_mm = self._values[f"{kind}.tip_mm"]
        dry_weather = self._dry[kind].now
        dry = dry_weather if kind == "rain" else lambda: 0 if self.snow_stuck else dry_weather()
        self.levels[kind] = dry
        self.volts[f"{kind}_adc"] = lambda: dry_v if dry() else dry_v + (wet_v - dry_v) * 1.05
        self.counts[kind] = lambda: int(self._fallen[kind].now() / tip_mm)

    def _add_motor(self, motor: Motor) -> None:
        axis = motor.axis
        zero_v = self._values[f"{axis}.current_zero_v"]
        scale = self._values[f"{axis}.current_scale_a_per_v"]
        self.counts[f"{axis}_hall_a"] = motor.count
        if motor.quadrature and self._values[f"{axis}.swapped"] in ("encoder", "both"):
            self.counts[f"{axis}_hall_a"] = lambda: -motor.count()
        if self._values[f"{axis}.encoder"] == "reed":
            self.reeds[axis] = Reed(motor, self._wind, self._timer)
            self.counts[f"{axis}_hall_a"] = self.reeds[axis].count
        # A pin is pulled up, and a closed contact grounds it.
        home_level = self._values[f"{axis}.home_switch"] == "normally-closed"
        far_level = self._values[f"{axis}.far_switch"] == "normally-closed"
        self.levels[f"{axis}_home"] = lambda: int(motor.at_home() == home_level)
        self.levels[f"{axis}_far"] = lambda: int(motor.at_far() == far_level)
        self.volts[f"{axis}_current"] = lambda: zero_v + motor.amps() / scale
