"""The settings table as a commented TOML file, and as the manual's page."""

import ast
import inspect
import json
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from sunward.settings import schema
from sunward.settings.resolve import resolve
from sunward.settings.tables import MODULES
from sunward_sim.config.load import FORMAT
from sunward_sim.config.table import BOARD_ROWS, HOST_MODULES, ROWS
from sunward_tools.settings_prose import OPENING, REST, SUBJECTS, Subject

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


def help_for(name: str, texts: Mapping[str, str]) -> str:
    section, key = name.split(".")
    return texts.get(name) or texts[f"{section.rstrip('12')}.{key}"]


def _sections(first: Iterable[str]) -> dict[str, list["Row"]]:
    sections: dict[str, list[Row]] = {name: [] for name in first}
    for row in ROWS:
        sections.setdefault(row[0].split(".")[0], []).append(row)
    return sections


def commented_file(given: Mapping[str, Any]) -> str:
    """Every setting, with those in `given` set and the rest commented out."""
    values, texts = resolve(dict(given), ROWS), help_texts()
    lines = [_HEADING + f"format = {FORMAT}"]
    for section, rows in _sections(_FIRST).items():
        lines.append(f"\n[{section}]")
        for row in rows:
            lines += _entry(row, texts, values[row[0]], row[0] in given)
    return "\n".join(lines) + "\n"


def _entry(row: "Row", texts: Mapping[str, str], value: Any, is_set: bool) -> Iterator[str]:
    name = row[0]
    key, text = name.split(".")[1], help_for(name, texts)
    notes = [schema.allowed(row)] if row[1] not in ("bool", "text", "secret") else []
    notes += [] if row in BOARD_ROWS else ["host only"]
    text += f" ({'; '.join(notes)})" if notes else ""
    yield from textwrap.wrap(text, 98, initial_indent="## ", subsequent_indent="## ")
    if value is None:
        value = _EXAMPLES.get(name) or resolve({}, ROWS)[name]  # an axis that this mount lacks
    yield f"{'' if is_set else '# '}{key} = {json.dumps(value, ensure_ascii=False)}"


def page() -> str:
    subjects = {section: subject for subject in SUBJECTS for section in subject.sections}
    tables: dict[Subject, list[str]] = {subject: [] for subject in (*SUBJECTS, REST)}
    texts = help_texts()
    for section, rows in _sections(subjects).items():
        if section != "axis2":
            tables[subjects.get(section, REST)] += [_table_row(row, texts) for row in rows]
    parts = [OPENING.rstrip()]
    for subject, lines in tables.items():
        if lines:
            table = "\n".join(
                ["| Setting | Default | Description | Allowed |", "|---|---|---|---|", *lines]
            )
            parts += filter(None, (f"## {subject.title}", subject.introduction, table))
    return "\n\n".join(parts)


def _table_row(row: "Row", texts: Mapping[str, str]) -> str:
    name, default = row[0], row[3]
    shown = "" if default is None else f"`{json.dumps(default, ensure_ascii=False)}`"
    allowed = schema.allowed(row).removeprefix("a number ").removeprefix("one of ")
    allowed += "" if row in BOARD_ROWS else "; host only"
    return f"| `{name}` | {shown} | {help_for(name, texts)} | {allowed} |"


if __name__ == "__main__":
    print(page())
