"""The calendar of a typical year: 365 days, laid on 2027."""

from datetime import UTC, datetime, timedelta

import numpy as np

from sunward_sim.weather.conditions import Floats, Ints

DAY_S = 86400
YEAR_S = 365 * DAY_S
TYPICAL_START = int(datetime(2027, 1, 1, tzinfo=UTC).timestamp())


def typical_day(days: Ints) -> Ints:
    """Days since 1970 as days of a common year, from 0. 29 February repeats the 28th."""
    year = days.astype("datetime64[D]").astype("datetime64[Y]")
    first, following = (
        (year + step).astype("datetime64[D]").astype(np.int64) for step in np.arange(2)
    )
    day: Ints = days - first
    day -= (following - first == 366) & (day >= 59)
    return day


def civil_days(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970; NaN where there is no such date."""
    valid = (year >= 0) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    first, following = (
        (months + step).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
        for step in (0, 1)
    )
    return np.where(valid & (day <= following - first), first + day - 1, np.nan)


def iso(seconds: float) -> str:
    """UTC seconds as ISO 8601."""
    moment = datetime(1970, 1, 1) + timedelta(seconds=int(seconds))
    return moment.isoformat() + "Z"
