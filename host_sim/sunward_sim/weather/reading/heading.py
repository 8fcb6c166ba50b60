"""Find a table's header among a file's first lines."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from sunward_sim.config.typed import number
from sunward_sim.errors import InputError
from sunward_sim.weather.reading import names, stamps, units
from sunward_sim.weather.reading.cells import SEPARATORS, SPACES, cells, split_suffix

_HEADER_LINES = 300
_MAIN = (*units.IRRADIANCES, names.SENSOR, "power")  # a table must have one of these
# A table with one value in each row: the headers of the sensor's name, its value and its unit.
_ONE_VALUE = (
    "entityid|entity|statisticid|sensor|sensorname|sensorid|parameter|variable|field|metric"
    "|element|channel|measurement|name",
    "state|value|wert|valeur|valor|reading|mean",
    "units?|unitofmeasurement|einheit",
)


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
                if named or set(found) & set(_MAIN) or sensor_columns(row):
                    yield (bool(parts), len({*found, *parts}) + 2 * named), -line, separator

    for separators in (SEPARATORS, (SPACES,)):
        for _, line, separator in sorted(s for sep in separators for s in scores(sep))[::-1]:
            filled = [later for later in lines[1 - line :] if later.strip()]
            after = [cells(later, separator) for later in filled]
            # A row may be a time and nothing else, as an inverter's is at night.
            pairs = zip(filled[:8], after, strict=False)
            widths = [
                len(row) for later, row in pairs if _is_split(later, separator) and is_data(row)
            ]
            if separator == SPACES:  # any sentence splits at its spaces
                own = len(cells(lines[-line].lstrip("#"), separator))
                widths = [width for width in widths if width >= own - 2 and width > own / 2]
            if widths or (separator != SPACES and not any(after)):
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
        "irradiance or a power in each row"
    )


def _is_split(line: str, separator: str) -> bool:
    return len(cells(line, separator)) > 1 or (separator != SPACES and separator in line)


def sensor_columns(headers: list[str]) -> list[int]:
    """Where each row names its sensor: the columns of that name, the value and any unit."""
    words = [re.sub("[^a-z]", "", units.fold(header)) for header in headers]
    found = []
    for choices in _ONE_VALUE:
        matches = (
            index
            for choice in choices.split("|")
            for index, word in enumerate(words)
            if re.fullmatch(choice, word)
        )
        if (index := next(matches, None)) is None:
            break
        found.append(index)
    wide = any((known := names.meaning(header)) and known.quantity in _MAIN for header in headers)
    return found if len(found) > 1 and not wide else []


def whole_header(rows: list[list[str]], at: int) -> tuple[list[str], int]:
    """The header in `rows[at]`, joined to a neighbour if that completes it; and its last row."""
    choices = [(rows[at], at)]
    for upper in (at - 1, at):
        if 0 <= upper < len(rows) - 1 and all(
            sum(map(bool, row)) > 1 and not is_data(row) for row in rows[upper : upper + 2]
        ):
            choices.append((_joined(rows[upper], rows[upper + 1]), upper + 1))
    return max(choices, key=lambda choice: _clarity(choice[0]))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """An upper cell also stands over the empty ones that follow it, as a merged cell does."""
    headers, group = [], ""
    for own, below in itertools.zip_longest(upper, lower, fillvalue=""):
        group = own or group
        both = f"{group} {below}".strip()
        if not below:
            headers.append(own)
        elif names.time_part(below):
            headers.append(below)
        elif (
            names.is_qualifier(group)
            or _rank(both) < _rank(below)
            or (own and not names.meaning(below))
        ):
            headers.append(both)
        else:
            headers.append(below)
    return headers


def _rank(header: str) -> float:
    """Lower for a header that names a quantity more surely; of two as sure, for the fuller."""
    known = names.meaning(header)
    return math.inf if known is None else known.rank - len(header) / 1000


def _clarity(headers: list[str]) -> tuple[int, int]:
    """How many quantities the headers name; then, how few of them have two equal claimants."""
    found = [known[:2] for header in headers if (known := names.meaning(header))]
    return len({quantity for quantity, _ in found}), len(set(found)) - len(found)
