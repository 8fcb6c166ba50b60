"""One day of the ideal mounts, minute by minute."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sunward_sim.pv import Floats
from sunward_sim.pv.array import Array
from sunward_sim.pv.sky import Sky
from sunward_sim.studies import mounts
from sunward_sim.weather.calendar import DAY_S
from sunward_sim.weather.conditions import Conditions
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.series import Weather


@dataclass(frozen=True)
class IdealDay:
    """The weather, and by mount, where it faced and what it made."""

    weather: Conditions
    normals: dict[str, Floats]
    ac_w: dict[str, Floats]


def sunniest_day(
    weather: Weather, rows: Conditions, values: Mapping[str, Any], tilts: Mapping[str, float]
) -> IdealDay:
    """The solar day of `rows` with most beam light. `tilts` names the mounts to show."""
    ahead_s = 240 * values["site.longitude"]
    day = (rows.times + ahead_s) // DAY_S
    index = (day - day[0]).astype(np.intp)
    times = rows.times[index == np.bincount(index, rows.dni).argmax()]
    start = round(times[0] - rows.step_s / 2)
    conditions = minutes(weather, start, len(times) * rows.step_s // 60, values["plant.seed"])
    sky = Sky(conditions, values)
    latitude = values["site.latitude"]
    normals = {name: mounts.normals(name, sky, latitude, tilt) for name, tilt in tilts.items()}
    power = {
        name: Array(values).produce(sky, conditions, n, 60).ac_w for name, n in normals.items()
    }
    return IdealDay(conditions, normals, power)
