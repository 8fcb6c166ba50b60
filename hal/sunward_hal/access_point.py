"""The board's own Wi-Fi network, and the button on the board: BOOTSEL on a Pico, or else BOOT."""

import sys

import network
from machine import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

_ESP32_BUTTON_PIN = 0
_SSID, _STRENGTH = 0, 3  # in a result of a scan


class AccessPoint:
    def __init__(
        self, pins_in_use: "Iterable[object]", require_memory: "Callable[[], None]"
    ) -> None:
        self._require_memory = require_memory
        self._button: "Any" = None
        if sys.platform == "esp32" and _ESP32_BUTTON_PIN not in pins_in_use:
            self._button = Pin(_ESP32_BUTTON_PIN, Pin.IN, Pin.PULL_UP)

    def button_is_down(self) -> bool:
        if sys.platform == "rp2":  # its module `rp2` would bring the PIO assembler along
            return bool(__import__("_rp2").bootsel_button())
        return bool(self._button and not self._button.value())

    def open(self, ssid: str, password: str) -> str:
        self._require_memory()
        wlan: "Any" = network.WLAN(network.AP_IF)
        station = network.WLAN(network.STA_IF)
        if sys.platform == "esp32":
            wlan.active(True)  # it takes no configuration while it is off
            wlan.config(ssid=ssid, key=password, security=network.AUTH_WPA2_PSK)
        else:
            # The last interface to start has the route beyond the router, and only a restart of
            # the whole radio lets the station start again.
            wlan.deinit()
            wlan.config(ssid=ssid, key=password, security=wlan.SEC_WPA_WPA2)
            wlan.active(True)
        station.active(True)
        address: str = wlan.ifconfig()[0]
        return address

    def close(self) -> None:
        network.WLAN(network.AP_IF).active(False)

    def scan(self) -> "list[str]":
        try:
            found: "list[Any]" = network.WLAN(network.STA_IF).scan()
        except (OSError, RuntimeError):  # an ESP32 cannot scan while it tries to join
            return []
        names = []
        for result in sorted(found, key=lambda result: -result[_STRENGTH]):
            try:
                name = result[_SSID].decode()
            except UnicodeError:
                continue
            if name and name not in names:
                names.append(name)
        return names
