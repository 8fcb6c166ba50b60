"""Find where a table's header, times and values are."""

import re
from collections import Counter
from dataclasses import dataclass

from sunward_sim.config.typed import number
from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import columns, facts, names, stamps
from sunward_sim.weather.reading.cells import cells, sample
from sunward_sim.weather.reading.columns import Candidate, listed
from sunward_sim.weather.reading.files import Text
from sunward_sim.weather.reading.heading import find_header, is_data, sensor_columns, whole_header
from sunward_sim.weather.reading.table import Layout

Rows = list[list[str]]
_SERIAL = re.compile(r"\d{5}[.,]\d*[1-9]\d*")  # a spreadsheet's day, with a time of day
_LAST_HOUR = 24
_CLOCK_NUMBER = re.compile(r"\d{4}|\d\d?\.\d\d")  # 0005 and 0.05 are five past midnight
_NOTE_ROWS = 8  # of units and other notes, between the header and the rows


@dataclass
class Table:
    layout: Layout  # with its times, but no values yet
    above: list[str]  # the lines over the header
    candidates: dict[int, Candidate]  # the columns that are not its time
    intervals: bool  # each time is written as a start and an end


def find_table(text: Text, options: ReadOptions) -> Table:
    given = columns.given_columns(options)
    separator, line, headed = find_header(text.lines, given.values())
    top = [cells(row.lstrip("#"), separator) for row in text.lines[: line + _NOTE_ROWS + 2]]
    headers, last = whole_header(top, line) if headed else ([], line - 1)
    first = last + 1
    below: Rows = []
    for row in top[first : first + _NOTE_ROWS]:
        if is_data(row):
            break
        first, below = first + 1, [*below, row]
    rows = sample(text, first, separator)
    if not rows:
        raise InputError("it has a header but no rows")
    headers += [""] * (max(map(len, below), default=0) - len(headers))  # named in a lower row only
    if not headed:
        headers = [f"column {index + 1}" for index in range(max(map(len, rows)))]
    sensors = sensor_columns(headers)
    chosen = {
        key: columns.index_of(key, name, headers)
        for key, name in given.items()
        if key in names.TIME_PARTS or not sensors  # the rest are then names of sensors
    }
    time = {part: index for part, index in chosen.items() if part in names.TIME_PARTS}
    time = _time_columns(headers, rows, time, {*chosen.values(), *sensors} - {*time.values()})
    layout = Layout(separator, first, headers, time, {}, sensors=sensors)
    hint = " ".join(row[i] for row in (headers, *below) for i in time.values() if i < len(row))
    legend = facts.descriptions(headers, text.lines[:line])
    hint += " ".join(legend.get(headers[index], "") for index in time.values())
    order = re.search(r"\b([dmy])\1*[-/.]([dmy])\2*[-/.]([dmy])", hint.lower())
    layout.date_hint = "".join(order.groups()) if order else None
    candidates = {
        index: Candidate(
            header,
            _column(rows, index),
            [row[index] for row in below if index < len(row)],
            legend.get(header, ""),
        )
        for index, header in enumerate(headers)
        if index not in time.values()
    }
    clock = time.get("time")
    intervals = clock is not None and stamps.are_intervals(_column(rows[:30], clock))
    return Table(layout, text.lines[:line], candidates, intervals)


def _column(rows: Rows, index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row) and row[index]]


def _time_columns(
    headers: list[str], rows: Rows, given: dict[str, int], taken: set[int]
) -> dict[str, int]:
    """By what the cells look like where that tells, else by name."""
    kinds: dict[str | None, list[int]] = {}
    parts: dict[str, int] = {}
    for index, header in enumerate(headers):
        if index not in taken:
            seen = Counter(map(stamps.kind_of, _column(rows[:30], index))).most_common(1)
            kind, part = seen[0][0] if seen else None, names.time_part(header)
            if part in ("date", "time") and any(map(_SERIAL.fullmatch, _column(rows[:30], index))):
                kind = "stamp"
            kinds.setdefault(kind, []).append(index)
            if seen and part:
                parts.setdefault(part, index)
    whole = kinds.get("stamp", [])
    if given.get("time") in whole or given.get("date") in whole:
        whole = list(given.values())
    if whole and (not given or whole[0] in given.values()):
        # Excel writes a date as its midnight, with the time of day in another column.
        midnights = (stamps.parse(_column(rows, whole[0]))[stamps.CLOCK] == 0).all()
        if midnights and "clock" in kinds:
            named = [index for index in kinds["clock"] if names.time_part(headers[index])]
            return {"date": whole[0], "time": (named or kinds["clock"])[0]}
        universal = [index for index in whole if re.search("utc|gmt", headers[index].lower())]
        return {"time": (universal or whole)[0]}
    for part, kind in (("date", "date"), ("time", "clock")):
        if kind in kinds and parts.get(part) not in kinds[kind]:
            parts[part] = kinds[kind][0]
    parts = {part: index for part, index in parts.items() if index not in given.values()} | given
    if parts.get("hour") in kinds.get("clock", []):
        parts["time"] = parts.pop("hour")
    parts = _hour_or_clock(parts, rows)
    days = (("date",), ("year", "month", "day"), ("year", "day_of_year"), ("month", "day"))
    for day in days:
        for clock in (("hour", "minute", "second"), ("time",)):
            if {*day, clock[0]} <= set(parts) and (clock[0] == "hour" or day != days[-1]):
                found = {part: parts[part] for part in (*day, *clock) if part in parts}
                if len(set(found.values())) == len(found):
                    return found
    if "time" in parts or "date" in parts:
        return {"time": parts.get("time", parts.get("date", 0))}
    raise InputError(
        f"no column holds the time; name it with --column time=HEADER. It has {listed(headers)}"
    )


def _hour_or_clock(parts: dict[str, int], rows: Rows) -> dict[str, int]:
    """Whole numbers beside a date are hours if all are small, and otherwise times such as 1330."""
    clocks = parts.keys() & {"hour", "time"}
    if len(clocks) != 1 or not parts.keys() & {"date", "day", "day_of_year"}:
        return parts
    name = clocks.pop()
    written = _column(rows, parts[name])
    numbers = sorted(value for cell in written if (value := number(cell)) is not None)
    if len(numbers) <= len(written) / 2:
        return parts
    top = numbers[(len(numbers) - 1) * 9 // 10]  # not the highest, which may be in a row of totals
    if name == "time" and 1 < top <= _LAST_HOUR and not _CLOCK_NUMBER.fullmatch(written[0]):
        return {"hour" if part == name else part: index for part, index in parts.items()}
    if name == "hour" and top >= 100 and "minute" not in parts:
        return {"time" if part == name else part: index for part, index in parts.items()}
    return parts
