"""A Wi-Fi network that exists only in memory. Its time server tells the simulation's time."""

import socket
import struct
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from sunward_sim.hardware import Timer

if TYPE_CHECKING:
    from sunward_hal.board import Connection, Launcher, Listener

_OWN_ADDRESS = "127.0.0.1"
_NTP_1970 = 2208988800
_NAME_PORTS = (53, 5353)


class Exchange:
    """A datagram socket whose peer is a function of the request. It may return nothing yet."""

    def __init__(self, answer: Callable[[bytes], bytes]) -> None:
        self._answer = answer
        self._request = b""

    def write(self, data: bytes, /) -> int:
        self._request = data
        return len(data)

    def read(self) -> bytes:
        return self._answer(self._request) if self._request else b""

    def close(self) -> None:
        self._request = b""


class SimulatedAccessPoint:
    def __init__(self, ticks_ms: Callable[[], int]) -> None:
        self.login: tuple[str, str] | None = None  # its name and password, while it is open
        self.networks = ["Farmhouse", "Barn"]
        self._ticks_ms = ticks_ms
        self._released_ms = 0

    def press(self, ms: int) -> None:
        self._released_ms = self._ticks_ms() + ms

    def button_is_down(self) -> bool:
        return self._ticks_ms() < self._released_ms

    def open(self, ssid: str, password: str) -> str:
        self.login = ssid, password
        return _OWN_ADDRESS

    def close(self) -> None:
        self.login = None

    def scan(self) -> list[str]:
        return self.networks


class SimulatedRadio:
    """It opens no socket."""

    serial = "virtual"

    def __init__(self, timer: Timer) -> None:
        self.in_range = True
        self.own_network = SimulatedAccessPoint(self.ticks_ms)
        self.started_by: Launcher | None = None
        self._timer = timer

    def ticks_ms(self) -> int:
        return self._timer.ms % 2**30

    def join(self, ssid: str, password: str) -> None:
        pass

    def problem(self) -> str:
        return "" if self.in_range else "wifi.ssid is not found"

    def name_server(self) -> tuple[str, int]:
        return _OWN_ADDRESS, 53

    def address(self) -> str:
        return _OWN_ADDRESS

    def listen(self, port: int) -> "Listener":
        raise OSError("only sunward virtual has clients")

    def access_point(self, pins_in_use: Iterable[object]) -> SimulatedAccessPoint:
        return self.own_network

    def launcher(self) -> "Launcher":
        if not self.started_by:
            raise OSError("the board has no launcher")
        return self.started_by

    def udp(self, address: str, port: int) -> Exchange:
        return Exchange(self._name_reply if port in _NAME_PORTS else self._time_reply)

    def tcp(self, address: str, port: int, tls: tuple[str, bytes, int] | None) -> "Connection":
        raise OSError("only sunward virtual reaches a broker")

    def address_of(self, name: str) -> str | None:
        """None while that is not known yet; empty if there is none."""
        return _OWN_ADDRESS

    def _name_reply(self, query: bytes) -> bytes:
        labels, at = [], 12
        while size := query[at]:
            labels.append(query[at + 1 : at + 1 + size].decode())
            at += 1 + size
        address = self.address_of(".".join(labels))
        if address is None:
            return b""
        head = query[:2] + struct.pack(">5H", 0x8180 if address else 0x8183, 1, bool(address), 0, 0)
        record = struct.pack(">HHHIH", 0xC00C, 1, 1, 60, 4)
        return head + query[12:] + (record + socket.inet_aton(address) if address else b"")

    def _time_reply(self, request: bytes) -> bytes:
        now = struct.pack(">II", (int(self._timer.utc()) + _NTP_1970) % 2**32, 0)
        return b"\x24\x02" + bytes(14) + now + request[40:48] + now + now
