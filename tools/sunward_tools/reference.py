"""The settings table as a commented TOML file: for `sunward init`, and for the manual."""

import ast
import inspect
import json
import textwrap
from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from sunward.settings import schema
from sunward.settings.resolve import resolve
from sunward.settings.tables import MODULES
from sunward_sim.config.load import FORMAT
from sunward_sim.config.table import BOARD_ROWS, HOST_MODULES, ROWS

if TYPE_CHECKING:
    from sunward.settings.tables import Row

_EXAMPLES = {
    "site.latitude": 52.4,
    "site.longitude": 16.9,
    "site.altitude_m": 90.0,
    "structure.area_m2": 12.9,
    "structure.width_m": 3.6,
    "rs485.baud": 4800,
    **{
        f"{axis}.{key}": value
        for axis in ("axis1", "axis2")
        for key, value in (
            ("stroke_s", 65.0),
            ("return_s", 60.0),
            ("timed_at_v", 12.5),
            ("pot_home_v", 0.3),
            ("pot_far_v", 3.0),
            ("far_switch", "none"),
        )
    },
    "inclinometer.address": 105,
    "inclinometer.orientation": [0, 0, 1, 1, 0, 0],
    "plant.battery_swing": 0.09,
    "plant.speed_spread": 0.2,
    "inverter.input_per_module_w": 240.0,
    "stepped.moves": [3, 3, 5, 7, 9, 9, 9, 9, 7, 5, 3, 3],
    "seasonal.tilt_deg": [70, 62, 50, 35, 22, 15, 18, 30, 45, 58, 68, 73],
}
_FIRST = ("site", "board", "mount", "strategy", "wind")
_HEADING = """\
# Sunward settings. A line that starts with # shows a default or an example; remove the # to set it.
# Check this file with `sunward check`.
"""
_PAGE = """\
# Settings

`tracker.toml` describes one tracker. `sunward init` writes the file below, and `sunward check`
validates it. Commands read `./tracker.toml` or `--config FILE`, then each
`--set section.key=value`. On a board, the console's `get`, `set` and `save` use the same names.
Settings marked "host only" describe the simulated array and are not flashed.

`[axis2]` has the same keys as `[axis1]`. `make docs` writes this page from the settings table.

```toml
{}```"""


def help_texts() -> dict[str, str]:
    """Each setting's help: the comment above its row in the source."""
    tables = [import_module(f"sunward.settings.tables.{name}") for name in MODULES]
    texts = {}
    for module in (*tables, *HOST_MODULES):
        source = inspect.getsource(module)
        lines = source.splitlines()
        table = ast.parse(source).body[-1]
        assert isinstance(table, ast.Assign) and isinstance(table.value, ast.Tuple)
        for row, node in zip(module.ROWS, table.value.elts, strict=True):
            first = last = node.lineno - 1
            while lines[first - 1].lstrip().startswith("#"):
                first -= 1
            texts[row[0]] = " ".join(line.strip()[2:] for line in lines[first:last])
    return texts


def commented_file(given: Mapping[str, Any], skip: str = "") -> str:
    """Every setting, with those in `given` set and the rest commented out."""
    sections: dict[str, list[Row]] = {name: [] for name in _FIRST}
    for row in ROWS:
        sections.setdefault(row[0].split(".")[0], []).append(row)
    sections.pop(skip, None)
    values, texts = resolve(dict(given), ROWS), help_texts()
    lines = [_HEADING + f"format = {FORMAT}"]
    for section, rows in sections.items():
        lines.append(f"\n[{section}]")
        for row in rows:
            lines += _entry(row, texts, values[row[0]], row[0] in given)
    return "\n".join(lines) + "\n"


def _entry(row: "Row", texts: Mapping[str, str], value: Any, is_set: bool) -> Iterator[str]:
    name = row[0]
    section, key = name.split(".")
    text = texts.get(name) or texts[f"{section.rstrip('12')}.{key}"]
    notes = [schema.allowed(row)] if row[1] not in ("bool", "text", "secret") else []
    notes += [] if row in BOARD_ROWS else ["host only"]
    text += f" ({'; '.join(notes)})" if notes else ""
    yield from textwrap.wrap(text, 98, initial_indent="## ", subsequent_indent="## ")
    if value is None:
        value = _EXAMPLES.get(name) or resolve({}, ROWS)[name]  # an axis that this mount lacks
    yield f"{'' if is_set else '# '}{key} = {json.dumps(value, ensure_ascii=False)}"


def page() -> str:
    return _PAGE.format(commented_file({}, skip="axis2"))


if __name__ == "__main__":
    print(page())
