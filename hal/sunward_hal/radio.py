"""The Wi-Fi radio of an ESP32 or a Pico W."""

import time
from binascii import hexlify

import network
from machine import RTC, unique_id

from sunward_hal.sockets import Tcp, Udp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_2000 = 946684800


class Radio:
    def __init__(self) -> None:
        self.serial = hexlify(unique_id()).decode()
        self.ticks_ms = time.ticks_ms
        self.udp = Udp
        self._wlan: "Any" = None

    def join(self, ssid: str, password: str) -> None:
        if self._wlan:
            self._wlan.disconnect()  # an ESP32 refuses to connect while it is still trying
        else:
            wlan = network.WLAN(network.STA_IF)
            wlan.active(True)
            self._wlan = wlan
        self._wlan.connect(ssid, password)

    def problem(self) -> str:
        if self._wlan.isconnected():
            return ""
        status = self._wlan.status()
        if status == network.STAT_WRONG_PASSWORD:
            return "wifi.password is refused"
        return "wifi.ssid is not found" if status == network.STAT_NO_AP_FOUND else "no link"

    def name_server(self) -> "tuple[str, int]":
        return self._wlan.ifconfig()[3], 53

    def tcp(self, address: str, port: int, tls: "tuple[str, bytes, int] | None") -> Tcp:
        if tls:  # a certificate's dates are checked against the chip's own clock
            date = time.gmtime(tls[2] - (_2000 if time.gmtime(0)[0] == 2000 else 0))
            RTC().datetime(date[:3] + (date[6],) + date[3:6] + (0,))
        return Tcp(address, port, (tls[0], tls[1]) if tls else None)
