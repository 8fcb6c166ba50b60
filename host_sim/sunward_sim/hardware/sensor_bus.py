"""The RS-485 port when the tracker is its master: sensors that answer Modbus RTU, in real time."""

import struct
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from sunward_sim.hardware import Timer
from sunward_sim.site.bus import sealed

_BYTE_MS_AT_ONE_BAUD = 10000
_GAP_BYTES = 3.5  # the silence by which a unit knows that a frame has ended
_READ_HOLDING = 3
_REFUSED = 0x80
_NO_SUCH_FUNCTION, _NO_SUCH_REGISTER = 1, 2

_sealed = lru_cache(maxsize=1024)(sealed)  # a year repeats the same few frames


@dataclass
class Unit:
    """A sensor on the bus. Faults set `silent` and `garbled`."""

    registers: Callable[[], Mapping[int, int]]  # what it holds now, by address; may be negative
    latency_ms: float = 15.0  # from noticing a request to the first bit of its reply
    silent: bool = False
    garbled: bool = False
    connected: Callable[[], bool] = lambda: True


class SensorBus:
    serial = "virtual"

    def __init__(self, timer: Timer) -> None:
        self.units: dict[int, Unit] = {}
        self.collisions = 0  # requests sent over a reply, or too soon after one
        self._timer = timer
        self._byte_ms = _BYTE_MS_AT_ONE_BAUD / 9600
        self._sent_ms = self._free_ms = 0.0
        self._reply = b""  # what the board has not read yet
        self._reply_from_ms = 0.0  # when the first bit of that comes
        self._garbled_count = 0

    def add(self, number: int, unit: Unit) -> Unit:
        if number in self.units:
            raise ValueError(f"two sensors have unit number {number}")
        self.units[number] = unit
        return unit

    def open(self, baud: int) -> "SensorBus":
        self._byte_ms, self._reply = _BYTE_MS_AT_ONE_BAUD / baud, b""
        return self

    def read(self) -> bytes:
        if not self._reply:
            return b""
        count = max(int((self._timer.ms - self._reply_from_ms) / self._byte_ms), 0)
        data, self._reply = self._reply[:count], self._reply[count:]
        self._reply_from_ms += len(data) * self._byte_ms
        return data

    def write(self, data: bytes, /) -> int:
        now = self._timer.ms
        if not self.sent():
            return 0
        self._sent_ms = now + len(data) * self._byte_ms
        self._reply = b""
        unit = self.units.get(data[0])
        if now < self._free_ms:
            self.collisions += 1
        elif unit and unit.connected() and not unit.silent and _sealed(data[:-2]) == data:
            self._reply = _sealed(data[:1] + _answer(data[1:-2], unit.registers()))
            if unit.garbled:
                self._garble()
            gap_ms = _GAP_BYTES * self._byte_ms
            self._reply_from_ms = self._sent_ms + gap_ms + unit.latency_ms
            self._free_ms = self._reply_from_ms + len(self._reply) * self._byte_ms + gap_ms
        return len(data)

    def sent(self) -> bool:
        return self._timer.ms >= self._sent_ms

    def _garble(self) -> None:
        """Flip one bit, and another one the next time."""
        self._garbled_count += 1
        index, bit = divmod(self._garbled_count % (8 * len(self._reply)), 8)
        reply = bytearray(self._reply)
        reply[index] ^= 1 << bit
        self._reply = bytes(reply)


def _answer(request: bytes, registers: Mapping[int, int]) -> bytes:
    if request[0] != _READ_HOLDING:
        return bytes((request[0] | _REFUSED, _NO_SUCH_FUNCTION))
    first, count = struct.unpack(">HH", request[1:])
    try:
        words = [registers[address] & 0xFFFF for address in range(first, first + count)]
    except KeyError:
        return bytes((_READ_HOLDING | _REFUSED, _NO_SUCH_REGISTER))
    return struct.pack(f">BB{count}H", _READ_HOLDING, 2 * count, *words)
