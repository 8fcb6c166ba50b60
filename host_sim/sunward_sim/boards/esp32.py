"""What the pins of the original ESP32 can do.

Its 16 PWM channels, 8 pulse counters and 2 free UARTs reach any pin, and outnumber the 4, 5 and 2
that every role together can take.
"""

from collections.abc import Mapping
from typing import Any

from sunward_sim.boards.file import BoardFile
from sunward_sim.boards.roles import Use

_PINS = set(range(40)) - {20, 24, 28, 29, 30, 31}
_FLASH = range(6, 12)
_PSRAM = (16, 17)
_CONSOLE = (1, 3)
_INPUT_ONLY = range(34, 40)
_GLITCHING = (36, 39)
_ADC1 = range(32, 40)
_ADC2 = (0, 2, 4, 12, 13, 14, 15, 25, 26, 27)
_HIGH_AT_BOOT = (0, 5, 14, 15)
# What the wrong level at reset does, and the roles that cannot cause it. The firmware sends
# nothing to a GPS, so gps_tx stays unwired.
_STRAPPING = {
    0: ("held low at reset, it stops the board from starting", ("gps_tx", "rs485_tx")),
    2: ("held high at reset, it stops MicroPython being installed", ("gps_tx", "rs485_de", "led")),
    12: ("held high at reset, it stops the board from starting", ("gps_tx",)),
}
_SWITCHED = ("input", "counter", "encoder")


def problems(board: BoardFile, uses: Mapping[str, Use], values: Mapping[str, Any]) -> list[str]:
    wifi = bool(values.get("wifi.enabled"))
    return [use.fault(why) for use in uses.values() if (why := _unfit(board, use, wifi))]


def notes(board: BoardFile, pins: Mapping[str, int | str]) -> list[str]:
    pin = pins.get("rs485_rx")
    if pin not in _INPUT_ONLY or pin in board.pulled_up:
        return []
    return [
        f"fit 10k from GPIO{pin} to 3.3 V, unless your RS-485 module has it: that pin has no "
        "pull-up of its own, and reads noise while the tracker is sending"
    ]


def _unfit(board: BoardFile, use: Use, wifi: bool) -> str | None:
    role, pin, kind = use
    if pin not in _PINS:
        return "which an ESP32 does not have"
    if pin in _FLASH:
        return "which belongs to the flash memory"
    if board.psram and pin in _PSRAM:
        return "which belongs to the PSRAM"
    if pin in _CONSOLE:
        return "which carries the console"
    if pin in _STRAPPING and role not in _STRAPPING[pin][1]:
        return f"a strapping pin: {_STRAPPING[pin][0]}"
    if kind in ("pwm", "output") and pin in _HIGH_AT_BOOT:
        what = "which" if pin == 14 else "a strapping pin that"
        return f"{what} is high during boot and would switch on what it drives"
    if pin in _INPUT_ONLY and kind in ("pwm", "output", "tx", "i2c"):
        return "which is input-only"
    if pin in _GLITCHING and kind in _SWITCHED:
        return "which reads false pulses whenever the ADC or Wi-Fi starts"
    if pin in _INPUT_ONLY and kind in _SWITCHED and pin not in board.pulled_up:
        return (
            "which is input-only and has no pull-up; fit 10k to 3.3 V and add "
            f"pulled_up = [{pin}] at the top of the board file"
        )
    if kind == "adc" and pin in _ADC2 and wifi:
        return "which is on ADC2 and cannot be read while Wi-Fi is on; use 32 to 39"
    if kind == "adc" and pin not in _ADC1 and pin not in _ADC2:
        return "which has no ADC; use 32 to 39 or an ADS1115"
    return None
