"""Board files: which pin serves which role, checked against the chip and the settings."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sunward_sim.boards import esp32, esp32s3, rp2040
from sunward_sim.boards.file import BoardFile, bundled_names, read_board
from sunward_sim.boards.roles import PICO_LED, Use, used_roles
from sunward_sim.errors import InputError

__all__ = ["board_for", "bundled_names", "load_board", "wiring_notes"]

_CHIPS = {"rp2040": rp2040, "rp2350": rp2040, "esp32": esp32, "esp32s3": esp32s3}


def board_for(values: Mapping[str, Any], settings_file: Path | None) -> str:
    """The `board.name` setting, with a relative path taken from the settings file's folder."""
    name: str = values["board.name"]
    if settings_file is None or name.lower() in bundled_names():
        return name
    return str(settings_file.parent / Path(name).expanduser())


def load_board(name_or_path: str, values: dict[str, Any]) -> dict[str, Any]:
    """The wiring that these settings use: `name`, `chip`, `pins` by role, and I2C `parts`."""
    board = read_board(name_or_path)
    roles = used_roles(values)
    on_expander = [role for role in roles if str(board.pins.get(role)).startswith("ads1115")]
    if on_expander:
        roles.setdefault("sda", ("i2c", f"{on_expander[0]} is on an ADS1115"))
        roles.setdefault("scl", roles["sda"])
    problems = _missing(board, roles, values)
    if not problems:
        uses = {
            role: Use(role, pin, kind)
            for role, (kind, _) in roles.items()
            if isinstance(pin := board.pins[role], int)
        }
        problems = _clashes(board, roles) + _CHIPS[board.chip].problems(board, uses, values)
    if problems:
        raise InputError(f"board {board.label}: " + "; ".join(problems))
    parts: dict[str, Any] = {}
    if values["clock.chip"] == "ds3231":
        parts["ds3231"] = board.ds3231
    if on_expander:
        parts["ads1115"] = list(board.ads1115)
    pins = {role: board.pins[role] for role in roles}
    return {"name": board.name, "chip": board.chip, "pins": pins, "parts": parts}


def wiring_notes(name_or_path: str, wiring: Mapping[str, Any]) -> list[str]:
    """What the owner must add to a wiring that `load_board` has accepted."""
    board = read_board(name_or_path)
    return esp32.notes(board, wiring["pins"]) if board.chip == "esp32" else []


def _missing(
    board: BoardFile, roles: Mapping[str, tuple[str, str]], values: Mapping[str, Any]
) -> list[str]:
    found = [
        f"[pins] needs {role}, because {why}"
        for role, (_, why) in roles.items()
        if role not in board.pins
    ]
    if values.get("wifi.enabled") and not board.radio:
        found.append("wifi.enabled needs a board with a radio, such as pico-w or esp32-devkit")
    return found


def _clashes(board: BoardFile, roles: Mapping[str, tuple[str, str]]) -> list[str]:
    found = []
    owners: dict[int | str, str] = {}
    for role in roles:
        pin = board.pins[role]
        if pin in owners:
            found.append(f"{owners[pin]} and {role} are both on pin {pin}")
        elif pin in board.reserved and (role, pin) != ("led", PICO_LED):
            found.append(f"{role} is on pin {pin}, which this board reserves for itself")
        owners.setdefault(pin, role)
    return found
