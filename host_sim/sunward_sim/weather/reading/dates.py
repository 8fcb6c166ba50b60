"""Turn a file's parsed stamps into seconds, once all of them show the order of day and month."""

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.weather.calendar import DAY_S, civil_days
from sunward_sim.weather.conditions import Floats, Ints
from sunward_sim.weather.reading.growing import Growing
from sunward_sim.weather.reading.stamps import CLOCK, FORM, OFFSET, SETTLED, full_year

ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}  # places of year, month, day


class Stamps:
    """A file's parsed stamps. Each run of one date is kept once, as years of minutes are large."""

    def __init__(self) -> None:
        self.count = 0
        self._dates: list[Floats] = []
        self._run_lengths: list[Ints] = []
        self._clocks, self._offsets = Growing(), Growing()

    def add(self, parsed: Floats) -> None:
        changes = (parsed[:CLOCK, 1:] != parsed[:CLOCK, :-1]).any(axis=0)
        starts = np.flatnonzero(np.append(True, changes))
        self.count += parsed.shape[1]
        self._dates.append(parsed[:CLOCK, starts])
        self._run_lengths.append(np.diff(starts, append=parsed.shape[1]))
        self._clocks.add(parsed[CLOCK])
        self._offsets.add(parsed[OFFSET])

    def offsets(self) -> Floats:
        """Each row's own seconds ahead of UTC; NaN where it has none."""
        return self._offsets.values()

    def wall_seconds(self, order: str | None, hint: str | None) -> Floats:
        """Seconds since 1970 on the file's own clock; NaN where there is no such date.

        `order` is the user's word. `hint` is the header's, which a spreadsheet may have outdated.
        """
        run_days = _ordered_days(np.hstack(self._dates), order, hint)
        days, clock = run_days.repeat(np.concatenate(self._run_lengths)), self._clocks.values()
        # Some loggers close a day with 00:00 under that same day's date.
        closing = (clock[1:] == 0) & (clock[:-1] >= DAY_S - 3600) & (days[1:] == days[:-1])
        closing[:-1] &= days[2:] != days[1:-1]
        days[1:] += closing
        seconds: Floats = days * DAY_S + clock
        return seconds


def _ordered_days(dates: Floats, order: str | None, hint: str | None) -> Floats:
    if not (dates[FORM] > SETTLED).any():
        return civil_days(*dates[:FORM])
    readings = {name: _days(dates, name) for name in ([order] if order else ORDERS)}
    valid = {name: int(np.isfinite(days).sum()) for name, days in readings.items()}
    names = [name for name in readings if valid[name] == max(valid.values())]
    if hint in names:
        names = [hint]
    # 13/06/24 then 14/06/24 is not a year later.
    names = [name for name in names if not _leaps_years(readings[name])] or names
    days = readings[names[0]]
    if any(not np.array_equal(days, readings[name], equal_nan=True) for name in names):
        a, b, c = dates[:FORM, np.argmax(dates[FORM] > SETTLED)]
        raise InputError(
            f"a date such as {a:02.0f}/{b:02.0f}/{c:02.0f} can be read more than one way; give "
            + " or ".join(f"--date-order {name}" for name in names)
        )
    if order and valid[order] < 0.9 * np.isfinite(dates[FORM]).sum():
        raise InputError(f"its dates are not in the order of --date-order {order}")
    return days


def _days(dates: Floats, order: str) -> Floats:
    year, month, day = (dates[place] for place in ORDERS[order])
    days = civil_days(full_year(year), month, day)
    return np.where(dates[FORM] == SETTLED, civil_days(*dates[:FORM]), days)


def _leaps_years(days: Floats) -> bool:
    steps = np.abs(np.diff(days[np.isfinite(days)]))
    return len(steps) > 0 and bool(np.median(steps) >= 365)
