"""Read `tracker.toml` and `--set` options into checked settings."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sunward.settings import SettingError, schema
from sunward.settings.resolve import resolve
from sunward_sim.config import units
from sunward_sim.config.links import authority, check_links, hide_password
from sunward_sim.config.table import BOARD_ROWS, ROWS
from sunward_sim.config.typed import coordinate, number, plain
from sunward_sim.errors import InputError
from sunward_sim.text import read_text, read_toml

if TYPE_CHECKING:
    from sunward.settings.tables import Row

DEFAULT_FILE = Path("tracker.toml")
FORMAT = 1
_COORDINATES = {
    "site.latitude": "52.4, 52.4N or 33°52'S",
    "site.longitude": "16.9, 16.9E or 79°57'W",
}


@dataclass(frozen=True)
class Config:
    """A tracker's settings: `given` by the owner, and `values` with every default filled in."""

    given: dict[str, Any] = field(default_factory=dict)
    overridden: frozenset[str] = frozenset()  # the names that came from --set
    path: Path | None = None

    @cached_property
    def values(self) -> dict[str, Any]:
        return resolve(self.given, ROWS)

    @property
    def for_board(self) -> dict[str, Any]:
        """The given settings that a board knows."""
        return {row[0]: self.given[row[0]] for row in BOARD_ROWS if row[0] in self.given}

    @cached_property
    def strategy_files(self) -> dict[str, bytes]:
        """The owner's strategy as the board stores it, if there is one. Raises InputError."""
        name = self.values["strategy.file"]
        if not name and self.values["strategy.name"] != "custom":
            return {}
        from sunward.own_strategy import FILE
        from sunward_sim.config.strategy_file import read_strategy

        beside = None if "strategy.file" in self.overridden else self.path
        return {FILE: read_strategy(name, beside.parent if beside else Path())}

    @cached_property
    def link_files(self) -> dict[str, bytes]:
        """The broker's authority as the board stores it, if TLS is on. Raises SettingError."""
        found = authority(self.values, None if "mqtt.ca_file" in self.overridden else self.path)
        return {"mqtt_ca": found} if found else {}

    def changed(self, changes: Mapping[str, Any]) -> "Config":
        """A copy with these settings replaced."""
        return Config(self.given | _checked(changes), self.overridden, self.path)


def load(path: Path | None = None, sets: Iterable[str] = ()) -> Config:
    """The file's settings, then each `section.key=value`. No path means ./tracker.toml, if any."""
    if path is None and DEFAULT_FILE.is_file():
        path = DEFAULT_FILE
    overrides = _checked(dict(_split(text) for text in sets))
    stored = _read(path) if path else {}
    config = Config(stored | overrides, frozenset(overrides), path)
    try:
        check_links(resolve(config.given, ROWS))
    except SettingError as error:
        if not stored:
            raise
        raise SettingError(f"{path}{' with --set' if overrides else ''}: {error}") from None
    return config


def from_options(sets: Iterable[str]) -> Config:
    """Only these `section.key=value`, whatever file lies here."""
    return Config(_checked(dict(_split(text) for text in sets)))


def _checked(given: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _value(name, value) for name, value in given.items()}


def _value(name: str, value: Any) -> Any:
    row = schema.find(name, ROWS)
    if not isinstance(value, str) or row[1] == "secret":
        return schema.check(row, value)
    if row[1] == "text":
        return schema.check(row, value.replace("\xa0", " "))
    if row[1] not in ("float", "int"):
        return schema.check(row, plain(value))
    if name not in _COORDINATES:
        return _amount(row, value)
    degrees = coordinate(value, name.removeprefix("site."))
    if degrees is None:
        degrees = number(value)
    try:
        return schema.check(row, degrees)
    except SettingError:
        raise SettingError(
            f"{name} must be {schema.allowed(row)}, such as {_COORDINATES[name]}, "
            f"not {value[:40]!r}"
        ) from None


def _amount(row: "Row", text: str) -> Any:
    """A number as typed, which may name its unit."""
    name, unit = row[0], row[2]
    if (typed := number(text)) is not None:
        return schema.check(row, typed)
    if (converted := units.convert(text, unit)) is not None:
        try:
            return schema.check(row, converted)
        except SettingError:
            raise SettingError(
                f"{name} must be {schema.allowed(row)}; {plain(text)} is {converted:g} {unit}"
            ) from None
    try:
        return schema.check(row, plain(text))
    except SettingError as error:
        *others, last = units.spellings(unit)
        if not others:
            raise
        raise SettingError(f"{error}; its unit may be {', '.join(others)} or {last}") from None


def _split(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set takes section.key=value, not {hide_password(text)!r}")
    value = value.strip()
    # As in the file, and as Windows' shell passes them on.
    if len(value) > 1 and value[0] == value[-1] and value[0] in "\"'":
        value = value[1:-1]
    return name.strip().lower(), value


def _read(path: Path) -> dict[str, Any]:
    document = read_toml(path)
    if document.pop("format", FORMAT) not in (FORMAT, str(FORMAT)):
        raise InputError(f"{path}: format must be {FORMAT}; a higher one needs a newer Sunward")
    stored: dict[str, Any] = {}
    for written, value in _flattened(document):
        name = _full_name(written)
        try:
            checked = _value(name, value)
            if stored.setdefault(name, checked) != checked:
                raise SettingError(f"{name} is set twice; keep only one")
        except SettingError as error:
            raise SettingError(f"{path}{_lines_of(name, path)}: {error}") from None
    return stored


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict) and (value or not prefix):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _full_name(written: str) -> str:
    """A line such as `rain.sensor = "none"` means the same under whichever heading it stands."""
    return ".".join(written.split(".")[-2:])


def _lines_of(name: str, path: Path) -> str:
    section, found = "", []
    for line, text in enumerate(read_text(path).lower().split("\n"), 1):
        if heading := re.match(r"\s*\[\s*([\w.-]+)\s*\]", text):
            section = heading[1] + "."
        elif (key := re.match(r"\s*([\w.-]+)\s*=", text)) and _full_name(section + key[1]) == name:
            found.append(str(line))
    return f", line{'s' * (len(found) > 1)} {' and '.join(found)}" if found else ""
