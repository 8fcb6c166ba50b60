"""Fetch a typical year from PVGIS, the European Commission's solar data service.

The service needs no account. It answers 400 with a reason for a place that it does not cover,
429 above 30 calls a second from one address, and 529 when it is overloaded, which asks the caller
to try again in a while.
"""

import os
import time
from typing import Any

import pandas as pd
import requests
from pvlib.iotools import get_pvgis_tmy, pvgis

from sunward_sim.errors import InputError
from sunward_sim.weather.reading.sheet import Place

URL_VARIABLE = "SUNWARD_PVGIS_URL"
TIMEOUT_S = 60
RETRY_WAITS_S: tuple[float, ...] = (2, 6)
_HOURS_IN_A_YEAR = 8760
_COLUMNS = ["T2m", "G(h)", "Gb(n)", "Gd(h)", "WS10m"]
_BUSY_STATUSES = (429, 502, 503, 504, 529)
# pvlib drops the status of an answer that has a message, and leaves only these words.
_BUSY_WORDS = ("too many requests", "overloaded")
_LONGEST_REASON = 200
_MEANWHILE = "Until then, `sunward sim clear` simulates a cloudless year at your site"


def typical_year(latitude: float, longitude: float) -> str:
    """The year as text in PVGIS's own CSV layout. Raises InputError, saying what to do."""
    try:
        return _as_csv(*_fetch_patiently(latitude, longitude))
    except requests.HTTPError as error:
        raise InputError(_refusal(error, Place(latitude, longitude))) from None
    except (requests.ConnectionError, requests.Timeout):
        raise InputError(
            "PVGIS cannot be reached. Check this computer's internet connection, and try again. "
            "Or download a typical year (TMY) from the PVGIS website on another computer, and "
            f"give that file to `sunward sim`. {_MEANWHILE}"
        ) from None
    except (requests.RequestException, ValueError, LookupError, TypeError):
        raise InputError(
            "the answer was not a whole year from PVGIS. If this network asks you to log in, do "
            f"so in a browser, and try again. {_MEANWHILE}"
        ) from None


def _fetch_patiently(latitude: float, longitude: float) -> tuple[pd.DataFrame, dict[str, Any]]:
    for wait_s in RETRY_WAITS_S:
        try:
            return _fetch(latitude, longitude)
        except requests.HTTPError as error:
            if not _is_busy(error):
                raise
        time.sleep(wait_s)
    return _fetch(latitude, longitude)


def _fetch(latitude: float, longitude: float) -> tuple[pd.DataFrame, dict[str, Any]]:
    url = os.environ.get(URL_VARIABLE, pvgis.URL).rstrip("/") + "/"
    rows, facts = get_pvgis_tmy(
        latitude, longitude, map_variables=False, url=url, timeout=TIMEOUT_S, coerce_year=None
    )
    return rows, facts


def _is_busy(error: requests.HTTPError) -> bool:
    if error.response is not None:
        return error.response.status_code in _BUSY_STATUSES
    return any(words in str(error).lower() for words in _BUSY_WORDS)


def _refusal(error: requests.HTTPError, site: Place) -> str:
    if _is_busy(error):
        return f"PVGIS is busy; try again in a few minutes. {_MEANWHILE}"
    if "over the sea" in str(error):
        return (
            f"PVGIS has no weather for {site}, which it takes to be at sea. Check the signs in "
            "[site]: south and west are negative. On a coast, download for a point a little "
            "inland with --set site.latitude=... --set site.longitude=..."
        )
    if error.response is not None:
        return f"PVGIS answered {error.response.status_code}; try again later. {_MEANWHILE}"
    reason = "".join(filter(str.isprintable, str(error)))[:_LONGEST_REASON]
    return f'PVGIS gave no weather for {site}, and said "{reason}". {_MEANWHILE}'


def _as_csv(rows: pd.DataFrame, facts: dict[str, Any]) -> str:
    if len(rows) < _HOURS_IN_A_YEAR:
        raise ValueError("the year is not whole")
    place = facts["inputs"]["location"]
    lines = [
        f"Latitude (decimal degrees): {place['latitude']:.3f}",
        f"Longitude (decimal degrees): {place['longitude']:.3f}",
        f"Elevation (m): {place['elevation']:.1f}",
    ]
    if (offset_h := place.get("irradiance_time_offset")) is not None:
        lines.append(f"Irradiance Time Offset (h): {offset_h:g}")
    lines += ["month,year", *(f"{row['month']},{row['year']}" for row in facts["months_selected"])]
    table = rows[_COLUMNS].rename_axis("time(UTC)")
    lines.append(table.to_csv(date_format="%Y%m%d:%H%M", lineterminator="\n"))
    lines.append("PVGIS (c) European Union\n")
    return "\n".join(lines)
