"""Find a table's header among a file's first lines, and what the lines above it state."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from sunward_sim.config.typed import number
from sunward_sim.errors import InputError
from sunward_sim.weather.reading import names, stamps, units
from sunward_sim.weather.reading.cells import SEPARATORS, SPACES, cells, split_suffix

_HEADER_LINES = 300
_LIGHTS = (*units.IRRADIANCES, names.SENSOR)
_KEYS = {
    "latitude": "lat|latitude",
    "longitude": "lon|lng|long|longitude",
    "altitude": "elev|elevation|altitude",
    "zone": "tz|timezone|utcoffset",
    "source": "source",
    "sun": "irradiancetimeoffset",
    "slope": "slope",
}


def is_data(row: list[str]) -> bool:
    numbers = sum(number(split_suffix(cell)[0], ".") is not None for cell in row[:60])
    return numbers > max(len(row[:60]) / 3, 1) or any(map(stamps.kind_of, row[:60]))


def find_header(lines: list[str], given: Iterable[str]) -> tuple[str, int, bool]:
    """The separator, a line, and whether that is the header or, with none, the first row."""
    lines = lines[:_HEADER_LINES]
    wanted = {units.fold(name) for name in given if not name.isdigit()}

    def scores(separator: str) -> Iterator[tuple[tuple[bool, int], int, str]]:
        for line, row in enumerate(cells(line.lstrip("#"), separator)[:200] for line in lines):
            if len(row) > 1 and not is_data(row):
                found = [m.quantity for cell in row if (m := names.meaning(cell))]
                named = sum(units.fold(cell) in wanted for cell in row)
                parts = {names.time_part(cell) for cell in row} - {None}
                if named or any(quantity in _LIGHTS for quantity in found):
                    yield (bool(parts), len({*found, *parts}) + 2 * named), -line, separator

    for separators in (SEPARATORS, (SPACES,)):
        for _, line, separator in sorted(s for sep in separators for s in scores(sep))[::-1]:
            after = [cells(later, separator) for later in lines[1 - line :] if later.strip()]
            if any(len(row) > 1 and is_data(row) for row in after[:8]) or (
                separator != SPACES and not any(after)
            ):
                return separator, -line, True
    # No known name: the table is the rows of numbers. A comma may be a decimal mark.
    for separator in (*SEPARATORS[::-1], SPACES):
        rows = [cells(line, separator) for line in lines]
        data = [line for line, row in enumerate(rows) if len(row) > 1 and is_data(row)]
        if len(data) > sum(map(bool, rows)) / 2:
            width = Counter(len(rows[line]) for line in data).most_common(1)[0][0]
            first = next(line for line in data if len(rows[line]) == width)
            above = [n for n in range(max(first - 3, 0), first) if len(rows[n]) >= width]
            return (separator, above[0], True) if above else (separator, first, False)
    raise InputError(
        "it is not EPW, TMY3, TMY2, PVGIS, NSRDB, SAM or SURFRAD, nor a table with a time and an "
        "irradiance in each row"
    )


def stated_facts(rows: list[list[str]], lines: list[str]) -> dict[str, str]:
    """From a row of keys over a row of values, or from lines such as `Latitude: 45`."""

    def key_of(text: str) -> str | None:
        word = re.sub(r"[(\[].*|[^a-z]", "", units.fold(text))
        return next((key for key, words in _KEYS.items() if re.fullmatch(words, word)), None)

    facts: dict[str, str] = {}
    for keys, values in zip(rows, rows[1:], strict=False):
        found = [key_of(cell) for cell in keys]
        if {"latitude", "longitude"} <= set(found) and not any(
            number(cell) is not None for cell in keys
        ):
            facts |= {key: value for key, value in zip(found, values, strict=False) if key}
    marks = "".join(SEPARATORS)
    for line in lines:
        for name, value in re.findall(
            rf'([A-Za-z][^:={marks}]{{1,40}})[:={marks}][ "{marks}]*((?:[^"{marks}]|,(?=\d))+)',
            line[:500],
        ):
            key = key_of(name)
            if key and (key in ("zone", "source") or re.search(r"\d", value)):
                facts.setdefault(key, value.strip())
    return facts
