"""Put settings into the owner's file, and change nothing else in it.

It is edited by the line, since Sunward also reads files that a TOML library would refuse.
"""

import json
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sunward.settings import SettingError
from sunward_sim.config.load import load
from sunward_sim.errors import InputError
from sunward_sim.text import encoding_of, read_text
from sunward_tools.device.changes import same
from sunward_tools.reports import files

_HEADING = re.compile(r"\s*\[\s*([\w.-]+)\s*\]")
_ENTRY = re.compile(r"(\s*([\w.-]+)\s*=\s*)([^#]*?)(\s*(?:#.*)?)")


def write_back(source: Path, target: Path, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Write `source` with these settings to `target`. Returns those that it did not have.

    Raises InputError, and writes nothing, unless the result reads back as it should.
    """
    given = load(source).given
    news = {name: value for name, value in settings.items() if not same(value, given.get(name))}
    if not news:
        return {}
    data, lines = source.read_bytes(), read_text(source).splitlines()
    for name, value in news.items():
        _put(lines, name, _as_toml(value))
    ending = "\r\n" if b"\r" in data else "\n"
    edited = "".join(line + ending for line in lines).encode(encoding_of(data), errors="replace")
    if not _reads_as(edited, given | news):
        listed = "\n".join(f"{name} = {_as_toml(value)}" for name, value in news.items())
        raise InputError(
            f"{source} could not be edited safely. The board has these settings, so enter them "
            f"there yourself:\n{listed}"
        )
    mode = source.stat().st_mode  # it may hold passwords
    files.write(target, edited)
    target.chmod(mode)
    return news


def _put(lines: list[str], name: str, value: str) -> None:
    section, key = name.split(".")
    heading, found = "", False
    first_heading, place = len(lines), None  # where a new line goes, and what it calls the setting
    for number, line in enumerate(lines):
        if opened := _HEADING.match(line):
            heading, first_heading = opened[1].lower() + ".", min(first_heading, number)
            place = (number + 1, key) if heading == section + "." else place
        elif entry := _ENTRY.fullmatch(line):
            its_name = heading + entry[2].lower()
            if its_name == name:
                lines[number], found = entry[1] + value + entry[4], True
            elif its_name.startswith(section + "."):
                place = number + 1, key if heading else name
    if not found:
        number, written = place or (_above_comments(lines, first_heading), name)
        lines.insert(number, f"{written} = {value}")


def _above_comments(lines: list[str], number: int) -> int:
    """A comment over a heading belongs to that heading."""
    while 0 < number < len(lines) and lines[number - 1].lstrip().startswith("#"):
        number -= 1
    return number


def _as_toml(value: Any) -> str:
    return json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value)


def _reads_as(data: bytes, wanted: Mapping[str, Any]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder, "tracker.toml")
        trial.write_bytes(data)
        try:
            given = load(trial).given
        except (InputError, SettingError):
            return False
    return given.keys() == wanted.keys() and all(same(given[n], wanted[n]) for n in wanted)
