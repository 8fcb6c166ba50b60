"""The settings that a sweep varies, and which of their combinations may be recommended."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

from sunward.settings import schema
from sunward_sim.config.table import ROWS
from sunward_sim.errors import InputError

MAX_COMBINATIONS = 10_000

# Read once with each weather file, so they cannot differ between its runs.
_OF_THE_WEATHER = ("site.latitude", "site.longitude", "site.altitude_m", "sky.clear_model")
# The direction in which each limit gets safer. Any other `wind` setting, changed, may blunt the
# wind stow too: a slower filter, another calibration, no sensor at all.
_SAFER = {
    "wind.gust_m_s": -1,
    "wind.mean_m_s": -1,
    "wind.release_percent": -1,
    "wind.hold_s": 1,
    "wind.flatten_from_m_s": -1,
}


def combinations(varied: Iterable[str]) -> list[dict[str, Any]]:
    """Every combination of `section.key=a,b,c` options, with each value checked."""
    axes: dict[str, list[Any]] = {}
    for text in varied:
        name, equals, listed = text.partition("=")
        # A list setting's values stand in brackets.
        words = [word.strip() for word in re.findall(r"\s*\[[^\]]*\]|[^,]+", listed)]
        if not equals or not any(words):
            raise InputError(f"--vary takes section.key=first,second,..., not {text!r}")
        row = schema.find(name.strip().lower(), ROWS)
        if row[0] in _OF_THE_WEATHER or row[1] == "secret":
            raise InputError(f"{row[0]} cannot be varied; give it with --set")
        values = axes.setdefault(row[0], [])
        for value in (schema.check(row, word) for word in words if word):
            if value not in values:
                values.append(value)
    if not axes:
        raise InputError("name a setting to vary, such as --vary strategy.dead_band_deg=1,2,4")
    count = math.prod(map(len, axes.values()))
    if count > MAX_COMBINATIONS:
        raise InputError(f"--vary makes {count} combinations; the limit is {MAX_COMBINATIONS}")
    return [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]


def loosened(changes: Mapping[str, Any], own: Mapping[str, Any]) -> list[str]:
    """The changes that leave the array less protected from wind than the owner's values do."""
    return [
        name
        for name, value in changes.items()
        if name.startswith("wind.") and value != own[name] and not _safer(name, value, own[name])
    ]


def _safer(name: str, value: Any, own: Any) -> bool:
    """A limit of 0 is one that is never reached."""
    return name in _SAFER and ((value or math.inf) - (own or math.inf)) * _SAFER[name] > 0
