"""The steps from a sheet of an inverter's power or energy to a regular series of watts."""

from dataclasses import dataclass, replace

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.weather.calendar import DAY_S
from sunward_sim.weather.cleaning import totals
from sunward_sim.weather.cleaning.grid import Grid, joined
from sunward_sim.weather.cleaning.timeline import Timeline, timeline
from sunward_sim.weather.cleaning.timing import find_timing
from sunward_sim.weather.cleaning.values import clean, is_missing
from sunward_sim.weather.conditions import Floats
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import names, units
from sunward_sim.weather.reading.columns import listed
from sunward_sim.weather.reading.sheet import Column, Place, Plane, Sheet
from sunward_sim.weather.report import Report

# Shares of the rated power. The edge of a cloud can take an array well over its rating.
_MOST = 1.5
_LEAST_PEAK = 0.02
_DAWN = 0.06  # up to this, light is mostly diffuse, and so alike whichever way the array faces
_DARK = 0.005
_MIDNIGHT_SUN_DEG = 65
_LONGEST_SPREAD_S = 2 * 3600


@dataclass(eq=False)
class OutputLog:
    """Row i covers `step_s` seconds, with its sun at `times[i]`."""

    place: Place
    plane: Plane  # as far as the file tells
    step_s: int
    times: Floats
    power_w: Floats  # NaN where the log has no value
    temp_air: Floats | None
    log_kwh: float  # what the file's own rows add up to
    column: str
    notes: list[str]


def build_output(
    sheet: Sheet, place: Place, rated_w: float, options: ReadOptions, report: Report
) -> OutputLog:
    line = timeline(sheet, options, report)
    column = sheet.columns["power"]
    try:
        power_w, log_kwh, running = _watts(column, line, rated_w, report)
        _check_dark_hours(column.header, power_w / rated_w, line, place)
    except InputError as error:
        others = f". Its other columns are {listed(sheet.unused)}" if sheet.unused else ""
        raise InputError(
            f"{error}; or name another column with --column power=HEADER{others}"
        ) from None
    label = "end" if running else _label_by_clock(sheet.wall[line.rows], line.step_s)
    header = replace(sheet.header, label=sheet.header.label or label)
    dawn_light = {"poa_global": 1000 * np.minimum(power_w / rated_w, _DAWN)}
    timing = find_timing(line, dawn_light, place, header, options.time_label, report)
    grid = Grid(line, timing.shift_s)
    on_grid = grid.mean(power_w)
    short = grid.short_gaps(np.isnan(on_grid))
    on_grid[short] = joined(on_grid.copy())[short]
    temp_air = None
    # An inverter's bare "Temperature" is its own, and far above the air's.
    if (air := sheet.columns.get("temp_air")) and names.is_outdoors(air.header):
        air.values = air.values[line.rows]
        degrees = grid.mean(clean("temp_air", air, line.step_s, header.published, report))
        temp_air = joined(degrees) if np.isfinite(degrees).any() else None
    return OutputLog(
        place,
        header.plane,
        grid.step_s,
        grid.times(),
        on_grid,
        temp_air,
        log_kwh,
        column.header,
        report.notes,
    )


def _check_dark_hours(header: str, shares: Floats, line: Timeline, place: Place) -> None:
    """A house's load, under a name that is not known for one, never stops as an array does."""
    hour = (line.labels % DAY_S // 3600).astype(np.int64)
    running = np.bincount(hour, shares > _DARK, 24) > np.bincount(hour, minlength=24) / 2
    if running.all() and abs(place.latitude) < _MIDNIGHT_SUN_DEG:
        raise InputError(f"{header} goes on all night; export the panels' own output")


def _label_by_clock(wall: Floats, step_s: float) -> str | None:
    """Loggers start their intervals on the hour, so hourly rows at half past name their middles.

    That is surer than a log's dawn and dusk, which a hill or a misty morning moves as far.
    """
    return "middle" if np.mean(wall % step_s == step_s / 2) > 0.5 else None


def _watts(
    column: Column, line: Timeline, rated_w: float, report: Report
) -> tuple[Floats, float, bool]:
    """Each row's mean power, the log's energy, and whether it was a running total."""
    values = column.values[line.rows]
    energy = column.unit.per_row if column.unit else names.is_energy(column.header)
    running = energy and totals.is_energy(totals.awake(values))
    if not running:  # a counter passes through every number
        values = np.where(is_missing(values) & (np.abs(values) > rated_w), np.nan, values)
    if not (np.abs(values) > 0).any():
        raise InputError(f"{column.header} shows no output; export a time when the array ran")
    if np.nansum(values) < 0:
        report.note(f"{column.header} counts output as negative")
        values = -values
    seconds = np.full(len(values), line.step_s)
    if running:
        report.note(f"{column.header} is a running total: only its rises count")
        values, seconds = _spread(totals.rises(totals.awake(values)), line)
    elif not energy:  # a logger's step wavers
        after = np.diff(line.labels, append=np.inf)
        seconds = np.where(after < 1.5 * line.longest_step_s, after, line.step_s)
    watts = np.maximum(values * 3600 / seconds if energy else values, 0.0)
    watts *= _factor(column, watts, energy, rated_w, report)
    impossible = watts > _MOST * rated_w
    report.repair("impossible_values", impossible.sum(), "impossible values, masked", "power")
    watts[impossible] = np.nan
    log_kwh = float(np.nansum(watts * seconds)) / 3.6e6
    # What a counter gained over a long gap is in the total, but its hours are not known.
    watts[running & (seconds > _LONGEST_SPREAD_S)] = np.nan
    return watts, log_kwh, running


def _spread(rises: Floats, line: Timeline) -> tuple[Floats, Floats]:
    """Each row's amount and its seconds. A coarse counter's rise came since its last one."""
    known = np.flatnonzero(np.isfinite(rises))
    times, amounts = line.labels[known], rises[known]
    seconds = np.diff(times, prepend=times[0] - line.step_s)
    rose = np.flatnonzero(amounts > 0)
    since = np.diff(times[rose], prepend=-np.inf)
    # After a night, the first rise is taken to have lasted as long as the second.
    second = np.minimum(np.append(since[1:], 0.0), _LONGEST_SPREAD_S)
    took = np.maximum(np.where(since <= _LONGEST_SPREAD_S, since, second), seconds[rose])
    total = np.cumsum(amounts[rose])
    knots = np.column_stack((times[rose] - took, times[rose])).ravel()
    levels = np.column_stack((total - amounts[rose], total)).ravel()
    amounts = np.diff(np.interp(times, knots, levels), prepend=0.0)
    result = np.full((2, len(rises)), np.nan)
    result[:, known] = amounts, seconds
    return result[0], result[1]


def _factor(column: Column, values: Floats, energy: bool, rated_w: float, report: Report) -> float:
    """To watts. The rated power settles a unit that is not named, and checks one that is."""
    peak = float(np.quantile(values[values > 0], 0.98)) if (values > 0).any() else 0.0
    alike = [unit for unit in units.UNITS["power"] if unit.per_row == energy]
    for unit in [column.unit] if column.unit else alike:
        if _LEAST_PEAK < peak * unit.factor / rated_w < _MOST:
            if column.unit is None:
                report.note(
                    f"{column.header} names no unit and is taken as {unit.name}; if not, give "
                    "--unit power=UNIT"
                )
            return unit.factor
    unit = column.unit or alike[0]
    raise InputError(
        f"{column.header} peaks at about {peak * unit.factor:,.0f} W, which an array of "
        f"{rated_w:,g} W does not; give --rated-w in watts, or --unit power=UNIT with one of "
        f"{units.choices('power')}"
    )
