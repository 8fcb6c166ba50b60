"""Time zones, as typed or as a header gives them."""

import re
import zoneinfo
from datetime import timedelta, timezone, tzinfo

import numpy as np
import pandas as pd

from sunward_sim.config.typed import number, plain
from sunward_sim.errors import InputError
from sunward_sim.weather.calendar import iso
from sunward_sim.weather.conditions import Floats
from sunward_sim.weather.reading.stamps import ZONE_NAMES

OWN_ZONE = "each row's own zone"
EXAMPLES = "UTC, an offset such as +01:00, or a place such as Europe/Warsaw"


def parse_zone(text: str) -> tzinfo | None:
    """UTC, CET, +01:00, UTC+1, -3.5 or Europe/Warsaw."""
    word = plain(text).lower()
    if "/" in word:
        names = {name.lower(): name for name in zoneinfo.available_timezones()}
        name = names.get(word.replace(" ", "_"))
        return zoneinfo.ZoneInfo(name) if name else None
    word = re.sub(r"^(?:utc|gmt) *(?=[-+])| ", "", word)
    if clock := re.fullmatch(r"([-+]?)(\d\d?):?([0-5]\d)", word):
        hours = (int(clock[2]) + int(clock[3]) / 60) * (-1 if clock[1] == "-" else 1)
    else:
        found = ZONE_NAMES.get(word, number(word))
        hours = 99 if found is None else found
    return timezone(timedelta(hours=hours)) if -12 <= hours <= 14 else None


def zone_in(header: str) -> tzinfo | None:
    """The zone in a header such as `Time (UTC+1)`, `time_utc` or `MST`."""
    text = plain(re.sub(r"(?<=[a-z])(?=[A-Z]{3})", " ", header))
    for pattern in (
        r"[a-z]{4,}/[a-z_]{3,}(?:/[a-z_]+)?",
        r"(?:utc|gmt) ?[-+] ?\d[\d:.]*|[-+]\d\d:\d\d",
        r"(?<![a-z])[a-z]{3,4}(?![a-z])|(?:utc|gmt)$",
    ):
        for word in re.findall(pattern, text, re.IGNORECASE):
            if zone := parse_zone(word):
                return zone
    return None


def row_offsets(
    wall: Floats, own: Floats | None, stated: tzinfo | None, told: str | None
) -> tuple[Floats, str]:
    """Each row's seconds ahead of UTC, and where they are from: the row, the user or the file."""
    zone = parse_zone(told) if told else stated
    if told and zone is None:
        raise InputError(f"--timezone must be {EXAMPLES}, not {told!r}")
    if own is not None and np.isfinite(own).all():
        return own, OWN_ZONE
    if zone is None:
        raise InputError(f"its times name no zone; give --timezone with {EXAMPLES}")
    offset = offsets(wall, zone)
    return offset if own is None else np.where(np.isnan(own), offset, own), str(zone)


def offsets(wall: Floats, zone: tzinfo) -> Floats:
    """Seconds ahead of UTC for each wall-clock time, in file order."""
    if isinstance(zone, timezone):
        return np.full(len(wall), zone.utcoffset(None).total_seconds())
    # Clocks change on a quarter hour, so each quarter is looked up once.
    row, quarters = pd.factorize((wall // 900 * 900).astype(np.int64))
    naive = pd.DatetimeIndex(quarters.astype("datetime64[s]"))

    def ahead(summer: bool) -> Floats:
        local = naive.tz_localize(zone, ambiguous=np.full(len(naive), summer), nonexistent="NaT")
        seconds = (naive - local.tz_convert(None)).total_seconds().to_numpy()
        return np.asarray(seconds[row], dtype=float)

    one, other = ahead(True), ahead(False)
    result, later = np.maximum(one, other), np.minimum(one, other)
    # In autumn an hour comes twice: a time already passed belongs to the second turn.
    twice = np.flatnonzero(result > later)
    again = twice[1:][wall[twice][1:] <= np.maximum.accumulate(wall[twice])[:-1]]
    result[again] = later[again]
    skipped = np.flatnonzero(np.isnan(result))
    # A row labelled with its end may close the last hour of winter time.
    if (wall[skipped] % 3600).any():
        raise InputError(
            f"{iso(wall[skipped[-1]])[:16]} never happened in {zone}, so this clock ignores "
            "daylight saving; give its fixed offset, such as --timezone +01:00"
        )
    if len(skipped):
        result[skipped] = offsets(wall[skipped] - 7200, zone)
    return result
