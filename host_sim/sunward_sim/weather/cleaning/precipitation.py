"""Rain and falling snow, in mm of water an hour."""

import numpy as np
import pandas as pd

from sunward_sim.weather.cleaning.grid import Grid, joined
from sunward_sim.weather.conditions import Floats
from sunward_sim.weather.report import Report


def spread_back(rain: Floats, hours: Floats) -> Floats:
    """Hourly rain from amounts that fell over several hours. Reports may overlap."""
    long = np.flatnonzero((hours > 1) & (hours <= 24) & (rain > 0))
    result = rain.copy()
    result[long] = 0.0
    for row in long:
        period = slice(max(row + 1 - int(hours[row]), 0), row + 1)
        told = np.nan_to_num(result[period])
        result[period] = told + max(rain[row] - told.sum(), 0) / len(told)
    return result


def rain_and_snow(
    rates: dict[str, Floats], depth: Floats | None, temp_air: Floats, grid: Grid, report: Report
) -> tuple[Floats, Floats]:
    """`rates` may hold "rain" and "snowfall"; `depth` is the snow on the ground in cm."""
    rain = rates.get("rain", np.zeros(grid.count))
    if "snowfall" in rates:
        return rain, rates["snowfall"]
    if depth is not None and np.nanmax(depth) > 0:
        report.note("snowfall is taken from the rises of snow depth, at 1 mm of water a cm")
        return rain, _rises(joined(depth), grid.step_s) * 3600 / grid.step_s
    snow = np.where(temp_air < 0, rain, 0.0)
    if snow.any():
        report.note("precipitation below 0 °C is taken as snow")
    elif "rain" not in rates:
        report.note("it has no rain or snow")
    return rain - snow, snow


def _rises(depth: Floats, step_s: int) -> Floats:
    """Depth above the last day's highest, ignoring the one-hour spikes and zeros of stations."""
    hour = round(3600 / step_s)
    padded = pd.Series(np.pad(depth, hour, mode="edge"))
    steady = padded.rolling(2 * hour + 1, center=True).median().iloc[hour:-hour]
    before = steady.rolling(24 * hour, min_periods=1).max().shift(1)
    return np.asarray((steady - before).fillna(0).clip(lower=0), dtype=float)
