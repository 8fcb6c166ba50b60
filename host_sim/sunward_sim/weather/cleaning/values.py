"""Convert a column to its usual unit, and mask what is no measurement."""

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.weather.cleaning import totals
from sunward_sim.weather.conditions import Floats, Mask
from sunward_sim.weather.reading import units
from sunward_sim.weather.reading.sheet import Column
from sunward_sim.weather.report import Report

# In the usual units. A pyranometer reads a little below zero at night.
_POSSIBLE = {
    "ghi": (-50, 2000),
    "dni": (-50, 1420),
    "dhi": (-50, 1200),
    "bhi": (-50, 1420),
    "poa_global": (-50, 2000),
    "temp_air": (-90, 60),
    "wind_speed": (0, 75),
    "gust": (0, 98),
    "rain": (0, 900),
    "snowfall": (0, 900),
    "snow_depth": (0, 900),
}
_HIGH_CODES = (9999, 9999.9, 99999, 999999, 6999, 7999, 32767, 65535, 3276.7, 6553.5)
_LOW_CODES = (-99, -99.9, -999, -999.9, -9900, -9999, -9999.9, -99999, -6999, -7999, -32768)
_SUSPECT = (99, 99.9, 99.99, 999, 999.9)
_TRACE = -1  # some services' code for too little rain to measure
_OTHER_UNITS = {
    "wind_speed": "km/h, mph or knots",
    "gust": "km/h, mph or knots",
    "temp_air": "F",
    "rain": "in",
}


def clean(quantity: str, column: Column, step_s: float, published: bool, report: Report) -> Floats:
    """In the usual unit (a rate where the file has an amount a row), with NaN for no value."""
    unit = column.unit or units.UNITS[quantity][0]
    raw = column.values
    missing = is_missing(raw)
    # A publisher's codes for light lie above any measurement, and 999 W/m2 is one.
    if not (published and quantity in units.IRRADIANCES):
        for code in _SUSPECT:
            missing |= _used_as_code(raw, code, code < 100 and quantity in units.IRRADIANCES)
    values = np.where(missing, np.nan, raw)
    if quantity == "rain":
        values[raw == _TRACE] = 0.0
    if quantity == "rain" and unit.per_row and published:
        values = _without_tenths(values, report)
    elif unit.per_row and not published and quantity != "snowfall":
        wet = quantity == "rain"
        if column.running or (totals.is_rain(values, step_s) if wet else totals.is_energy(values)):
            report.note(f"{quantity} is a running total: only its rises count")
            values = totals.rises(values)
    values *= unit.factor * (3600 / step_s if unit.per_row else 1)
    values += unit.offset
    low, high = _POSSIBLE[quantity]
    outside = (values < low) | (values > high)
    missing |= outside & np.isin(raw, _SUSPECT)
    impossible = outside & ~missing
    if impossible.sum() > max(((values != 0) & ~missing).sum() / 5, 4):
        raise InputError(
            f"{column.header} has values such as {raw[np.argmax(impossible)]:g}, impossible in "
            f"{unit.name}; give --unit {quantity}=UNIT, with one of {units.choices(quantity)}"
        )
    values[outside] = np.nan
    if missing.all():
        if not published:
            report.note(f"{column.header} has no value in any row")
        return values
    if unit != units.UNITS[quantity][0]:
        rough = ", which is only a rough measure of it" if unit.name in units.ILLUMINANCES else ""
        report.note(f"{quantity} is converted from {unit.name}{rough}")
    elif column.unit is None and not published and quantity in _OTHER_UNITS:
        report.note(
            f"{column.header} names no unit and is taken as {unit.name}; if not, give "
            f"--unit {quantity}={_OTHER_UNITS[quantity]}"
        )
    report.repair("missing_values", missing.sum(), "values empty or coded as missing", quantity)
    report.repair("impossible_values", impossible.sum(), "impossible values, masked", quantity)
    if quantity in units.IRRADIANCES:
        report.repair("negative_values", (values < 0).sum(), "values below 0, set to 0", quantity)
        values[values <= 0] = 0.0
    return values


def is_missing(raw: Floats) -> Mask:
    """Empty, or a code that stands for no value in any quantity."""
    missing: Mask = np.isnan(raw) | np.isin(raw, _HIGH_CODES + _LOW_CODES)
    return missing


def _used_as_code(raw: Floats, code: float, ordinary: bool) -> Mask:
    """A possible value is a code where it is far too common, or out of line with both sides.

    An `ordinary` value, such as 99 W/m2, is often out of line by nature.
    """
    same: Mask = raw == code
    count = same.sum()
    near = ((raw >= code - 5) & (raw <= code + 5)).sum() - count
    if not count or count > 4 + 2 * near:
        return same
    others = np.flatnonzero(~same & np.isfinite(raw))
    if ordinary or near > 10 or not len(others):
        return np.zeros_like(same)
    rows = np.flatnonzero(same)
    after = np.searchsorted(others, rows)
    sides = raw[others[np.clip([after - 1, after], 0, len(others) - 1)]]
    same[rows] = sides.max(axis=0) < 0.9 * code
    return same


def _without_tenths(values: Floats, report: Report) -> Floats:
    """Rain from the tenths that TMY3 calls mm. No climate's wet hours average 8 mm."""
    wet = values[values > 0]
    if len(wet) >= 50 and wet.mean() > 8 and not (wet % 1).any():
        report.note(f"{wet.sum():.0f} mm of rain is not credible: taken as tenths of a mm")
        return values / 10
    return values
