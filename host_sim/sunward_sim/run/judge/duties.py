"""With no wind to fear, the array must stand steep in snowfall, and face the sun in fair weather.

Both are judged from a look every ten minutes, and only where the weather leaves no doubt.
"""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

import numpy as np

from sunward_sim.hardware.plant import Plant
from sunward_sim.hardware.sensors import WET_MM_H
from sunward_sim.hardware.wind import GUST_MS, MEAN_MS
from sunward_sim.pv import Floats
from sunward_sim.run.judge.catching_up import CatchingUp
from sunward_sim.run.judge.excuses import MOVING, TRACKING, Excuses
from sunward_sim.run.judge.flattening import ALL_STAGES_MS
from sunward_sim.weather.conditions import Conditions, Mask

_LOOK_MS = 600000
_SETTLE_MS = 1800000  # after a hold or an order, to find home and take aim
_SNOW_LOOKS = 3
_SNOW_BELIEVED_MS = 3600000  # after this, a bright sky may have put the sensor in doubt
_STEEP_SHORT_DEG = 10.0
_FAIR_LOOKS = 12
_FAIR_DNI_W_M2 = 500.0
_LOWEST_SUN = 0.26  # the sine of 15 degrees
_ASTRAY_DEG = 25.0
_TURNING_M_S = 2.0  # a mean that shows any anemometer to be alive
_SUN_FACING = ("program", "optimal", "threshold", "hybrid")


class Duties:
    def __init__(self, values: Mapping[str, Any], plant: Plant, excuses: Excuses) -> None:
        self._values, self._plant, self._excuses = values, plant, excuses
        self._last_ms: dict[str, float] = {}  # when each condition last held
        self._failed_looks: dict[str, int] = {}
        self._catching_up = CatchingUp(values, plant.motors, _LOOK_MS, _SETTLE_MS)
        frame = plant.frame
        corners = [np.array(ends) for ends in zip(*product(*frame.limits), strict=True)]
        self._steepest_deg = _tilts(frame.normals(corners, 2 ** len(corners))).max()
        shaded = values["rows.ground_cover"] or values["site.horizon_deg"]
        crooked = any(abs(v) > 5 for name, v in values.items() if name.endswith("_error_deg"))
        drained = values["supply.sensor"] != "none" and plant.supply.full_v < max(
            values["supply.low_v"], values["supply.resume_v"]
        )
        self._free = bool(frame.axes) and not drained
        self._faces_sun = (
            values["strategy.name"] in _SUN_FACING
            and values["strategy.dead_band_deg"] < _ASTRAY_DEG / 2
            and values["night.elevation_deg"] < 15
            and not (shaded or crooked)
        )

    def check(
        self, weather: Conditions, times: Floats, angles: list[Floats]
    ) -> Iterator[tuple[str, float]]:
        """Each violation in this block of rows, and its time."""
        looks = np.flatnonzero((times - 500 * weather.step_s) % _LOOK_MS == 0)
        if not (self._free and len(looks)):
            return
        values, frame, at = self._values, self._plant.frame, times[looks]
        normals = frame.normals([angle[looks] for angle in angles], len(looks))
        free = self._wind_is_safe(at)
        snowing = weather.snow_mm_h >= WET_MM_H
        since_snow = self._since("snow", times[snowing], at)
        since_rain = self._since("rain", times[weather.rain_mm_h > 0], at)

        if values["snow.sensor"] in ("contact", "adc"):
            due = free & snowing[looks] & (weather.temp_air[looks] < values["snow.below_c"] - 1)
            due &= self._since("no snow", times[~snowing], at) < _SNOW_BELIEVED_MS
            due &= ~self._excuses.cover((MOVING, TRACKING), at, _SETTLE_MS)
            flat = _tilts(normals) < min(self._steepest_deg, 90) - _STEEP_SHORT_DEG
            yield from self._lasting("did not stand steep in snowfall", due & flat, at, _SNOW_LOOKS)

        if self._faces_sun:
            sun = weather.sun[looks]
            due = free & (weather.dni[looks] > _FAIR_DNI_W_M2) & (sun[:, 2] > _LOWEST_SUN)
            due &= self._not_flattening(at)
            due &= ~self._catching_up.at_looks([angle[looks] for angle in angles], len(looks))
            due &= since_snow > 1000 * values["snow.hold_s"] + _SETTLE_MS
            due &= since_rain > 1000 * values["rain.hold_s"] + _SETTLE_MS
            due &= ~self._excuses.cover((MOVING, TRACKING), at, _SETTLE_MS)
            astray = np.sum(normals * frame.facing(sun), axis=1) < np.cos(np.radians(_ASTRAY_DEG))
            yield from self._lasting("did not track in fair weather", due & astray, at, _FAIR_LOOKS)

    def _wind_is_safe(self, at: Floats) -> Mask:
        """No hold can be running, and the anemometer has shown that it is alive."""
        values, wind = self._values, self._plant.wind
        release = 0.85 * values["wind.release_percent"] / 100
        means = wind.means(wind.times, MEAN_MS)
        windy = (wind.means(wind.times, GUST_MS) > release * values["wind.gust_m_s"]) | (
            means > release * values["wind.mean_m_s"]
        )
        since_wind = self._since("wind", wind.times[windy], at)
        still = wind.cups_stood_still(wind.times, MEAN_MS) & (wind.times > wind.times[0])
        since_still = self._since("still cups", wind.times[still], at)
        since_turning = self._since("turning cups", wind.times[means >= 0.95 * _TURNING_M_S], at)
        quiet_ms = 1000 * values["wind.hold_s"] + _SETTLE_MS
        doubted = self._since("doubt", at[since_still <= since_turning], at)
        safe: Mask = np.minimum(np.minimum(since_wind, since_still), doubted) > quiet_ms
        return safe

    def _not_flattening(self, at: Floats) -> Mask:
        first_m_s, wind = self._values["wind.flatten_from_m_s"], self._plant.wind
        if not first_m_s:
            return np.ones(len(at), dtype=bool)
        gusty = wind.means(wind.times, GUST_MS) > 0.85 * first_m_s
        return self._since("gusts", wind.times[gusty], at) > ALL_STAGES_MS + _LOOK_MS

    def _since(self, condition: str, held_at: Floats, at: Floats) -> Floats:
        """The milliseconds from when the condition last held to each of these times."""
        held_at = np.append(self._last_ms.get(condition, -1e15), held_at[held_at <= at[-1]])
        held_at = np.maximum.accumulate(held_at)
        self._last_ms[condition] = held_at[-1]
        since: Floats = at - held_at[np.searchsorted(held_at, at, side="right") - 1]
        return since

    def _lasting(
        self, what: str, failed: Mask, at: Floats, looks: int
    ) -> Iterator[tuple[str, float]]:
        """A violation once this many looks in a row have failed."""
        running = self._failed_looks.get(what, 0)
        for index in np.flatnonzero(failed):
            running = running + 1 if index == 0 or failed[index - 1] else 1
            if running == looks:
                yield "the array " + what, at[index]
        self._failed_looks[what] = running if failed[-1] else 0


def _tilts(normals: Floats) -> Floats:
    tilts: Floats = np.degrees(np.arccos(np.clip(normals[:, 2], -1, 1)))
    return tilts
