"""What a user may tell the reader about a file. Light to import."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """Each field settles one thing that a file may leave open; see docs/weather.md."""

    timezone: str | None = None  # UTC, +01:00 or Europe/Warsaw
    date_order: str | None = None  # dmy, mdy or ymd
    time_label: str | None = None  # start, middle or end of the row's interval
    columns: tuple[str, ...] = ()  # each "quantity=header" or "quantity=number"
    units: tuple[str, ...] = ()  # each "quantity=unit"
    decimal: str | None = None  # point or comma
