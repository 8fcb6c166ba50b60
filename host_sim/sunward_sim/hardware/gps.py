"""A GPS receiver on a UART whose buffer overflows like a real one."""

from datetime import UTC, datetime
from functools import reduce
from operator import xor

from sunward_sim.hardware import Timer

_BUFFER = 256
_FIRST_FIX_S = 30


class GpsReceiver:
    def __init__(self, timer: Timer, latitude: float, longitude: float) -> None:
        self.weeks_behind = 0
        self.fixed = True
        self._timer = timer
        self._place = f"{_angle(latitude, 2, 'NS')},{_angle(longitude, 3, 'EW')}"
        self.power_up()

    def power_up(self) -> None:
        self._sent = self._powered = int(self._timer.utc())

    def read(self) -> bytes:
        now, data = int(self._timer.utc()), b""
        while self._sent < now and len(data) < _BUFFER:
            self._sent += 1
            data += self._burst(self._sent)
        self._sent = now
        return data[:_BUFFER]

    def write(self, data: bytes, /) -> int:
        return len(data)

    def sent(self) -> bool:
        return True

    def _burst(self, utc: int) -> bytes:
        fixed = self.fixed and utc - self._powered >= _FIRST_FIX_S
        # Until it has a fix, the receiver reports a plausible time that is a day out.
        moment = datetime.fromtimestamp(utc - self.weeks_behind * 604800 - 86400 * (not fixed), UTC)
        status, mode = "AA" if fixed else "VN"
        time = f"{moment:%H%M%S}.00"
        return _sentence(
            f"GNRMC,{time},{status},{self._place},0.01,,{moment:%d%m%y},,,{mode}"
        ) + _sentence(f"GNGGA,{time},{self._place},{int(fixed)},08,1.0,100.0,M,40.0,M,,")


def _angle(degrees: float, digits: int, sides: str) -> str:
    whole, minutes = divmod(round(abs(degrees) * 60, 4), 60)
    return f"{int(whole):0{digits}}{minutes:07.4f},{sides[degrees < 0]}"


def _sentence(body: str) -> bytes:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode()
