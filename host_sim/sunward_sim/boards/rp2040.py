"""What the pins of an RP2040 can do, and those of a Pico 2's RP2350, which are the same."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

from sunward_sim.boards.file import BoardFile
from sunward_sim.boards.roles import RADIO_LED, Use

_RADIO = (23, 24, 25, 29)
_ADC = range(26, 30)
_MACHINES_IN_A_BLOCK = 4


def problems(board: BoardFile, uses: Mapping[str, Use], values: Mapping[str, Any]) -> list[str]:
    found = [use.fault(why) for use in uses.values() if (why := _unfit(board, use))]
    return found or [*_pwm(uses, values), *_i2c(uses), *_uarts(uses), *_pio(board, uses, values)]


def _unfit(board: BoardFile, use: Use) -> str | None:
    if not 0 <= use.pin <= 29:
        return f"but Sunward knows only GP0 to GP29 on an {board.chip.upper()}"
    if board.radio and use.pin in _RADIO:
        return "which the Wi-Fi chip uses"
    if use.kind == "adc" and use.pin not in _ADC:
        return "which has no ADC; use GP26 to GP28 or an ADS1115"
    if use.kind == "tx" and use.pin % 4 != 0:
        return "but a UART sends only on GP0, 4, 8, 12, 16, 20, 24 or 28"
    if use.kind == "rx" and use.pin % 4 != 1:
        return "but a UART receives only on GP1, 5, 9, 13, 17, 21, 25 or 29"
    if use.kind == "i2c" and use.pin % 2 != (use.role == "scl"):
        return "but I2C needs sda on an even pin and scl on an odd one"
    return None


def _both(one: Use, other: Use) -> str:
    return f"{one.role} (pin {one.pin}) and {other.role} (pin {other.pin})"


def _pwm(uses: Mapping[str, Use], values: Mapping[str, Any]) -> Iterator[str]:
    for one, other in combinations((use for use in uses.values() if use.kind == "pwm"), 2):
        rates = {values[f"{use.role.split('_')[0]}.pwm_hz"] for use in (one, other)}
        if one.pin != other.pin and one.pin % 16 == other.pin % 16:
            yield f"{_both(one, other)} share a PWM channel, so one would copy the other"
        elif one.pin % 16 // 2 == other.pin % 16 // 2 and len(rates) > 1:
            yield f"{_both(one, other)} share a PWM slice, so their axes need the same pwm_hz"


def _i2c(uses: Mapping[str, Use]) -> Iterator[str]:
    if "sda" in uses and uses["sda"].pin // 2 % 2 != uses["scl"].pin // 2 % 2:
        yield (
            f"{_both(uses['sda'], uses['scl'])} belong to different I2C buses; "
            "put scl on the pin after sda"
        )


def _uart(use: Use) -> int:
    return (use.pin + 4) // 8 % 2


def _uarts(uses: Mapping[str, Use]) -> Iterator[str]:
    lines = [(uses[f"{n}_tx"], uses[f"{n}_rx"]) for n in ("gps", "rs485") if f"{n}_tx" in uses]
    for tx, rx in lines:
        if _uart(tx) != _uart(rx):
            yield f"{_both(tx, rx)} belong to different UARTs; put rx on the pin after tx"
    for (one, _), (other, _) in combinations(lines, 2):
        if _uart(one) == _uart(other):
            yield f"{_both(one, other)} are both on UART {_uart(one)}; each needs its own"


def _pio(board: BoardFile, uses: Mapping[str, Use], values: Mapping[str, Any]) -> Iterator[str]:
    encoders = [use for use in uses.values() if use.kind == "encoder"]
    for a, b in zip(encoders[::2], encoders[1::2], strict=True):
        if abs(a.pin - b.pin) > 1:
            yield f"{_both(a, b)} must be neighbours, because the PIO reads them together"
    # The quadrature program fills one block's memory. Without it there is room to spare.
    others = [use.role for use in uses.values() if use.kind == "counter"]
    if board.chip == "rp2040":  # an RP2350 has a third block for its radio
        if values.get("wifi.enabled"):
            others.append("Wi-Fi")
        elif values.get("led.enabled") and board.pins["led"] == RADIO_LED:
            others.append("the LED on the Wi-Fi chip")
    if encoders and len(others) > _MACHINES_IN_A_BLOCK:
        yield (
            f"{', '.join(others)} each need a PIO machine, and beside a quadrature encoder "
            f"there are only {_MACHINES_IN_A_BLOCK}"
        )
