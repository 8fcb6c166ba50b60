"""An accelerometer that is stuck to the panel any way round, and shakes with it in the wind."""

import errno
import struct
from collections.abc import Mapping, Sequence
from math import radians
from random import Random
from typing import Any

import numpy as np

from sunward_sim.hardware.frame import Frame
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.wind import Wind

MPU6050_ADDRESS, WITMOTION_UNIT = 0x69, 0x50
_OFFSET_G = 0.012  # the most on each of its axes, once it has been trimmed
_GAIN_ERROR = 0.01
_NOISE_G = 0.002
_SHAKE_DEG = 3.0  # the root mean square in this wind; it grows with the square of the speed
_SHAKING_M_S = 30.0
_MOTOR_HUM_DEG = 0.2


def shake_deg(wind_m_s: float) -> float:
    return _SHAKE_DEG * (wind_m_s / _SHAKING_M_S) ** 2


class Inclinometer:
    """A fault on the feedback of either of its axes is a fault of the one sensor."""

    def __init__(
        self, values: Mapping[str, Any], frame: Frame, motors: Sequence[Motor], wind: Wind
    ) -> None:
        self._frame, self._motors, self._wind = frame, motors, wind
        self._served = [m for m in motors if values[f"{m.axis}.encoder"] == "inclinometer"]
        self._random = draw = Random(f"{values['plant.seed']} inclinometer")
        drawn = [draw.gauss(0, 1) for _ in range(6)]
        normal, side = np.reshape(values["inclinometer.orientation"] or drawn, (2, 3))
        normal = normal / np.linalg.norm(normal)
        side = side - normal * (side @ normal)
        side /= np.linalg.norm(side)
        gains = [1 + draw.uniform(-1, 1) * _GAIN_ERROR for _ in range(3)]
        self._rows = (np.array([normal, side, np.cross(normal, side)]) * gains).T.tolist()
        self._offsets = [draw.uniform(-1, 1) * _OFFSET_G for _ in range(3)]
        self._pose: list[float] = []
        self._steady_g: list[float] = []

    def connected(self) -> bool:
        return all(motor.gain for motor in self._served)

    def noise(self) -> float:
        """The share of its readings that are wild."""
        return max(motor.noise for motor in self._served)

    def acceleration(self) -> list[float]:
        """In g, along its own axes."""
        draw, motors = self._random, self._motors
        if self.noise() and draw.random() < self.noise():
            return [draw.uniform(-1, 1) for _ in range(3)]
        for motor in motors:
            motor.advance()
        pose = [motor.array for motor in motors]
        if pose != self._pose:
            side, _, normal = self._frame.pose([m.gearing.angle(m.array) for m in motors])
            up = normal[2], side[2], normal[0] * side[1] - normal[1] * side[0]
            self._pose = pose
            self._steady_g = [
                a * up[0] + b * up[1] + c * up[2] + offset
                for (a, b, c), offset in zip(self._rows, self._offsets, strict=True)
            ]
        hum_deg = _MOTOR_HUM_DEG if any(motor.duty for motor in motors) else 0.0
        noise_g = _NOISE_G + radians(shake_deg(self._wind.speed()) + hum_deg)
        return [draw.gauss(each, noise_g) for each in self._steady_g]

    def witmotion_registers(self) -> dict[int, int]:
        return {0x34 + index: round(g * 32768 / 16) for index, g in enumerate(self.acceleration())}


class Mpu6050:
    """It sleeps whenever it has been without power, and then its registers hold zeros."""

    def __init__(self, sensor: Inclinometer) -> None:
        self._sensor = sensor
        self._asleep = True

    def read(self, register: int, count: int) -> bytes:
        self._answer()
        if register != 0x3B or self._asleep:
            return bytes(count)
        counts = [min(max(round(g * 16384), -32768), 32767) for g in self._sensor.acceleration()]
        return struct.pack(">hhh", *counts)[:count]

    def write(self, register: int, data: bytes) -> None:
        self._answer()
        if register == 0x6B:
            self._asleep = bool(data[0] & 0x40)

    def _answer(self) -> None:
        if not self._sensor.connected():
            self._asleep = True
            raise OSError(errno.EIO)
