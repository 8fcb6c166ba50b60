"""Photo-sensor, program and radiation-threshold tracking on dim days."""

import numpy as np

from sunward_sim.pv.dates import extraterrestrial
from sunward_sim.studies.compare import gain_pct
from sunward_sim.studies.papers.study import Printed, Study, WeatherFile, settings, summaries
from sunward_sim.sweep.job import Job
from sunward_sim.weather.calendar import DAY_S
from sunward_sim.weather.series import Weather
from sunward_sim.weather.source import load_weather

_SITE = {"site.latitude": 55.791, "site.longitude": 12.525}
_DIM = 0.3  # a day's clearness; below it, Reindl's correlation has next to no beam
_PAIRS = (("program", "sensor"), ("program", "sensor"), ("threshold", "program"))


def dim_days(weather: Weather) -> list[int]:
    """The first UTC second of each."""
    rows = weather.rows()
    days, index = np.unique(rows.times // DAY_S, return_inverse=True)
    above_air = extraterrestrial(rows.times) * np.maximum(rows.sun[:, 2], 0.0)
    dim = np.bincount(index, rows.ghi) < _DIM * np.bincount(index, above_air)
    return [int(day) * DAY_S for day in days[dim]]


def _reproduce(path: str) -> list[list[float | None]]:
    weather, config = load_weather(path, settings(_SITE))
    days = dim_days(weather)
    runs = {
        name: summaries(
            [(weather, Job(config.changed({"strategy.name": name}), day, 1440)) for day in days]
        )
        for name in ("sensor", "program", "threshold")
    }

    def gain(key: str, better: str, worse: str) -> float | None:
        return gain_pct(*(sum(run[key] for run in runs[name]) for name in (better, worse)))

    return [[gain(key, *pair) for pair in _PAIRS] for key in ("ac_kwh", "net_kwh")]


STUDY = Study(
    "Korea: sensor, program and threshold tracking on dim days",
    [
        Printed("program over sensor, a dim day, %", 4.0, 1),  # 40.42 and 38.85 kWh
        Printed("program over sensor, a rainy day, %", 6.1, 1),  # 14.17 and 13.35 kWh
        Printed("threshold over program, a dim day, %", 2.5, 1),  # 75.11 and 73.24 kWh
    ],
    _reproduce,
    "The default tracker in closed loop on each day of a measured November in Lyngby with a "
    "clearness under 0.3, summed. Ours is AC energy; net is less the motors and the controller.",
    [
        "The study measured single days in Korea, and its weather is not published.",
        "Sensor: the study's photo-sensor tracker stopped working in dim light, so its figures "
        "measure that failure. Under cloud, ours falls back on the computed sun.",
        "Threshold: a November sun at 56° N is low, so a panel that follows it sees little of the "
        "sky, and lying flat gains more than it would in Korea.",
    ],
    WeatherFile("dtu_2015_11.csv", "from github.com/AssessingSolar/dtu_solar_station"),
    columns=("ours", "ours_net"),
)
