"""The parts on the I2C bus, at register level."""

import errno
from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta
from typing import Protocol

from sunward_sim.hardware import Timer

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_BCD = bytes(n // 10 % 10 * 16 + n % 10 for n in range(256))


class Chip(Protocol):
    def read(self, register: int, count: int) -> bytes: ...

    def write(self, register: int, data: bytes) -> None: ...


class Bus:
    def __init__(self, chips: Mapping[int, Chip]) -> None:
        self.chips = dict(chips)
        self.broken = False

    def readfrom_mem(self, address: int, register: int, count: int, /) -> bytes:
        return self._chip(address).read(register, count)

    def writeto_mem(self, address: int, register: int, data: bytes, /) -> None:
        self._chip(address).write(register, data)

    def _chip(self, address: int) -> Chip:
        if self.broken or address not in self.chips:
            raise OSError(errno.EIO)
        return self.chips[address]


class Ds3231:
    """As it leaves the factory: at the year 2000, with its stopped-oscillator flag set."""

    def __init__(self, timer: Timer) -> None:
        self._timer = timer
        self.lose_time()

    def lose_time(self) -> None:
        self.ahead_s = 946684800 - self._timer.utc()
        self._others = bytearray(7) + b"\x1c\x88\x00\x19\x00"  # registers 0x07 to 0x12

    def read(self, register: int, count: int) -> bytes:
        return self._registers()[register : register + count]

    def write(self, register: int, data: bytes) -> None:
        registers = bytearray(self._registers())
        stopped = registers[0x0F] & 0x80
        registers[register : register + len(data)] = data
        registers[0x0F] &= stopped | 0x7F  # the flag can be cleared, but not set
        self._others = registers[7:]
        if register < 7:
            century = 1900 if registers[5] & 0x80 else 2000
            registers[5] &= 0x7F
            second, minute, hour, _, day, month, year = (int(f"{b:x}") for b in registers[:7])
            moment = datetime(century + year, month, day, hour, minute, second, tzinfo=UTC)
            self.ahead_s = moment.timestamp() - self._timer.utc()

    def _registers(self) -> bytes:
        at = _EPOCH + timedelta(0, self._timer.utc() + self.ahead_s)
        fields = at.second, at.minute, at.hour, at.isoweekday(), at.day, at.month, at.year % 100
        time = bytearray(fields).translate(_BCD)
        time[5] |= 0x80 * (at.year // 100 % 2)
        return bytes(time + self._others)


class Ads1115:
    _FULL_SCALE_V = (6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256)
    _BUSY_READS = 2  # a conversion at its fastest outlasts this many reads of the bus

    def __init__(self, inputs: Mapping[int, Callable[[], float]]) -> None:
        self._inputs = inputs
        self._config, self._result, self._pending, self._busy = 0x8583, 0, 0, 0

    def read(self, register: int, count: int) -> bytes:
        if self._busy:
            self._busy -= 1
        else:
            self._result = self._pending
        word = self._result if register == 0 else self._config & 0x7FFF | (not self._busy) << 15
        return (word & 0xFFFF).to_bytes(2, "big")[:count]

    def write(self, register: int, data: bytes) -> None:
        if register != 1:
            return
        self._config = config = int.from_bytes(data, "big")
        if config & 0x8000:
            mux = config >> 12 & 7
            plus, minus = (mux - 4, None) if mux >= 4 else ((0, 1), (0, 3), (1, 3), (2, 3))[mux]
            volts = self._volts(plus) - self._volts(minus)
            code = round(volts / self._FULL_SCALE_V[config >> 9 & 7] * 32768)
            self._pending = min(max(code, -32768), 32767)
            self._busy = self._BUSY_READS * 2 ** (7 - (config >> 5 & 7))

    def _volts(self, channel: int | None) -> float:
        return 0.0 if channel is None or channel not in self._inputs else self._inputs[channel]()
