"""Settings as a short file: a line for each, under its full name, as the manual writes them."""

import json
from collections.abc import Mapping
from typing import Any

from sunward_sim.config.load import FORMAT

_HEADING = "# Your tracker. docs/settings.md lists every setting, and `sunward check` checks them."
_MOST_LINES = 40
_COMMENT_COLUMN = 31
_PARAGRAPHS = (("site", "board", "mount"), ("axis1", "axis2"), ("wind",))
_COMMENTS = {
    "site.latitude": "south is negative",
    "site.longitude": "west is negative",
    "axis1.measured": "`sunward commission` measures the axis",
    "axis1.duty_percent": "a cheap actuator may run for 2 minutes in 20",
    "axis1.pulses_per_mm": "a usual figure, until it is measured",
    "axis1.speed_deg_s": "a usual figure, until it is measured",
    "axis1.home_deg": "the bearing at the home switch; near the equator, east is best",
    "wind.gust_m_s": 'stow at this gust; you may also write "29 mph"',
    "wind.mean_m_s": "or at this mean over a minute",
    "wind.flatten_from_m_s": "begin to flatten at this gust",
    "supply.low_v": "stow below this; it suits a lead-acid battery",
    "plant.supply_v": "with a full battery",
    "optimal.array_w": "all the panels together",
}


def short_file(given: Mapping[str, Any]) -> str:
    paragraphs: list[list[str]] = [[] for _ in range(len(_PARAGRAPHS) + 1)]
    for name, value in given.items():
        section = name.split(".")[0]
        place = next((n for n, group in enumerate(_PARAGRAPHS) if section in group), -1)
        paragraphs[place].append(_line(name, value))
    paragraphs[0][:0] = [_HEADING, f"format = {FORMAT}"]
    texts = ["\n".join(lines) for lines in paragraphs if lines]
    spaced = "\n\n".join(texts) + "\n"
    return spaced if spaced.count("\n") <= _MOST_LINES else "\n".join(texts) + "\n"


def _line(name: str, value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    line = f"{name} = {json.dumps(value, ensure_ascii=False)}"
    return f"{line:<{_COMMENT_COLUMN}} # {_COMMENTS[name]}" if name in _COMMENTS else line
