"""The Wi-Fi radio of an ESP32 or a Pico W."""

import sys
import time
from binascii import hexlify

import network
from machine import RTC, unique_id

from sunward_hal.sockets import Tcp, Udp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from sunward_hal import board
    from sunward_hal.listener import Listener

_UTC_AT_2000 = 946684800  # where an ESP32's own time starts
_DNS_PORT = 53
_EVERY_ADDRESS = "0.0.0.0"  # the board's own may change
# Unless its own tries have an end, an ESP32 says only "connecting", and not why it fails.
_ESP32_RETRIES = 3
_ESP32_JOINING_BYTES = 16000  # of the system's memory, which is not MicroPython's heap
# An ESP32's reasons that MicroPython passes on as they are (ESP-IDF's wifi_err_reason_t).
_KEY_EXCHANGE_FAILED = (15, 204)  # how a wrong password usually ends
_OTHER_SECURITY = (210, 211)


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
            _require_system_memory()
            wlan = network.WLAN(network.STA_IF)
            wlan.active(True)
            if sys.platform == "esp32":
                wlan.config(reconnects=_ESP32_RETRIES)
            self._wlan = wlan
        self._wlan.connect(ssid, password)

    def problem(self) -> str:
        if self._wlan.isconnected():
            return ""
        status = self._wlan.status()
        if status == network.STAT_WRONG_PASSWORD or status in _KEY_EXCHANGE_FAILED:
            return "wifi.password is refused"
        if status in _OTHER_SECURITY:
            return "wifi.password does not suit this network's kind of security"
        return "wifi.ssid is not found" if status == network.STAT_NO_AP_FOUND else "no link"

    def name_server(self) -> "tuple[str, int]":
        _, _, _, address = self._wlan.ifconfig()
        return address, _DNS_PORT

    def address(self) -> str:
        address: str = self._wlan.ifconfig()[0]
        return address

    def listen(self, port: int) -> "Listener":
        from sunward_hal.listener import Listener

        return Listener(_EVERY_ADDRESS, port)

    def access_point(self, pins_in_use: "Iterable[object]") -> "board.AccessPoint":
        from sunward_hal.access_point import AccessPoint

        return AccessPoint(pins_in_use, _require_system_memory)

    def launcher(self) -> "Any":
        return __import__("sunward_launcher").on_chip

    def tcp(self, address: str, port: int, tls: "tuple[str, bytes, int] | None") -> Tcp:
        if not tls:
            return Tcp(address, port, None)
        host, authority, utc = tls
        _set_chip_clock(utc)  # against which a certificate's dates are checked
        return Tcp(address, port, (host, authority))


def _require_system_memory() -> None:
    """An ESP32 that runs out while its radio starts does not raise: it resets."""
    if sys.platform == "esp32":
        import esp32

        regions = esp32.idf_heap_info(esp32.HEAP_DATA)
        if sum(free for _, free, _, _ in regions) < _ESP32_JOINING_BYTES:
            raise OSError("too little memory is left for the radio; see sunward check")


def _set_chip_clock(utc: int) -> None:
    epoch_utc = _UTC_AT_2000 if time.gmtime(0)[0] == 2000 else 0
    year, month, day, hour, minute, second, weekday = time.gmtime(utc - epoch_utc)[:7]
    RTC().datetime((year, month, day, weekday, hour, minute, second, 0))
