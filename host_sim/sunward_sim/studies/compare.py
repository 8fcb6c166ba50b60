"""Ideal mounts side by side, and the best fixed orientations."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.pv import Floats
from sunward_sim.pv.array import Array
from sunward_sim.pv.dates import month_index
from sunward_sim.pv.orientation import equator_azimuth, normal
from sunward_sim.pv.sky import Sky
from sunward_sim.pv.tilt import best_orientation, best_tilt
from sunward_sim.studies import mounts
from sunward_sim.weather.conditions import Conditions
from sunward_sim.weather.series import Weather

_SERIES = ("ghi", "dni", "dhi", "temp_air", "wind_speed", "rain_mm_h", "snow_mm_h")


def rows_between(weather: Weather, start: int, minutes: int) -> Conditions:
    """The weather's own rows that cover these minutes."""
    first = (start - weather.start) // weather.step_s
    index = weather.stored(np.arange(first, first - (-minutes * 60 // weather.step_s)))
    columns = {name: getattr(weather, name)[index] for name in _SERIES}
    start = weather.start + first * weather.step_s
    return replace(weather, start=start, gust=None, poa_global=None, **columns).rows()


def gain_pct(value: float, reference: float) -> float | None:
    """None where there is nothing to gain on, as in a polar night."""
    return 100 * (value / reference - 1) if reference > 0 else None


def checked_angle(option: str, degrees: float, most: float) -> float:
    if not 0 <= degrees <= most:
        raise InputError(f"{option} must be from 0 to {most} degrees, not {degrees:g}")
    return degrees


def compare(
    rows: Conditions, values: Mapping[str, Any], tilt_deg: float | None = None
) -> dict[str, Any]:
    """The JSON of `sunward compare`. A tilt replaces those of `fixed` and `vertical-tilted`."""
    latitude = values["site.latitude"]
    # Files give beam to some hours whose sun is down, at times more than a low sun can send.
    rows = replace(rows, dni=np.where(rows.sun[:, 2] > 0, rows.dni, 0.0))
    sky = Sky(rows, values)
    month = month_index(rows.times, values["site.longitude"])
    best = best_tilt(sky, equator_azimuth(latitude))
    tilts = {"fixed": best, "vertical-tilted": min(max(abs(latitude), 10.0), 60.0)}
    if tilt_deg is not None:
        tilts = dict.fromkeys(tilts, checked_angle("--tilt", tilt_deg, 90))
    table = {
        name: _measure(rows, sky, values, mounts.normals(name, sky, latitude, tilts.get(name, 0.0)))
        for name in mounts.DESCRIPTIONS
    }
    for name, tilt in tilts.items():
        table[name]["tilt_deg"] = tilt
    for mount in table.values():
        mount["gain_pct"] = gain_pct(mount["ac_kwh"], table["fixed"]["ac_kwh"])

    def irradiation(normals: Floats) -> float:
        return float(sky.poa(normals).sum()) * rows.step_s / 3.6e6

    equator = equator_azimuth(latitude)
    at_best = irradiation(normal(best, equator))
    # A few hours that spill into a month say nothing about its tilt.
    enough = np.bincount(month, minlength=12) * rows.step_s >= 12 * 3600
    monthly = [_signed_tilt(sky.take((month == i) & enough[i]), equator) for i in range(12)]
    by_month = np.array([best if tilt is None else tilt for tilt in monthly])
    adjusted = irradiation(normal(by_month[month], equator))
    turned = best_orientation(sky, equator)
    return {
        "latitude": latitude,
        "longitude": values["site.longitude"],
        "days": len(rows) * rows.step_s / 86400,
        "rated_w": Array(values).rated_w,
        "mounts": table,
        "best_tilt_deg": best,
        "best_orientation": {
            "tilt_deg": turned[0],
            "azimuth_deg": turned[1],
            "gain_pct": gain_pct(irradiation(normal(*turned)), at_best),
        },
        "monthly_tilt_deg": monthly,
        "monthly_tilt_gain_pct": gain_pct(adjusted, at_best),
    }


def _measure(
    rows: Conditions, sky: Sky, values: Mapping[str, Any], normals: Floats
) -> dict[str, Any]:
    kilo_hours = rows.step_s / 3.6e6
    light = sky.parts(normals)
    made = Array(values).produce(sky, rows, normals, rows.step_s)
    daylight = light.cos_incidence[sky.sun[:, 2] > 0]
    month = month_index(rows.times, values["site.longitude"])
    return {
        "mean_cosine": float(daylight.mean()) if len(daylight) else 0.0,
        "beam_kwh_m2": float(light.beam.sum()) * kilo_hours,
        "poa_kwh_m2": float(made.poa_global.sum()) * kilo_hours,
        "ac_kwh": float(made.ac_w.sum()) * kilo_hours,
        "monthly_ac_kwh": (np.bincount(month, made.ac_w, 12) * kilo_hours).tolist(),
        "losses_kwh": {name: wh / 1000 for name, wh in made.losses_wh.items()},
    }


def _signed_tilt(sky: Sky, equator: float) -> float | None:
    """Negative toward the pole, as in a tropical summer; None with no light."""
    if not len(sky.lit()):
        return None
    return best_tilt(sky, equator) or 0.0 - best_tilt(sky, equator + 180)
