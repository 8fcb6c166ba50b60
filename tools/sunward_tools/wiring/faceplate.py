"""The LED and the buttons."""

from collections.abc import Iterator, Mapping
from typing import Any

from sunward_sim.boards.file import CHIPS
from sunward_sim.boards.roles import BUTTONS, PICO_LED, RADIO_LED
from sunward_tools.wiring.parts import GROUND, Part, Pins, Wire


def parts(values: Mapping[str, Any], pins: Pins) -> Iterator[Part]:
    if "led" in pins:
        if CHIPS[pins.board.chip] == "rp2040" and pins.board.pins["led"] in (PICO_LED, RADIO_LED):
            pins.leave_open("led")
        else:
            wires = [pins.wire("long leg", "led", "through 470 ohms"), Wire("short leg", GROUND)]
            yield Part("LED", wires, "Leave it out if your board has its own on that pin.")
    if "button_stow" in pins:
        wires = [pins.wire(name, f"button_{name}") for name in BUTTONS]
        wires.append(Wire("the other side of each", GROUND))
        yield Part("Four push buttons", wires, "Each must close only while it is pressed.")
