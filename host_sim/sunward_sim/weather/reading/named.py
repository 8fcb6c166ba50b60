"""Read a table whose columns have names: a logger's, an inverter's or a data service's."""

import re
from datetime import UTC, datetime, timedelta

import numpy as np

from sunward_sim.config.typed import number
from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import columns, facts, parts, sensors, units
from sunward_sim.weather.reading.cells import cells
from sunward_sim.weather.reading.files import Text
from sunward_sim.weather.reading.layout import Table, find_table
from sunward_sim.weather.reading.sheet import (
    RAIN_HOURS,
    Column,
    Header,
    Place,
    Plane,
    Purpose,
    Sheet,
)
from sunward_sim.weather.reading.table import VALUE, read_table
from sunward_sim.weather.reading.zones import parse_zone, zone_in
from sunward_sim.weather.report import Report

_PVGIS_PARTS = ("gd(i)", "gr(i)")
_PART = "power, column "  # and its number: the name under which a further part is read
_WINTER = datetime(2027, 1, 1)
_FAR_FROM_ZONE_DEG = 60  # no place keeps the time of a meridian so far away
_NO_DATA = re.compile(r"no ?data(?: value)?\W{0,3}?(-?\d[\d.]*)", re.IGNORECASE)


def read_named(text: Text, options: ReadOptions, purpose: Purpose, report: Report) -> Sheet:
    table = find_table(text, options)
    layout = table.layout
    rows = [row for line in table.above if (row := cells(line.lstrip("# "), layout.separator))]
    stated = _constant_facts(table) | facts.stated_facts(rows, table.above)
    header = _header(table, rows, stated, report)
    header.place = _east_positive(header, options, report)
    if header.format == "SolarAnywhere":
        layout.date_hint = layout.date_hint or "mdy"
    if header.format == "PVWatts" and header.place and not (header.zone or options.timezone):
        header.zone = facts.nautical_zone(header.place)
        report.note(f"it names no zone, and is taken to be in {header.zone}, by its longitude")
    if layout.sensors:
        layout.values[VALUE] = layout.sensors[1]
        sheet = read_table(text, layout, header, options, report)
        return sensors.widen(sheet, options, purpose, report)
    _choose_columns(table, header, stated, options, purpose, report)
    sheet = read_table(text, layout, header, options, report)
    for quantity, index in layout.values.items():
        column, candidate = sheet.columns[quantity], table.candidates[index]
        column.running = bool((known := candidate.meaning()) and known.running)
        if code := _NO_DATA.search(candidate.description):
            column.values = np.where(column.values == number(code[1]), np.nan, column.values)
    if more := [sheet.columns.pop(name) for name in layout.values if name.startswith(_PART)]:
        sheet.columns["power"] = parts.added([sheet.columns["power"], *more])
    if header.format == "PVGIS CSV":
        _join_pvgis_plane(sheet)
    if "offset_s" in stated and len(np.unique(np.diff(sheet.wall))) > 1:
        # Rows that skip or repeat an hour do follow the named zone's daylight saving.
        changes = np.isin(np.diff(sheet.wall) - np.median(np.diff(sheet.wall)), (-3600, 3600))
        if changes.any():
            header.zone = parse_zone(stated.get("zone", "")) or header.zone
    return sheet


def _choose_columns(
    table: Table,
    header: Header,
    stated: dict[str, str],
    options: ReadOptions,
    purpose: Purpose,
    report: Report,
) -> None:
    """Fill in the layout's values and units, and the header's plane."""
    layout, candidates = table.layout, table.candidates
    given = {
        quantity: columns.index_of(quantity, name, layout.names)
        for quantity, name in columns.given_columns(options).items()
        if quantity in units.UNITS
    }
    pvgis = header.format == "PVGIS CSV"
    plane = facts.stated_plane(stated, "", from_south=pvgis)
    if purpose == "weather" and (plane.tilt_deg or plane.tracks):
        purpose = "plane"  # under a stated slope, a bare irradiance is not a level one
    layout.values = columns.choose(candidates, given, purpose, report)
    if purpose == "output" and "power" in layout.values:
        layout.values = {q: i for q, i in layout.values.items() if q in ("power", "temp_air")}
    elif "power" in layout.values and set(layout.values) & set(units.IRRADIANCES):
        del layout.values["power"]
    more: list[int] = []
    if purpose == "output" and "power" in layout.values.keys() - given.keys():
        layout.values["power"], *more = parts.whole_or_parts(
            layout.values["power"], candidates, report
        )
    for quantity, index in layout.values.items():
        layout.units[quantity] = columns.unit_of(quantity, candidates[index], options)
    for index in more:
        name = f"{_PART}{index + 1}"
        layout.values[name], layout.units[name] = index, layout.units["power"]
    if "poa_global" in layout.values:
        logged = candidates[layout.values["poa_global"]]
        plane = facts.stated_plane(stated, f"{logged.header} {logged.description}", pvgis)
    # PVGIS writes a dash for an angle that a tracker changes.
    moving = pvgis and "azimuth" in stated and plane.azimuth_deg is None
    header.plane = Plane(tracks=True) if plane.tracks or moving else plane
    known = [units.fold(name) for name in layout.names]
    if pvgis and "poa_global" in layout.values:
        layout.values |= {part: known.index(part) for part in _PVGIS_PARTS if part in known}
    if hours := [n for n, name in enumerate(known) if name.startswith("lprecip quantity")]:
        layout.values[RAIN_HOURS] = hours[0]


