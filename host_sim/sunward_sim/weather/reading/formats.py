"""Recognise a file's format by its content, and read it.

pvlib's readers take lines and columns by position, in one encoding and with commas, so they fail
on a re-saved file. The formats that people open in a spreadsheet go through `table` instead.
"""

import re
from datetime import UTC

import numpy as np

from sunward_sim.config.typed import number
from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import columns, dates, networks, records, stamps
from sunward_sim.weather.reading.cells import SPACES, cells
from sunward_sim.weather.reading.facts import parse_place
from sunward_sim.weather.reading.files import Text
from sunward_sim.weather.reading.named import read_named
from sunward_sim.weather.reading.sheet import RAIN_HOURS, Column, Header, Place, Purpose, Sheet
from sunward_sim.weather.reading.table import Layout, read_table
from sunward_sim.weather.reading.zones import parse_zone
from sunward_sim.weather.report import Report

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


def read_sheet(text: Text, options: ReadOptions, purpose: Purpose, report: Report) -> Sheet:
    if text.is_json:
        text = records.as_table(text)
    sheet = _fixed(text, options, report) or read_named(text, options, purpose, report)
    sheet.header.format = sheet.header.format.replace("CSV", text.form)
    return sheet


def _fixed(text: Text, options: ReadOptions, report: Report) -> Sheet | None:
    """The formats whose columns are known by their places."""
    top = [(index, line) for index, line in enumerate(text.lines[:50]) if re.search(r"\w", line)]
    sheet = networks.read(text)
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
        return None
    if options.columns:
        raise InputError(f"{sheet.header.format} has fixed columns; leave out --column")
    told = columns.told_units(options)
    for quantity, column in sheet.columns.items():
        column.unit = told.get(quantity)
    return sheet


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
    header = Header("EPW", parse_place(latitude, longitude, altitude), parse_zone(zone), "end")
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
    north, east, altitude = parse_place(*match.groups())
    # Every station is in the United States, whichever sign the header has.
    header = Header("SURFRAD", Place(north, -abs(east), altitude), UTC, "end")
    flags = {f"{quantity} flag": index + 1 for quantity, index in _SURFRAD.items()}
    layout = _fixed_layout(SPACES, at + 1, _SURFRAD_TIME, _SURFRAD | flags)
    sheet = read_table(text, layout, header, options, report)
    for quantity in _SURFRAD:
        sheet.columns[quantity].values[sheet.columns.pop(f"{quantity} flag").values == 1] = np.nan
    return sheet


def _tmy2(text: Text, at: int, match: re.Match[str]) -> Sheet:
    zone, north, lat, lat_minutes, east, lon, lon_minutes, altitude = match.groups()
    place = parse_place(f"{lat} {lat_minutes} {north}", f"{lon} {lon_minutes} {east}", altitude)
    rows = []
    fields = [(0, 2), (2, 2), (4, 2), (6, 2), *(field[:2] for field in _TMY2.values())]
    for line, row in enumerate(text.whole(at + 1).split("\n"), at + 2):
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
    times = dates.Stamps()
    times.add(parsed)
    wall = times.wall_seconds(None, None)
    if np.isnan(wall).any():
        raise InputError(f"row {np.argmax(np.isnan(wall)) + 1} of its data has no valid time")
    return Sheet(header, wall, None, found)
