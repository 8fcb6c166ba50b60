"""Recognise a file's format by its content, and read it.

pvlib's readers take lines and columns by position, in one encoding and with commas, so they fail
on a re-saved file. Every delimited format goes through `table` instead.
"""

import json
import re
from datetime import UTC, tzinfo
from typing import Any

import numpy as np

from sunward_sim.config.typed import coordinate, number
from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import columns, names, stamps, units
from sunward_sim.weather.reading.cells import SPACES, cells
from sunward_sim.weather.reading.files import Text
from sunward_sim.weather.reading.heading import stated_facts
from sunward_sim.weather.reading.sheet import Column, Header, Place, Sheet
from sunward_sim.weather.reading.table import Layout, read_table
from sunward_sim.weather.reading.zones import parse_zone, zone_in
from sunward_sim.weather.report import Report

MAX_WHOLE_BYTES = 100_000_000  # JSON and TMY2 are held in memory as text
RAIN_HOURS = "rain_hours"  # the column that tells how long a row's rain took to fall

_EPW_TIME = {"year": 0, "month": 1, "day": 2, "hour": 3}
_EPW = {"temp_air": 6, "ghi": 13, "dni": 14, "dhi": 15, "wind_speed": 21, "snow_depth": 30}
_EPW |= {"rain": 33, RAIN_HOURS: 34}
_SURFRAD_TIME = {"year": 0, "month": 2, "day": 3, "hour": 4, "minute": 5}
_SURFRAD = {"ghi": 8, "dni": 12, "dhi": 14, "temp_air": 38, "wind_speed": 42}
_TMY2_HEADER = re.compile(
    r" *\d{5} .* (-?\d+) +([NS]) *(\d+) +(\d+) +([EW]) *(\d+) +(\d+) +(-?\d+) *", re.IGNORECASE
)
# First character, width, and the divisor to the usual unit.
_TMY2 = {"ghi": (16, 4, 1), "dni": (22, 4, 1), "dhi": (28, 4, 1), "temp_air": (66, 4, 10)}
_TMY2 |= {"wind_speed": (94, 3, 10), "snow_depth": (132, 3, 1)}
_PVGIS_PARTS = ("gd(i)", "gr(i)")


def read_sheet(text: Text, options: ReadOptions, plane: bool, report: Report) -> Sheet:
    top = [(index, line) for index, line in enumerate(text.lines[:50]) if re.search(r"\w", line)]
    sheet = _pvgis_json(text) if text.is_json else None
    for index, line in top:
        if sheet:
            break
        if match := re.match(r'\W*?location"? *([,;\t])', line, re.IGNORECASE):
            sheet = _epw(text, index, match[1], options, report)
        elif match := _TMY2_HEADER.fullmatch(line):
            sheet = _tmy2(text, index, match)
        elif match := re.fullmatch(r" *(\S+) +(\S+) +(\S+) +m +version +\d+ *", line.lower()):
            sheet = _surfrad(text, index, match, options, report)
    if sheet is None:
        return _named_columns(text, options, plane, report)
    if options.columns:
        raise InputError(f"{sheet.header.format} has fixed columns; leave out --column")
    told = columns.told_units(options)
    for quantity, column in sheet.columns.items():
        column.unit = told.get(quantity)
    return sheet


def _place(latitude: str, longitude: str, altitude: str = "") -> Place:
    north, east = (
        value if (value := coordinate(text, axis)) is not None else number(text)
        for text, axis in ((latitude, "latitude"), (longitude, "longitude"))
    )
    if north is None or east is None or abs(north) > 90 or not -180 <= east <= 360:
        raise InputError(
            f"its header puts it at latitude {latitude!r}, longitude {longitude!r}; these must "
            "be from -90 to 90 and from -180 to 180"
        )
    height = number(altitude.removesuffix("m"), ".")
    known = height is not None and -500 <= height <= 7000
    return Place(north, east - 360 if east > 180 else east, height if known else None)


def _fixed_layout(
    separator: str, first: int, time: dict[str, int], values: dict[str, int]
) -> Layout:
    headers = [""] * (max(values.values()) + 1)
    for name, index in (time | values).items():
        headers[index] = name
    return Layout(separator, first, headers, time, values, ragged=True)


