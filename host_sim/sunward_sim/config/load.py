"""Read `tracker.toml` and `--set` options into checked settings."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from sunward.settings import schema
from sunward.settings.resolve import resolve
from sunward_sim.config.table import BOARD_ROWS, ROWS
from sunward_sim.errors import InputError

DEFAULT_FILE = Path("tracker.toml")
FORMAT = 1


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

    def changed(self, changes: Mapping[str, Any]) -> "Config":
        """A copy with these settings replaced."""
        return Config(self.given | _checked(changes), self.overridden, self.path)


def load(path: Path | None = None, sets: Iterable[str] = ()) -> Config:
    """The file's settings, then each `section.key=value`. No path means ./tracker.toml, if any."""
    if path is None and DEFAULT_FILE.is_file():
        path = DEFAULT_FILE
    overrides = _checked(dict(_split(text) for text in sets))
    stored = _checked(_read(path)) if path else {}
    config = Config(stored | overrides, frozenset(overrides), path)
    resolve(config.given, ROWS)
    return config


def _checked(given: Mapping[str, Any]) -> dict[str, Any]:
    return {name: schema.check(schema.find(name, ROWS), value) for name, value in given.items()}


def _split(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set takes section.key=value, not {text!r}")
    return name.strip().lower(), value.strip()


def _read(path: Path) -> dict[str, Any]:
    try:
        document = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {error}") from error
    if document.pop("format", FORMAT) != FORMAT:
        raise InputError(f"{path}: format must be {FORMAT}; a higher one needs a newer Sunward")
    flat = {}
    for section, keys in document.items():
        if isinstance(keys, dict):
            flat.update({f"{section}.{key}": value for key, value in keys.items()})
        else:
            flat[section] = keys
    return flat
