"""An inverter's log in the steps that the study uses, with its clipping and outages marked."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pvlib

from sunward_sim.pv import Floats
from sunward_sim.pv.clear_sky import clear_sky
from sunward_sim.pv.dates import day_of_year
from sunward_sim.solar import sun_vectors
from sunward_sim.weather.calendar import DAY_S
from sunward_sim.weather.cleaning.output import OutputLog
from sunward_sim.weather.conditions import Conditions, Ints, Mask

# The rules that split light into beam and diffuse do not hold from minute to minute.
_SHORTEST_STEP_S = 900
_HIGH_SUN = 0.17  # the sine of 10 degrees; above it, even a dark sky gives some power
_SHORTEST_OUTAGE_S = 5400  # of zeros; a coarse meter writes shorter runs in weak light
_NEAR_LIMIT = 0.03  # of the inverter's limit: as far as a meter's noise takes a clipped value
_PILE_UP = 1.5  # how many times more rows lie at a limit than just under it
_LEAST_LIMIT = 0.4  # of the rated power
_WARMEST_DAY, _WARMEST_HOUR = 200, 15  # in the north, and in solar time


@dataclass
class Record:
    """A value for each step. Powers are shares of the array's rated power."""

    clear: Conditions  # a cloudless sky over the log
    power: Floats  # 0 in an outage
    swing: Floats  # the standard deviation of the power within the step, over its mean
    clipped: Mask
    outage: Mask
    day: Ints  # counted from 0, in solar time
    limit: float  # of the inverter; infinite if the log never reaches it
    altitude_m: float

    @property
    def sound(self) -> Mask:
        """The steps that tell how much light there was."""
        return (self.clear.sun[:, 2] > 0) & ~self.clipped & ~self.outage

    def take(self, index: Ints | Mask) -> "Record":
        arrays = {
            name: getattr(self, name)[index]
            for name in ("power", "swing", "clipped", "outage", "day")
        }
        return replace(self, clear=self.clear.take(index), **arrays)


def make_record(log: OutputLog, rated_w: float) -> Record:
    each = math.ceil(_SHORTEST_STEP_S / log.step_s)
    step_s, group = each * log.step_s, np.arange(len(log.times)) // each

    def mean(values: Floats) -> Floats:
        count = np.bincount(group, np.isfinite(values))
        means: Floats = np.bincount(group, np.nan_to_num(values)) / np.where(count, count, np.nan)
        return means

    shares = log.power_w / rated_w
    limit, power = _limit(shares), mean(shares)
    clipped = mean((shares > limit * (1 - _NEAR_LIMIT)).astype(float)) > 0.5
    times = log.times[0] + (step_s - log.step_s) / 2 + step_s * np.arange(len(power), dtype=float)
    latitude, longitude, altitude_m = log.place
    if altitude_m is None:
        altitude_m = float(pvlib.location.lookup_altitude(latitude, longitude))
    site = latitude, longitude, altitude_m
    temp_air = _usual_temp_air(times, *site) if log.temp_air is None else mean(log.temp_air)
    clear = cloudless(times, step_s, temp_air, *site)
    outage = _outages(power, clear.sun[:, 2], step_s)
    day = ((times + 240 * log.place.longitude) // DAY_S).astype(np.int64)
    swing = np.sqrt(np.maximum(mean(shares**2) - power**2, 0)) / np.maximum(power, 1e-9)
    power, swing = np.nan_to_num(power), np.minimum(np.nan_to_num(swing), 1.0)
    return Record(clear, power, swing, clipped, outage, day - day[0], limit, altitude_m)


def cloudless(
    times: Floats, step_s: int, temp_air: Floats, latitude: float, longitude: float, height_m: float
) -> Conditions:
    sun, nil = sun_vectors(times, latitude, longitude, height_m), np.zeros(len(times))
    light = clear_sky("ineichen", times, sun, latitude, longitude, height_m)
    return Conditions(
        step_s, times, sun, *light, temp_air, nil, nil, nil.astype(np.int64), nil, nil
    )


def _usual_temp_air(times: Floats, latitude: float, longitude: float, height_m: float) -> Floats:
    """A rough climate in °C. Without one, what cells gain in the cold passes for a clearer sky."""
    yearly_mean = 27 - 0.0058 * latitude**2 - 0.003 * height_m
    season = np.cos(2 * np.pi * (day_of_year(times) - _WARMEST_DAY) / 365)
    hour = np.cos(2 * np.pi * ((times + 240 * longitude) / DAY_S - _WARMEST_HOUR / 24))
    degrees: Floats = yearly_mean + 0.22 * latitude * season + 4 * hour
    return degrees


def _limit(power: Floats) -> float:
    """The power at which rows pile up. Without clipping, they thin out toward the highest."""
    bright = power[power > _LEAST_LIMIT]
    if len(bright) < 4:
        return math.inf
    top = float(np.quantile(bright, 0.995))
    at_top = bright[bright > top * (1 - 2 * _NEAR_LIMIT)]
    under = (bright > top * (1 - 4 * _NEAR_LIMIT)).sum() - len(at_top)
    limit = float(np.median(at_top))
    # A clear noon piles rows up too, 2.4 times as many, but they do not share one value.
    # A coarse meter gives them one value, but does so at every other level too.
    same = np.abs(bright - limit) <= 0.002 * limit
    next_commonest = np.unique(bright[~same], return_counts=True)[1].max(initial=1)
    flat = same.sum() > max(len(at_top) / 3, 3 * next_commonest)
    piled = len(at_top) > max(_PILE_UP * under, 8) or flat
    return limit if piled else math.inf


def _outages(power: Floats, up: Floats, step_s: int) -> Mask:
    """Daylight with no value, or with a run of zeros. An inverter is also silent at dawn."""
    daylight = np.flatnonzero(up > 0)
    dead = ~(power[daylight] > 0)
    run = np.cumsum(~dead)
    high = dead & (up[daylight] > _HIGH_SUN)
    unknown = np.bincount(run, high & np.isnan(power[daylight])) > 0
    lasting = np.bincount(run, high) * step_s >= _SHORTEST_OUTAGE_S
    outage = np.zeros(len(power), dtype=bool)
    outage[daylight] = dead & (unknown | lasting)[run]
    return outage
