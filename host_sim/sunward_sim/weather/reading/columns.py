"""Find a table's header, and which column holds what."""

import re
from collections import Counter
from collections.abc import Iterable

from sunward.settings.schema import nearest
from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import names, stamps, units
from sunward_sim.weather.reading.cells import cells, sample, split_suffix
from sunward_sim.weather.reading.files import Text
from sunward_sim.weather.reading.heading import find_header, is_data
from sunward_sim.weather.reading.table import Layout
from sunward_sim.weather.report import Report

Rows = list[list[str]]


def find_layout(
    text: Text, options: ReadOptions, plane: bool, report: Report
) -> tuple[Layout, list[str]]:
    """The table, and the lines above its header. With `plane`, a bare irradiance is the plane's."""
    given = pairs("--column", options.columns, (*names.TIME_PARTS, *units.UNITS))
    separator, line, headed = find_header(text.lines, given.values())
    headers = cells(text.lines[line].lstrip("#"), separator) if headed else []
    first = line + headed
    below: Rows = []  # units and other notes between the header and the rows
    for row in (cells(later, separator) for later in text.lines[first : first + 8]):
        if is_data(row):
            break
        first, below = first + 1, [*below, row]
    rows = sample(text, first, separator)
    if not rows:
        raise InputError("it has a header but no rows")
    if not headed:
        headers = [f"column {index + 1}" for index in range(max(map(len, rows)))]
    chosen = {key: _index(key, name, headers) for key, name in given.items()}
    time = {part: index for part, index in chosen.items() if part in names.TIME_PARTS}
    values = {key: index for key, index in chosen.items() if key in units.UNITS}
    time = _time_columns(headers, rows, time, set(values.values()))
    taken = {*time.values(), *values.values()}
    values = _value_columns(headers, rows, taken, set(values), plane, report) | values
    layout = Layout(separator, first, headers, time, values)
    told = told_units(options)
    for quantity, index in values.items():
        under = [row[index] for row in below if index < len(row)]
        layout.units[quantity] = told.get(quantity) or _unit(
            quantity, headers[index], under, _column(rows, index)
        )
    hint = " ".join(row[i] for row in (headers, *below) for i in time.values() if i < len(row))
    order = re.search(r"\b([dmy])\1*[-/.]([dmy])\2*[-/.]([dmy])", hint.lower())
    layout.date_hint = "".join(order.groups()) if order else None
    return layout, text.lines[:line]


def pairs(option: str, texts: Iterable[str], keys: tuple[str, ...]) -> dict[str, str]:
    """Options of the form quantity=value."""
    result = {}
    for text in texts:
        key, _, value = (part.strip() for part in text.partition("="))
        key = {"wind": "wind_speed", "poa": "poa_global"}.get(key.lower(), key.lower())
        if key not in keys or not value:
            hint = f"did you mean {nearest(key, keys)}? " if value else ""
            raise InputError(
                f"{option} takes QUANTITY=VALUE, not {text!r}; {hint}"
                f"QUANTITY is one of {', '.join(keys)}"
            )
        result[key] = value
    return result


def told_units(options: ReadOptions) -> dict[str, units.Unit]:
    told = {}
    for quantity, text in pairs("--unit", options.units, tuple(units.UNITS)).items():
        unit = units.named(quantity, text)
        if unit is None:
            raise InputError(
                f"--unit {quantity} must be one of {units.choices(quantity)}, not {text!r}"
            )
        told[quantity] = unit
    return told


def _index(key: str, name: str, headers: list[str]) -> int:
    folded = [units.fold(header) for header in headers]
    bare = [re.sub(r" *[(\[].*", "", header) for header in folded]
    for known in (folded, bare):
        if units.fold(name) in known:
            return known.index(units.fold(name))
    if name.isdecimal() and 1 <= int(name[:9]) <= len(headers):
        return int(name) - 1
    raise InputError(f"--column {key}={name} names no column; it has {listed(headers)}")


def listed(headers: Iterable[str]) -> str:
    shown = [header[:40] for header in headers if header]
    return ", ".join(shown[:20]) + (", ..." if len(shown) > 20 else "")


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
            kinds.setdefault(seen[0][0] if seen else None, []).append(index)
            if seen and (part := names.time_part(header)):
                parts.setdefault(part, index)
    whole = kinds.get("stamp", [])
    if given.get("time") in whole or given.get("date") in whole:
        whole = list(given.values())
    if whole and (not given or whole[0] in given.values()):
        # Excel writes a date as its midnight, with the time of day in another column.
        midnights = (stamps.parse(_column(rows, whole[0]))[stamps.CLOCK] == 0).all()
        if midnights and "clock" in kinds:
            return {"date": whole[0], "time": kinds["clock"][0]}
        universal = [index for index in whole if re.search("utc|gmt", headers[index].lower())]
        return {"time": (universal or whole)[0]}
    for part, kind in (("date", "date"), ("time", "clock")):
        if kind in kinds and parts.get(part) not in kinds[kind]:
            parts[part] = kinds[kind][0]
    parts = {part: index for part, index in parts.items() if index not in given.values()} | given
    if parts.get("hour") in kinds.get("clock", []):
        parts["time"] = parts.pop("hour")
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


def _value_columns(
    headers: list[str], rows: Rows, taken: set[int], given: set[str], plane: bool, report: Report
) -> dict[str, int]:
    candidates: dict[str, list[tuple[bool, int, int]]] = {}
    for index, header in enumerate(headers):
        if index not in taken and (found := names.meaning(header)):
            quantity, rank = found.quantity, found.rank
            if quantity == names.SENSOR:
                quantity, rank = "poa_global" if plane else "ghi", rank + 4
            seen = _column(rows, index)
            words = sum(not re.search(r"\d", cell) for cell in seen)
            # A weak name over words is something else, such as "Wind" over NNW.
            if quantity not in given and not (found.rank and words > len(seen) / 2):
                candidates.setdefault(quantity, []).append((not seen, rank, index))
    chosen = {}
    for quantity, columns in candidates.items():
        best, *others = sorted(columns)
        chosen[quantity] = best[2]
        rivals = [headers[other[2]] for other in others if other[:2] == best[:2]]
        if rivals:
            report.note(
                f"{quantity} is read from {headers[best[2]]}, not {listed(rivals)}; "
                f"--column {quantity}=HEADER chooses"
            )
        elif best[1] >= 4 and not plane:
            report.note(f"{headers[best[2]]} is taken to be measured on a level surface")
    return chosen


def _unit(quantity: str, header: str, under: list[str], seen: list[str]) -> units.Unit | None:
    """From the header, a row of units under it, or the cells themselves."""
    found = names.meaning(header)
    _, unit, strange = names.split_header(quantity, header)
    suffixes = Counter(split_suffix(cell)[1] for cell in seen).most_common(1)
    stated = [text for text in (*under[:1], suffixes[0][0] if suffixes else "") if text.strip("-")]
    for text in (*stated, *under[1:]):
        unit = unit or units.named(quantity, text)
    if found and found.quantity == quantity:
        unit = unit if found.rank != 1 or quantity != "rain" else found.unit
    if strange == "0.1" or (unit is None and (strange or stated)):
        raise InputError(
            f"the unit of {header} is not known{f' ({stated[0]})' if stated else ''}; give "
            f"--unit {quantity}=UNIT, with one of {units.choices(quantity)}"
        )
    return unit
