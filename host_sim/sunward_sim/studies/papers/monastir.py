"""Best tilts, monthly adjustment, two axes on the solstices, and the effect of azimuth."""

import calendar
from dataclasses import replace

import numpy as np

from sunward_sim.pv.dates import day_of_year, extraterrestrial
from sunward_sim.pv.orientation import normal
from sunward_sim.pv.sky import Sky
from sunward_sim.studies import mounts
from sunward_sim.studies.compare import compare, gain_pct
from sunward_sim.studies.papers.study import Printed, Study, settings
from sunward_sim.weather.conditions import Conditions
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

_SETTINGS = {
    "site.latitude": 36,
    "site.longitude": 12,
    "site.altitude_m": 10,
    "sky.clear_model": "ghardaia",
    "sky.diffuse_model": "erbs",
    "sky.model": "hdkr",
}
_MONTHLY_TILTS = (63, 55, 42, 25, 11, 4, 7, 19, 34, 51, 61, 65)
_SOLSTICES = (355, 172)
_PEAK_LOST_PCT = {40: 7, 80: 32, 120: 65}  # on the winter solstice, by degrees away from south


def _reproduce(_: str) -> list[list[float | None]]:
    weather, config = load_weather("clear", settings(_SETTINGS))
    year = minutes(weather, *span(weather, None, None), 0)
    arrays = {name: value[::6] for name, value in vars(year).items() if np.ndim(value)}
    clear = replace(year, step_s=360, **arrays)  # the study's step
    above_air = extraterrestrial(clear.times) * np.maximum(clear.sun[:, 2], 0.0)
    return [_results(rows, config.values) for rows in (clear, replace(clear, ghi=above_air))]


def _results(rows: Conditions, values: dict[str, object]) -> list[float | None]:
    found, sky = compare(rows, values), Sky(rows, values)
    tilt = found["best_tilt_deg"]
    days = [sky.take(day_of_year(rows.times) == day) for day in _SOLSTICES]
    tracked = [day.poa(mounts.normals("two-axis", day, 36.0, 0.0)).sum() for day in days]
    fixed = [day.poa(normal(tilt, 180)).sum() for day in days]
    peaks = [days[0].poa(normal(tilt, 180 + turn)).max() for turn in (0, *_PEAK_LOST_PCT)]
    return [
        tilt,
        *found["monthly_tilt_deg"],
        found["monthly_tilt_gain_pct"],
        *map(gain_pct, tracked, fixed),
        *(100 * (1 - peak / peaks[0]) for peak in peaks[1:]),
    ]


STUDY = Study(
    "Monastir: best tilts, and what tracking adds",
    [
        Printed("Best yearly tilt, °", 33),
        *(
            Printed(f"Best tilt in {calendar.month_name[month]}, °", tilt)
            for month, tilt in enumerate(_MONTHLY_TILTS, 1)
        ),
        Printed("Gain of a monthly tilt, %", 5.76, 2),
        Printed("Gain of two axes, winter solstice, %", 30),
        Printed("Gain of two axes, summer solstice, %", 44),
        *(
            Printed(f"Winter peak lost {turn}° from south, %", lost)
            for turn, lost in _PEAK_LOST_PCT.items()
        ),
    ],
    _reproduce,
    "Erbs and HDKR at 36° N in steps of 6 minutes, on irradiation, as the study names no module "
    "or air temperature. Ours is under the Ghardaïa clear sky; as stated, under a clearness of 1.",
    [
        "A clearness of 1 means no atmosphere, and so a full beam at dawn and dusk. That gives "
        "steeper tilts and far larger gains than the study prints, so it cannot be what it ran.",
        "A real clear sky comes nearer. The sky that the study did use is unknown.",
    ],
    columns=("ours", "as_stated"),
)
