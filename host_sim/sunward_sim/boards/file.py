"""Read a board file, and refuse one that is malformed whatever the settings."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sunward.settings.schema import nearest
from sunward_sim.boards.roles import ANALOGUE, RADIO_LED, ROLES
from sunward_sim.errors import InputError
from sunward_sim.resources import BOARDS
from sunward_sim.text import read_toml

FORMAT = 1
# Each chip, and the eldest of its family, whose HAL it shares.
CHIPS = {"rp2040": "rp2040", "rp2350": "rp2040", "esp32": "esp32", "esp32s3": "esp32"}
_KEYS = ("format", "chip", "radio", "psram", "reserved", "pulled_up", "pins", "parts")
_DS3231 = 0x68  # the part has no address pins
_ADS1115 = range(0x48, 0x4C)


@dataclass(frozen=True)
class BoardFile:
    name: str
    label: str  # as the owner named it, for messages
    chip: str
    radio: bool
    psram: bool
    reserved: tuple[int, ...]
    pulled_up: tuple[int, ...]  # pins with a resistor to 3.3 V on the board
    pins: dict[str, int | str]
    ds3231: int
    ads1115: tuple[int, ...]


class _Malformed(Exception):
    """Raised without the file's name, which `read_board` adds."""


def bundled_names() -> list[str]:
    return sorted(path.stem for path in BOARDS.glob("*.toml"))


def read_board(name_or_path: str) -> BoardFile:
    if name_or_path.lower() in bundled_names():
        path = BOARDS / f"{name_or_path.lower()}.toml"
    else:
        path = Path(name_or_path).expanduser()
        if not path.is_file():
            raise InputError(
                f"there is no board {name_or_path}; give one of {', '.join(bundled_names())}, "
                "or the path of a board file"
            )
    try:
        return _parse(path.stem, name_or_path, read_toml(path))
    except _Malformed as error:
        raise InputError(f"board {name_or_path}: {error}") from None


def _parse(name: str, label: str, document: Mapping[str, Any]) -> BoardFile:
    if document.get("format", FORMAT) not in (FORMAT, str(FORMAT)):
        raise _Malformed(f"format must be {FORMAT}; a higher one needs a newer Sunward")
    _known(document, _KEYS, "key")
    chip = str(document.get("chip")).lower().replace("-", "")
    if chip not in CHIPS:
        raise _Malformed(f"chip must be one of {', '.join(CHIPS)}, not {document.get('chip')!r}")
    radio = _switch(document, "radio", CHIPS[chip] == "esp32")
    psram = _switch(document, "psram", False)
    if psram and CHIPS[chip] != "esp32":
        raise _Malformed("psram is only for an ESP32 or an ESP32-S3")
    parts = _section(document, "parts", ("ds3231", "ads1115"))
    if parts.get("ds3231", _DS3231) != _DS3231:
        raise _Malformed(f"a DS3231 always has the address 0x68, not {parts['ds3231']!r}")
    ads1115 = _numbers(parts, "ads1115")
    if len(set(ads1115)) < len(ads1115) or not set(ads1115) <= set(_ADS1115):
        raise _Malformed("ads1115 must list different addresses from 0x48 to 0x4B")
    pins = {
        role: _pin(role, pin, len(ads1115))
        for role, pin in _section(document, "pins", ROLES).items()
    }
    if pins.get("led") == RADIO_LED and not (radio and CHIPS[chip] == "rp2040"):
        raise _Malformed(f'led = "{RADIO_LED}" is only for a Pico W or Pico 2 W; give a number')
    reserved, pulled_up = _numbers(document, "reserved"), _numbers(document, "pulled_up")
    return BoardFile(name, label, chip, radio, psram, reserved, pulled_up, pins, _DS3231, ads1115)


def _known(table: Iterable[str], names: tuple[str, ...], what: str) -> None:
    for key in table:
        if key not in names:
            hint = "it belongs under [pins]" if key in ROLES else ""
            hint = hint or f"did you mean {nearest(key.lower(), names)}?"
            raise _Malformed(f"unknown {what} {key}; {hint}")


def _switch(document: Mapping[str, Any], key: str, default: bool) -> bool:
    value = document.get(key, default)
    if not isinstance(value, bool):
        raise _Malformed(f"{key} must be true or false, not {value!r}")
    return value


def _section(document: Mapping[str, Any], name: str, keys: tuple[str, ...]) -> dict[str, Any]:
    table = document.get(name, {})
    if not isinstance(table, dict):
        raise _Malformed(f"{name} must be a section, written [{name}]")
    _known(table, keys, f"[{name}] entry")
    return table


def _numbers(table: Mapping[str, Any], key: str) -> tuple[int, ...]:
    given = table.get(key, [])
    items = given if isinstance(given, list) else [given]
    if not all(type(item) is int for item in items):
        raise _Malformed(f"{key} must be a list of whole numbers, not {given!r}")
    return tuple(items)


def _pin(role: str, pin: object, expanders: int) -> int | str:
    if type(pin) is int:
        return pin
    if role == "led" and str(pin).strip().upper() == RADIO_LED:
        return RADIO_LED
    channel = re.fullmatch(r"ads1115: *([0-9]{1,3})", str(pin).strip().lower())
    if not channel:
        also = ' or an input such as "ads1115:0"' if role in ANALOGUE else ""
        raise _Malformed(f"{role} must be a GPIO number without quotes{also}, not {pin!r}")
    if role not in ANALOGUE:
        raise _Malformed(f"{role} is digital, so it cannot be on an ADS1115")
    number = int(channel[1])
    if number >= 4 * expanders:
        raise _Malformed(
            f"{role} is on ads1115:{number}, but [parts] lists {expanders} ADS1115 "
            "with four inputs each, counted from 0"
        )
    return f"ads1115:{number}"