def _epw(text: Text, at: int, separator: str, options: ReadOptions, report: Report) -> Sheet | None:
    rows = [cells(line, separator) for line in text.lines[at : at + 100]]
    data = [n for n, row in enumerate(rows) if len(row) > 21 and number(row[0], ".") is not None]
    words = " ".join(text.lines[at : at + (data[0] if data else 100)]).lower()
    if len(rows[0]) < 10 or not (data or "data periods" in words):
        return None  # a logger's "Location,Roof"
    if not data:
        raise InputError("it has a header but no rows")
    if len(rows[data[0]]) > 36:
        raise InputError(f"line {at + data[0] + 1} has more than the 35 cells of an EPW row")
    # From the end, because a place's name may hold a comma.
    latitude, longitude, zone, altitude = rows[0][-4:] if len(rows[0]) > 10 else rows[0][6:]
    header = Header("EPW", _place(latitude, longitude, altitude), parse_zone(zone), "end")
    header.typical = True
    stated = re.search(r"irradiance time offset \(h\): *(-?[\d.]+(?:,\d+)?)", words)
    if stated or "ecmwf/era" in words:
        # PVGIS writes UTC under a header that names the local zone.
        local = header.zone.utcoffset(None) if header.zone else None
        header.other_zone_s = local.total_seconds() if local else 0.0
        header.format, header.zone, header.label = "PVGIS EPW", UTC, "middle"
        header.sun_after_s = 3600 * ((number(stated[1], ".") or 0.0) if stated else -1.0)
    layout = _fixed_layout(separator, at + data[0], _EPW_TIME, _EPW)
    sheet = read_table(text, layout, header, options, report)
    # The minute field of an hourly file is 0, 30 or 60 at whim, so shorter rows are counted.
    _, counts = np.unique(sheet.wall, return_counts=True)
    periods = next((row for row in rows if row and row[0].lower() == "data periods"), [])
    each = int(number(periods[2]) or 1) if len(periods) > 2 else 1
    if 1 < each <= 60 and np.median(counts) > 1:
        starts = np.flatnonzero(np.append(True, np.diff(sheet.wall) != 0))
        lengths = np.diff(np.append(starts, len(sheet.wall)))
        place = np.arange(len(sheet.wall)) - np.repeat(starts, lengths)
        sheet.wall += (place + 1) * 3600 / each - 3600
    return sheet


def _surfrad(
    text: Text, at: int, match: re.Match[str], options: ReadOptions, report: Report
) -> Sheet:
    north, east, altitude = _place(*match.groups())
    # Every station is in the United States, whichever sign the header has.
    header = Header("SURFRAD", Place(north, -abs(east), altitude), UTC, "end")
    flags = {f"{quantity} flag": index + 1 for quantity, index in _SURFRAD.items()}
    layout = _fixed_layout(SPACES, at + 1, _SURFRAD_TIME, _SURFRAD | flags)
    sheet = read_table(text, layout, header, options, report)
    for quantity in _SURFRAD:
        sheet.columns[quantity].values[sheet.columns.pop(f"{quantity} flag").values == 1] = np.nan
    return sheet


def _whole(text: Text, skip: int = 0) -> str:
    if text.size > MAX_WHOLE_BYTES:
        raise InputError(f"it is over the limit of {MAX_WHOLE_BYTES // 10**6} MB for its format")
    return "".join(text.blocks(skip))


def _tmy2(text: Text, at: int, match: re.Match[str]) -> Sheet:
    zone, north, lat, lat_minutes, east, lon, lon_minutes, altitude = match.groups()
    place = _place(f"{lat} {lat_minutes} {north}", f"{lon} {lon_minutes} {east}", altitude)
    rows = []
    fields = [(0, 2), (2, 2), (4, 2), (6, 2), *(field[:2] for field in _TMY2.values())]
    for line, row in enumerate(_whole(text, at + 1).split("\n"), at + 2):
        if row := row.strip():
            try:
                rows.append([int(row[start : start + width]) for start, width in fields])
            except ValueError:
                raise InputError(f"line {line} is not a TMY2 row") from None
    if not rows:
        raise InputError("it has a header but no rows")
    year, month, day, hour, *values = np.array(rows, dtype=float).T
    found = {
        quantity: Column(quantity, None, np.where(raw == 10**width - 1, np.nan, raw / divisor))
        for (quantity, (_, width, divisor)), raw in zip(_TMY2.items(), values, strict=True)
    }
    parsed = stamps.from_parts(stamps.full_year(year), month, day, hour * 3600)
    header = Header("TMY2", place, parse_zone(zone), "end", typical=True)
    return _dated(header, parsed, found)