def _constant_facts(table: Table) -> dict[str, str]:
    """A place that every row repeats."""
    found = {
        key: candidate.cells[0]
        for candidate in table.candidates.values()
        if (key := facts.key_of(candidate.header)) in ("latitude", "longitude", "altitude")
        and len(set(candidate.cells)) == 1
    }
    return found if {"latitude", "longitude"} <= set(found) else {}


def _header(table: Table, rows: list[list[str]], stated: dict[str, str], report: Report) -> Header:
    """The publisher, where the lines above the table or its headers tell, and its rules."""
    layout, place = table.layout, _stated_place(stated, "hour" in table.layout.time, report)
    times = " ".join(layout.names[index] for index in layout.time.values())
    known = {units.fold(name) for name in layout.names}
    zone = zone_in(times) or facts.stated_zone(stated, table.above, place)
    side = re.search(r"(?<![a-z])(start|end)", times.lower())
    label = "start" if table.intervals else side[1] if side else facts.stated_label(table.above)
    if station := next(filter(_is_station, rows), None):
        place, zone = facts.parse_place(*station[4:7]), zone_in(times) or parse_zone(station[3])
        name = "SolarAnywhere" if "observationtime" in times.lower() else "TMY3"
        return Header(name, place, zone, label or "end", typical=True)
    if place and {"g(h)", "g(i)", "gb(i)"} & known:
        after = 3600 * (number(stated.get("sun", "0"), ".") or 0.0)
        return Header("PVGIS CSV", place, UTC, "middle", after, typical="g(h)" in known)
    if place and (offset_s := number(stated.get("offset_s", ""))) is not None:
        # It keeps one offset all year, whichever zone it names. Light is the last hour's mean.
        label = "middle" if any("_instant" in name for name in known) else "end"
        zone = parse_zone(f"{offset_s / 3600:.2f}")
        return Header("Open-Meteo CSV", place, zone, label, published=False)
    if any(name.startswith(("allsky", "clrsky")) for name in known):
        return Header("NASA POWER CSV", place, zone, "start")
    if place and "beam irradiance" in " ".join(known) and "hour" in layout.time:
        return Header("PVWatts", place, zone, "start", typical=True)
    if place and zone and "hour" in layout.time and "source" in stated:
        source = stated["source"].lower()
        label = "middle" if "minute" in layout.time else "start"
        name = "NSRDB" if source == "nsrdb" else "SAM CSV"
        return Header(name, place, zone, label, typical="tmy" in source)
    if "messdatum" in units.bare(times):
        return Header("DWD", place, zone or UTC, label, published=False)
    return Header("CSV", place, zone, label, published=False)


def _stated_place(stated: dict[str, str], strict: bool, report: Report) -> Place | None:
    if "latitude" not in stated or "longitude" not in stated:
        return None
    try:
        return facts.parse_place(
            stated["latitude"], stated["longitude"], stated.get("altitude", "")
        )
    except InputError as error:
        if strict:
            raise
        report.note(f"{error}, so the site comes from the settings")  # a title is free text
        return None


def _is_station(row: list[str]) -> bool:
    """TMY3's first line: a number, a name, a state, a zone, a latitude, a longitude, a height."""
    numbers = [number(cell) is not None for cell in row[:7]]
    return numbers[3:] == [True] * 4 and not numbers[1] and parse_zone(row[3]) is not None


def _east_positive(header: Header, options: ReadOptions, report: Report) -> Place | None:
    """The place, with its longitude turned round if only that agrees with its zone."""
    zone = parse_zone(options.timezone) if options.timezone else header.zone
    place = header.place
    if place is None or zone is None:
        return place
    meridian = (zone.utcoffset(_WINTER) or timedelta()).total_seconds() / 240
    apart = abs((place.longitude - meridian + 180) % 360 - 180)
    if apart > _FAR_FROM_ZONE_DEG and abs(place.longitude + meridian) < _FAR_FROM_ZONE_DEG / 2:
        report.note(f"its longitude {place.longitude:g} counts west as positive, as its zone shows")
        return place._replace(longitude=-place.longitude)
    return place


def _join_pvgis_plane(sheet: Sheet) -> None:
    """PVGIS's hourly series is for a plane, whole or in three parts. A level one is weather."""
    found = sheet.columns
    diffuse, ground = (found.pop(part, None) for part in _PVGIS_PARTS)
    if plane := found.get("poa_global"):
        plane.values = plane.values + sum(part.values for part in (diffuse, ground) if part)
        if sheet.header.plane.tilt_deg == 0:
            found["ghi"] = Column(plane.header, None, plane.values)
            found.update({"dhi": diffuse} if diffuse else {})
