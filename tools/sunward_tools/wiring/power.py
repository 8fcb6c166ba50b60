"""The supply, the board's converter and the emergency stop."""

from collections.abc import Iterator, Mapping
from typing import Any

from sunward.settings import axis_names
from sunward_sim.config.supply import nominal_v
from sunward_tools.wiring.parts import CIRCUIT_A, GROUND, Part, Pins, Wire

_DIVIDER_LOWER_KOHM = 10


def supply_rail(values: Mapping[str, Any]) -> str:
    return f"+{nominal_v(values)} V"


def motor_rail(values: Mapping[str, Any]) -> str:
    """The supply after the emergency stop."""
    return f"motor {supply_rail(values)}"


def parts(values: Mapping[str, Any], pins: Pins) -> Iterator[Part]:
    supply = supply_rail(values)
    yield Part(
        f"{nominal_v(values)} V battery or supply",
        [Wire("+", supply, "through the main fuse"), Wire("-", GROUND)],
        "Connect it last. Choose the main fuse to protect the thinnest wire that it feeds.",
    )
    yield Part(
        "5 V converter",
        [
            Wire("IN+", supply, "through a 1 A fuse"),
            Wire("IN-", GROUND),
            Wire("OUT+", pins.supply_input(), "through a Schottky diode", to_board=True),
            Wire("OUT-", pins.marked(GROUND), to_board=True),
        ],
        "Measure 5 V at OUT+ before you connect the board. The diode's band faces the board.",
    )
    if axis_names(dict(values)) or "estop" in pins:
        wires = [Wire("contact 1, in", supply), Wire("contact 1, out", motor_rail(values))]
        if "estop" in pins:
            wires += [
                pins.wire("contact 2, in", "estop", CIRCUIT_A),
                Wire("contact 2, out", GROUND),
            ]
        yield Part(
            "Emergency stop", wires, "It latches, and its contacts are normally closed (NC)."
        )
    if "supply" in pins:
        upper_kohm = (values["supply.scale_v_per_v"] - 1) * _DIVIDER_LOWER_KOHM
        yield Part(
            "Battery divider",
            [
                Wire(f"{upper_kohm:g}k", supply),
                pins.wire("their joint", "supply", "100 nF to GND"),
                Wire(f"{_DIVIDER_LOWER_KOHM}k", GROUND),
            ],
            "It is two resistors in series.",
        )
