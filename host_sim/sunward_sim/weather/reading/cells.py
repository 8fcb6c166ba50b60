"""Split a line into cells, and read a column of cells as numbers."""

import csv
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np
import pandas as pd

from sunward_sim.config.typed import decimal_mark, number, plain
from sunward_sim.errors import InputError
from sunward_sim.weather.conditions import Floats, Mask
from sunward_sim.weather.reading.files import Text
from sunward_sim.weather.reading.units import Unit, factor_to

SEPARATORS = (",", ";", "\t", "|")
SPACES = " "
_SUFFIX = re.compile(r"(.*?\d) *([^\d\s.,)-].*)")
_BLANK = re.compile(r"[-_.*?/ ]*|n[./]?a\.?n?|null|none|missing|unknown|unavailable|#.*|-?inf\w*|m")


def cells(line: str, separator: str) -> list[str]:
    """A line's trimmed cells, without the empty ones at its end."""
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
    row = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])
    row = [cell.strip() for cell in row]
    while row and not row[-1]:
        row.pop()
    return row


def sample(text: Text, first_line: int, separator: str) -> list[list[str]]:
    """Up to 400 rows from all over the file's first lines."""
    lines = text.lines[first_line:]
    return [row for line in lines[:: len(lines) // 400 + 1] if (row := cells(line, separator))]


def split_suffix(cell: str) -> tuple[str, str]:
    """`12 km/h` as its number and its unit."""
    match = _SUFFIX.fullmatch(cell[:60]) if number(cell[:60], ".") is None else None
    return (match[1], match[2]) if match else (cell[:60], "")


def is_blank(cell: str) -> bool:
    """Whether a cell is one of the ways to write "none"."""
    return bool(_BLANK.fullmatch(plain(cell).lower()))


def voted_mark(numbers: Iterable[str]) -> str | None:
    marks = Counter(decimal_mark(cell) for cell in numbers if number(cell) is not None)
    return max(".,", key=marks.__getitem__) if marks["."] or marks[","] else None


def read_numbers(
    column: "pd.Series[str]", mark: str | None, forced: bool, unit: Unit | None
) -> tuple[Floats, Mask]:
    """The values, and which cells are neither a number nor a way to write "none".

    `mark` is the file's decimal mark, if known. A cell may end in the column's `unit`, or in a
    multiple of it.
    """
    if column.dtype.kind in "iuf":
        values = column.to_numpy(float)
        return np.where(np.isfinite(values), values, np.nan), np.zeros(len(values), dtype=bool)
    row, distinct = pd.factorize(column)
    texts = [str(text) for text in distinct.tolist()]
    numbers = np.full(len(texts) + 1, np.nan)  # the last is for empty cells
    wrong = np.zeros(len(numbers), dtype=bool)
    joined = "\0".join(texts)
    if texts and not any(other in joined for other in ".," if other != mark):
        pointed = pd.Series(joined.replace(",", ".").split("\0"), dtype=object)
        numbers[:-1] = pd.to_numeric(pointed, errors="coerce")
    rest = np.flatnonzero(np.isnan(numbers[:-1])).tolist()
    split = [split_suffix(plain(texts[place])) for place in rest]
    if not forced:  # a spreadsheet may have converted only some columns
        mark = voted_mark(digits for digits, _ in split) or mark
    for place, (digits, suffix) in zip(rest, split, strict=True):
        value = number(digits, mark or ".")
        if mark is None and value != number(digits, ","):
            raise InputError(
                f"{digits} can be read two ways; give --decimal point or --decimal comma"
            )
        factor = factor_to(unit, suffix) if suffix else 1.0
        if value is None or factor is None:
            wrong[place] = not is_blank(texts[place])
        else:
            numbers[place] = value * factor
    return np.where(np.isfinite(numbers), numbers, np.nan)[row], wrong[row]
