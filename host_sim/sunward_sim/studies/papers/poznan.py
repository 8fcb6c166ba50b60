"""The best tilt, gross and net gain by month, and the monthly correction factors."""

import calendar

import numpy as np

from sunward_sim.pv import poznan
from sunward_sim.pv.array import Array
from sunward_sim.pv.dates import month_index
from sunward_sim.pv.orientation import normal
from sunward_sim.pv.sky import Sky
from sunward_sim.pv.tilt import best_tilt
from sunward_sim.studies.compare import gain_pct
from sunward_sim.studies.papers.study import Printed, Study, WeatherFile, settings, summaries
from sunward_sim.sweep.job import Job
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

_MONTHS = range(5, 11)
_GAINS_PCT = {"Gross": (56, 61, 53, 47, 36, 34), "Net": (43, 47, 40, 32, 23, 16)}


def _reproduce(path: str) -> list[list[float | None]]:
    weather, config = load_weather(path, settings({"array.modules": 1, "strategy.name": "program"}))
    rows, values = weather.rows(), config.values
    isotropic = Sky(rows, values | {"sky.model": "isotropic"})
    array = Array(values)
    fixed = array.produce(Sky(rows, values), rows, normal(37, 180), rows.step_s)
    month = month_index(rows.times, weather.longitude)
    fixed_kwh, light_kwh_m2 = (
        np.bincount(month, series, 12) * rows.step_s / 3.6e6
        for series in (fixed.ac_w, fixed.poa_global)
    )
    spans = [span(weather, f"2027-{m:02}-01", calendar.monthrange(2027, m)[1]) for m in _MONTHS]
    runs = summaries([(weather, Job(config, *stretch)) for stretch in spans])
    gains = [
        gain_pct(run[key], fixed_kwh[m - 1])
        for key in ("ac_kwh", "net_kwh")
        for m, run in zip(_MONTHS, runs, strict=True)
    ]
    factors = fixed_kwh / (light_kwh_m2 * array.rated_w / 1000)
    return [[best_tilt(isotropic, 180), *gains, *factors.tolist()]]


STUDY = Study(
    "Poznań: gross and net gain of two actuators",
    [
        Printed("Best tilt under an isotropic sky, °", 37),
        *(
            Printed(f"{kind} gain in {calendar.month_name[month]}, %", gain)
            for kind, gains in _GAINS_PCT.items()
            for month, gain in zip(_MONTHS, gains, strict=True)
        ),
        *(
            Printed(f"Correction factor for {calendar.month_name[month]}", factor, 2)
            for month, factor in enumerate(poznan.CORRECTION, 1)
        ),
    ],
    _reproduce,
    "The IMGW typical year. One module on the default tracker, in closed loop with `program`, "
    "against one fixed at 37°. A factor is the fixed module's AC energy over its rating times its "
    "irradiation.",
    [
        "Tilt: 69% of this file's light is diffuse, which favours a flatter plane. The study's "
        "typical year may be another one.",
        "Gross gain: the study measured 2014, not a typical year. It also reports that its fixed "
        "module ran hot for want of ventilation, which raises the tracker's gain.",
        "Net gain: the study gives no figures for its motors or controller; ours are the defaults.",
        "Factors: the study's are measurements of that one module, with its heat, snow and shade.",
    ],
    WeatherFile("POL_Poznan.123300_IMGW.epw", "from the EnergyPlus weather collection"),
)