def _pvgis_json(text: Text) -> Sheet:
    try:
        document: Any = json.loads(_whole(text))
        location, outputs = document["inputs"]["location"], document["outputs"]
        rows = outputs.get("tmy_hourly") or outputs["hourly"]
        place = _place(*(str(location.get(key)) for key in ("latitude", "longitude", "elevation")))
        after = 3600 * float(location.get("irradiance_time_offset") or 0)
        time = next(key for key in rows[0] if names.time_part(key) == "time" and key != "t")
        parsed = stamps.parse([str(row.get(time)) for row in rows])
        found = {}
        for key in dict.fromkeys(key for row in rows[:100] for key in row):
            quantity = known.quantity if (known := names.meaning(key)) else key.lower()
            if quantity in (*units.UNITS, *_PVGIS_PARTS):
                values = np.array([row.get(key) for row in rows], dtype=float)
                found[quantity] = Column(key, None, np.where(np.isinf(values), np.nan, values))
        fixed = document["inputs"].get("mounting_system", {}).get("fixed", {})
        _pvgis_plane(found, str(fixed.get("slope", {}).get("value")))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno} is not valid JSON: {error.msg}") from None
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, StopIteration, RecursionError):
        raise InputError("it is JSON, but not PVGIS's hourly rows; save it as CSV") from None
    header = Header("PVGIS JSON", place, UTC, "middle", after, typical="tmy_hourly" in outputs)
    return _dated(header, parsed, found)


def _dated(header: Header, parsed: Any, found: dict[str, Column]) -> Sheet:
    wall = stamps.wall_seconds(parsed, None, None)
    if np.isnan(wall).any():
        raise InputError(f"row {np.argmax(np.isnan(wall)) + 1} of its data has no valid time")
    return Sheet(header, wall, None, found)


def _named_columns(text: Text, options: ReadOptions, plane: bool, report: Report) -> Sheet:
    """TMY3, PVGIS, NSRDB, SAM and loggers: one kind of table, under different headers."""
    layout, above = columns.find_layout(text, options, plane, report)
    rows = [row for line in above if (row := cells(line.lstrip("# "), layout.separator))]
    facts = stated_facts(rows, above)
    place = None
    if "latitude" in facts and "longitude" in facts:
        try:
            place = _place(facts["latitude"], facts["longitude"], facts.get("altitude", ""))
        except InputError as error:
            if "hour" in layout.time:
                raise
            report.note(f"{error}, so the site comes from the settings")  # a title is free text
    times = " ".join(layout.names[index] for index in layout.time.values())
    zone = zone_in(times) or _stated_zone(facts.get("zone", ""))
    known = [units.fold(name) for name in layout.names]
    station = next((row for row in rows if len(row) >= 7 and number(row[0]) is not None), None)
    if station and any(name.startswith(("ghi source", "etr")) for name in known):
        header = Header("TMY3", _place(*station[4:7]), parse_zone(station[3]), "end", typical=True)
        if hours := [n for n, name in enumerate(known) if name.startswith("lprecip quantity")]:
            layout.values[RAIN_HOURS] = hours[0]
    elif place and {"g(h)", "g(i)", "gb(i)"} & set(known):
        after = 3600 * (number(facts.get("sun", "0"), ".") or 0.0)
        header = Header("PVGIS CSV", place, UTC, "middle", after, typical="g(h)" in known)
    elif place and zone and "hour" in layout.time:
        source = facts.get("source", "").lower()
        label = "middle" if "minute" in layout.time else "start"
        name = "NSRDB" if source == "nsrdb" else "SAM CSV"
        header = Header(name, place, zone, label, typical="tmy" in source)
    else:
        side = re.search(r"(?<![a-z])(start|end)", times.lower())
        header = Header("CSV", place, zone, side[1] if side else None, published=False)
    if header.format != "PVGIS CSV":
        return read_table(text, layout, header, options, report)
    layout.values |= {part: known.index(part) for part in _PVGIS_PARTS if part in known}
    sheet = read_table(text, layout, header, options, report)
    _pvgis_plane(sheet.columns, facts.get("slope", ""))
    return sheet


def _pvgis_plane(found: dict[str, Column], slope: str) -> None:
    """PVGIS's hourly series is for a plane, whole or in three parts. A level one is weather."""
    diffuse, ground = (found.pop(part, None) for part in _PVGIS_PARTS)
    if plane := found.get("poa_global"):
        plane.values = plane.values + sum(part.values for part in (diffuse, ground) if part)
        if re.match(r"0(?:\.0*)?(?: |$)", slope):
            found["ghi"] = Column(plane.header, None, plane.values)
            found.update({"dhi": diffuse} if diffuse else {})


def _stated_zone(text: str) -> tzinfo | None:
    return parse_zone(text) or zone_in(text)
