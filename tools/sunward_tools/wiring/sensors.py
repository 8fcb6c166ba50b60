"""The weather sensors and the light sensors."""

from collections.abc import Iterator, Mapping
from typing import Any

from sunward_tools.wiring.modules import on_rs485
from sunward_tools.wiring.parts import CIRCUIT_A, CIRCUIT_C, GROUND, LOGIC, Part, Pins, Wire
from sunward_tools.wiring.power import supply_rail

_CLEAR_AIR = "Mount it in clear air, where the array cannot shelter it."
_HEAD = ("up", "down", "left", "right")


def parts(values: Mapping[str, Any], pins: Pins) -> Iterator[Part]:
    yield from _wind(values, pins)
    for kind in ("rain", "snow"):
        name = f"{kind.capitalize()} sensor"
        if kind in pins:
            yield Part(name, _contact(pins, kind))
        if f"{kind}_adc" in pins:
            yield Part(name, _powered(pins, f"{kind}_adc"))
    for role, where in (("ghi", "lying flat"), ("poa", "on the panel")):
        if role in pins:
            wires = [Wire("+", supply_rail(values)), pins.wire("-", role, CIRCUIT_C)]
            yield Part(f"Light sensor, 4-20 mA, {where}", wires)
    if "temperature" in pins:
        yield Part("Temperature sensor, such as a TMP36", _powered(pins, "temperature"))
    if "photo_up" in pins:
        wires = [pins.wire(f"{side} cell", f"photo_{side}") for side in _HEAD]
        yield Part("Sensor head", wires, "docs/alignment.md describes it.")


def _wind(values: Mapping[str, Any], pins: Pins) -> Iterator[Part]:
    if "wind" in pins:
        yield Part("Anemometer with a contact", _contact(pins, "wind"), _CLEAR_AIR)
    if "wind_adc" in pins:
        wires = [pins.wire("signal", "wind_adc", "through 10k"), Wire("ground", GROUND)]
        if values["wind.zero_v"]:  # one that reads 0 V in a calm is a generator
            wires.append(Wire("supply", supply_rail(values)))
        advice = f"{_CLEAR_AIR} The signal is the wire that goes positive as the cups spin."
        yield Part("Anemometer with a voltage", wires, advice)
    if values["wind.sensor"] == "modbus":
        yield Part("Anemometer on RS-485", on_rs485(supply_rail(values)), _CLEAR_AIR)
    if "wind_loop" in pins:
        advice = "Join a spare pair of wires at the anemometer's end."
        yield Part("Loop in the anemometer's cable", _contact(pins, "wind_loop"), advice)


def _contact(pins: Pins, role: str) -> list[Wire]:
    return [pins.wire("one wire", role, CIRCUIT_A), Wire("the other", GROUND)]


def _powered(pins: Pins, role: str) -> list[Wire]:
    return [pins.wire("OUT", role), Wire("VCC", LOGIC), Wire("GND", GROUND)]
