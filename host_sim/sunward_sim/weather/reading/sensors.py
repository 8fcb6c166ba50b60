"""Turn a table with one sensor's value in each row into a column for each sensor."""

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.weather.conditions import Floats
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import columns, names, parts, units, zones
from sunward_sim.weather.reading.columns import Candidate
from sunward_sim.weather.reading.files import MAX_ROWS
from sunward_sim.weather.reading.sheet import Column, Purpose, Sheet
from sunward_sim.weather.reading.table import SENSOR, VALUE
from sunward_sim.weather.report import Report

_STEPS_S = np.array([60, 120, 300, 600, 900, 1200, 1800, 3600])
_SUNLIT = (*units.IRRADIANCES, "power")
_SUNLIT_HOLD_S = 3600  # light is never steady for longer, so the logger was off
_HOLD_S = 2 * 86400

Readings = tuple[Floats, Floats]  # UTC seconds in order, and values


def widen(sheet: Sheet, options: ReadOptions, purpose: Purpose, report: Report) -> Sheet:
    places, values = sheet.columns[SENSOR].values, sheet.columns[VALUE].values
    numeric = np.unique(places[np.isfinite(values)]).astype(int).tolist()
    candidates = {place: Candidate(sheet.sensors[place], ["0"]) for place in numeric}
    given = {
        quantity: columns.index_of(quantity, name, sheet.sensors)
        for quantity, name in columns.given_columns(options).items()
        if quantity in units.UNITS
    }
    chosen = columns.choose(candidates, given, purpose, report)
    summed: list[int] = []
    if purpose == "output" and "power" in chosen.keys() - given.keys():
        chosen["power"], *summed = parts.whole_or_parts(chosen["power"], candidates, report)
    chosen |= {f"power {place}": place for place in summed}
    unused = [sheet.sensors[place] for place in numeric if place not in chosen.values()]
    order = _SUNLIT[::-1] if purpose == "output" else _SUNLIT
    main = next((quantity for quantity in order if quantity in chosen), None)
    if main is None:
        raise InputError(
            "each row holds one sensor's value, and no sensor's name says that it measures "
            f"sunlight or output; name it with --column {order[0]}=SENSOR. It has "
            f"{columns.listed(sheet.sensors)}"
        )
    readings: dict[str, Readings] = {}
    for quantity, place in chosen.items():
        rows = np.flatnonzero(places == place)
        own = None if sheet.offset is None else sheet.offset[rows]
        wall = sheet.wall[rows]
        times = wall - zones.row_offsets(wall, own, sheet.header.zone, options.timezone)[0]
        in_order = np.argsort(times, kind="stable")
        readings[quantity] = times[in_order], values[rows][in_order]
    times, step_s, changes_only = _common_times(readings[main])
    if changes_only:
        report.note(f"each sensor keeps its value until its next row, in steps of {step_s:g} s")
    found: dict[str, Column] = {}
    for name, place in chosen.items():
        quantity = "power" if place in summed else name
        candidate = Candidate(sheet.sensors[place], ["0"])
        unit, known = columns.unit_of(quantity, candidate, options), candidate.meaning()
        energy = unit.per_row if unit else quantity == "power" and names.is_energy(candidate.header)
        if quantity == "gust":
            series = _highest(readings[name], times, step_s)
        elif energy or quantity in ("rain", "snowfall"):
            series = _latest(readings[name], times, _HOLD_S if changes_only else step_s / 2)
        else:
            hold_s = _SUNLIT_HOLD_S if quantity in _SUNLIT else _HOLD_S
            series = _mean(readings[name], times, step_s, hold_s)
        column = Column(candidate.header, unit, series, bool(known and known.running))
        found[quantity] = parts.added([found[quantity], column]) if place in summed else column
    return Sheet(sheet.header, times, np.zeros(len(times)), found, unused, sheet.sensors)


def _common_times(readings: Readings) -> tuple[Floats, float, bool]:
    """Times for all sensors, their step, and whether rows are left out while nothing changes."""
    times, values = readings
    steps = np.diff(np.unique(times))
    if not len(steps):
        raise InputError("it has only one row; at least two are needed to tell the step")
    usual = float(np.median(steps))
    repeats = (np.diff(values) == 0).mean() > 0.05 and (steps == usual).mean() > 0.9
    if repeats or usual > 2 * _STEPS_S[-1]:
        return np.unique(times), usual, False
    step = float(_STEPS_S[np.argmin(np.abs(np.log(_STEPS_S / usual)))])
    if np.ptp(times) / step > min(MAX_ROWS, 1000 * len(times)):
        raise InputError("it is nearly all gaps; correct its dates, or split it")
    return np.arange(times[0] // step, times[-1] // step + 1) * step, step, True


def _latest(readings: Readings, times: Floats, hold_s: float) -> Floats:
    """The value at each time. Zero holds for ever, since it lasts all night."""
    at, values = readings
    last = np.maximum(np.searchsorted(at, times, side="right") - 1, 0)
    held = (np.abs(times - at[last]) <= hold_s) | (values[last] == 0)
    return np.where(held, values[last], np.nan)


def _mean(readings: Readings, times: Floats, step_s: float, hold_s: float) -> Floats:
    """The mean over the step from each time, with each value weighted by how long it stood."""
    edges = np.union1d(times, readings[0][(readings[0] > times[0]) & (readings[0] < times[-1])])
    values = _latest(readings, edges, hold_s)
    seconds = np.diff(edges, append=times[-1] + step_s) * np.isfinite(values)
    row = np.searchsorted(times, edges, side="right") - 1
    known = np.bincount(row, seconds)
    mean: Floats = np.bincount(row, np.nan_to_num(values) * seconds) / np.where(
        known, known, np.nan
    )
    return mean


def _highest(readings: Readings, times: Floats, step_s: float) -> Floats:
    at, values = readings
    top = _latest(readings, times, _HOLD_S)
    inside = (at >= times[0]) & (at < times[-1] + step_s)
    np.fmax.at(top, np.searchsorted(times, at[inside], side="right") - 1, values[inside])
    return top
