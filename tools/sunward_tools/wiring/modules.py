"""The small modules beside the board: clock, converters, GPS and RS-485."""

from collections.abc import Iterator, Mapping
from typing import Any

from sunward_tools.wiring.parts import GROUND, LOGIC, Part, Pins, Wire

_ADDRESS_PINS = {0x48: GROUND, 0x49: LOGIC, 0x4A: "its own SDA", 0x4B: "its own SCL"}


def parts(values: Mapping[str, Any], pins: Pins) -> Iterator[Part]:
    if values["clock.chip"] == "ds3231":
        advice = "If its cell is a CR2032, use a module that does not charge the cell."
        yield Part("DS3231 clock", on_i2c(pins, "VCC"), advice)
    for address in pins.converter_addresses():
        wires = [*on_i2c(pins, "VDD"), Wire("ADDR", _ADDRESS_PINS[address])]
        yield Part(f"ADS1115 at 0x{address:X}", wires)
    if "gps_rx" in pins:
        pins.leave_open("gps_tx")
        wires = [pins.wire("TX", "gps_rx"), Wire("VCC", LOGIC), Wire("GND", GROUND)]
        yield Part("GPS receiver", wires, "Leave its RX open.")
    if "rs485_rx" in pins:
        wires = [
            pins.wire("RO", "rs485_rx", "10k to 3.3 V"),
            pins.wire("DI", "rs485_tx"),
            pins.wire("DE, /RE", "rs485_de", "4.7k to GND"),
            Wire("VCC", LOGIC),
            Wire("GND", GROUND),
        ]
        yield Part("RS-485 transceiver, such as a MAX3485", wires, "Its A and B go to the bus.")


def on_i2c(pins: Pins, supply_terminal: str) -> list[Wire]:
    signals = [pins.wire("SDA", "sda"), pins.wire("SCL", "scl")]
    return [*signals, Wire(supply_terminal, LOGIC), Wire("GND", GROUND)]


def on_rs485(supply: str) -> list[Wire]:
    pair = [Wire(line, f"{line} of the RS-485 transceiver") for line in "AB"]
    return [*pair, Wire("+", supply, "if it is rated for that"), Wire("-", GROUND)]
