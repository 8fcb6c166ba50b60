"""What a user may tell the reader about a file. Light to import."""

from dataclasses import dataclass

from sunward_sim.errors import InputError

_CHOICES = {
    "date_order": ("dmy", "mdy", "ymd"),
    "time_label": ("start", "middle", "end"),
    "decimal": ("point", "comma"),
}


@dataclass(frozen=True)
class ReadOptions:
    """Each field settles one thing that a file may leave open; see docs/weather.md."""

    timezone: str | None = None  # UTC, +01:00 or Europe/Warsaw
    date_order: str | None = None  # dmy, mdy or ymd
    time_label: str | None = None  # start, middle or end of the row's interval
    columns: tuple[str, ...] = ()  # each "quantity=header" or "quantity=number"
    units: tuple[str, ...] = ()  # each "quantity=unit"
    decimal: str | None = None  # point or comma

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (given := getattr(self, name)) is not None:
                if given.strip().lower() not in choices:
                    flag = "--" + name.replace("_", "-")
                    raise InputError(f"{flag} must be one of {', '.join(choices)}, not {given!r}")
                object.__setattr__(self, name, given.strip().lower())
