"""Which stretch of the weather a run covers."""

from datetime import UTC, date, datetime

from sunward_sim.errors import InputError
from sunward_sim.weather.calendar import DAY_S, TYPICAL_START, iso
from sunward_sim.weather.series import Weather

MAX_DAYS = 36525


def span(weather: Weather, start: str | None, days: float | None) -> tuple[int, int]:
    """The first UTC second and the number of minutes that `--start` and `--days` ask for."""
    if days is not None and not 1 / 1440 <= days <= MAX_DAYS:
        raise InputError(f"--days must be from 0.0007 (a minute) to {MAX_DAYS}, not {days:g}")
    first = None if start is None else _parse(start) // 60 * 60
    if weather.typical:
        return TYPICAL_START if first is None else first, round((days or 365) * 1440)
    if first is None:
        first = weather.start
    last = weather.end if days is None else first + round(days * 1440) * 60
    # A file of local days starts and ends some hours from the UTC midnight that a date means.
    slack = DAY_S - 1 if start is not None and _is_date(start) else weather.step_s
    inside = max(first, weather.start), min(last, weather.end)
    if first < weather.start - slack or last > weather.end + slack or inside[0] >= inside[1]:
        asked = iso(first) if days is None else f"{iso(first)} to {iso(last)}"
        raise InputError(
            f"{weather.name} covers {iso(weather.start)} to {iso(weather.end)}, not {asked}; "
            "change --start or --days"
        )
    return inside[0], (inside[1] - inside[0]) // 60


def _is_date(text: str) -> bool:
    try:
        date.fromisoformat(text.strip())
    except ValueError:
        return False
    return True


def _parse(text: str) -> int:
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        raise InputError(
            f"--start must be a date (2027-06-21) or a time (2027-06-21T04:00Z), not {text!r}"
        ) from None
    if _is_date(text):
        moment = moment.replace(tzinfo=UTC)
    if moment.tzinfo is None:
        raise InputError(f"--start {text} has no zone; add Z for UTC, or an offset such as +01:00")
    if not 1900 <= moment.year <= 2200:
        raise InputError(f"--start must be in the years 1900 to 2200, not {text!r}")
    return int(moment.timestamp())
