"""Every wire of one tracker, worked out from its settings and its board."""

from collections.abc import Mapping
from typing import Any

from sunward_sim.boards import load_board
from sunward_sim.boards.file import read_board
from sunward_tools.wiring import drives, faceplate, modules, power, sensors
from sunward_tools.wiring.parts import Part, Pins, Plan


def plan(values: Mapping[str, Any], board: str) -> Plan:
    """Raises InputError if the board cannot serve these settings."""
    pins = Pins(read_board(board), load_board(board, dict(values))["pins"])
    parts = [
        part
        for subject in (power, drives, sensors, modules, faceplate)
        for part in subject.parts(values, pins)
    ]
    parts += [Part(role, [pins.wire("signal", role)]) for role in pins.unwired()]
    return Plan(
        f"{values['mount.type']} on {pins.board.name}", pins.board.name, parts, pins.rails()
    )
