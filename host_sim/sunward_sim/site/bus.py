"""The RS-485 bus, and a master for a tracker whose settings expect one."""

import struct
from collections.abc import Mapping
from typing import Any

import numpy as np

from sunward_sim.hardware import Timer
from sunward_sim.hardware.line import Line
from sunward_sim.hardware.wind import GUST_MS, MEAN_MS, Wind

_BEAT_MS = 1000
_WIND_ALARM = 1001


def sealed(body: bytes) -> bytes:
    """With its checksum, computed a bit at a time as the Modbus specification describes."""
    total = 0xFFFF
    for byte in body:
        total ^= byte
        for _ in range(8):
            total = total >> 1 ^ (0xA001 if total & 1 else 0)
    return body + struct.pack("<H", total)


_BEATS = [sealed(struct.pack(">BBHH", 0, 6, _WIND_ALARM, alarm)) for alarm in (0, 1)]


class Rs485Bus(Line):
    """With `modbus.silence_s`, a master with a perfect anemometer broadcasts the wind alarm."""

    serial = "virtual"

    def __init__(self, values: Mapping[str, Any], timer: Timer, wind: Wind) -> None:
        super().__init__()
        self.silenced = False
        self.attached = False  # to another master, which then takes this one's place
        self._expected = bool(values["modbus.silence_s"])
        self._values, self._timer, self._wind = values, timer, wind
        self._beat_ms = 0
        self._alarm = False

    def read(self) -> bytes:
        mastered = self._expected and not (self.silenced or self.attached)
        if mastered and self._timer.ms >= self._beat_ms:
            self._beat_ms = self._timer.ms + _BEAT_MS
            self.to_board += _BEATS[self._windy()]
        return super().read()

    def write(self, data: bytes, /) -> int:
        return super().write(data) if self.attached else len(data)

    def _windy(self) -> bool:
        values, now = self._values, np.array([float(self._timer.ms)])
        share = max(
            self._wind.means(now, GUST_MS)[0] / values["wind.gust_m_s"],
            self._wind.means(now, MEAN_MS)[0] / values["wind.mean_m_s"],
        )
        self._alarm = bool(share >= (values["wind.release_percent"] / 100 if self._alarm else 1))
        return self._alarm
