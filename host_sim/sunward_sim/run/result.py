"""What a run found."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np

from sunward.protection.priorities import PRIORITIES
from sunward_sim.pv import Floats
from sunward_sim.structure.loads import FORCE, TORQUE
from sunward_sim.weather.conditions import Ints

STATES = (*(row[0] for row in PRIORITIES), "off")  # off: no power, or no running controller
ENERGIES = ("poa_kwh_m2", "ac_kwh", "motor_kwh", "controller_kwh", "fixed_kwh", "oracle_kwh")
TILT_EDGES_DEG, WIND_EDGES_M_S = np.arange(0, 92.6, 2.5), np.arange(0, 76.0)


def stamp(utc: float) -> str:
    """ISO, with milliseconds where there are any."""
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=round(utc * 1000))
    text = moment.isoformat(timespec="milliseconds" if moment.microsecond else "seconds")
    return text.replace("+00:00", "Z")


class Event(NamedTuple):
    utc: float
    source: str  # firmware (its log), plant (a fault) or console (what was typed)
    text: str


@dataclass
class Rows:
    """A value for each step. Angles are at a step's middle; all but two peaks are its means."""

    time: Floats  # UTC seconds at each step's start
    state: Ints  # indexes into STATES
    surface_tilt: Floats
    surface_azimuth: Floats
    ghi: Floats
    dni: Floats
    dhi: Floats
    wind_speed: Floats
    poa_global: Floats
    ac_w: Floats
    motor_w: Floats
    wind_force_n: Floats  # of the mean wind
    wind_gust: Floats  # the step's highest wind
    wind_force_max_n: Floats  # and its highest force

    def take(self, index: slice) -> "Rows":
        return Rows(**{name: column[index].copy() for name, column in vars(self).items()})

    def coarser(self, factor: int) -> "Rows":
        """Every `factor` rows as one."""
        starts = np.arange(0, len(self.time), factor)
        sizes = np.diff(starts, append=len(self.time))
        columns = {}
        for name, column in vars(self).items():
            if name == "time":
                columns[name] = column[starts]
            elif name in ("state", "surface_tilt", "surface_azimuth"):
                columns[name] = column[starts + sizes // 2]
            elif name in ("wind_gust", "wind_force_max_n"):
                columns[name] = np.maximum.reduceat(column, starts)
            else:
                columns[name] = np.add.reduceat(column, starts) / sizes
        return Rows(**columns)


class Peak(NamedTuple):
    value: float
    utc: float
    wind_m_s: float
    tilt_deg: float


@dataclass
class WindLoads:
    """Loads go by their names in `structure.loads`."""

    area_m2: float = 0.0
    peaks: dict[str, Peak] = field(default_factory=dict)
    ratings: dict[str, float] = field(default_factory=dict)  # those that the owner gave
    exposed_s: float = 0.0  # over a wind limit, and not stowed
    seconds_met: Floats = field(  # between TILT_EDGES_DEG, and between WIND_EDGES_M_S
        default_factory=lambda: np.zeros((len(TILT_EDGES_DEG) - 1, len(WIND_EDGES_M_S) - 1))
    )

    def over_rating(self) -> list[str]:
        return [name for name, rating in self.ratings.items() if self.peaks[name].value > rating]

    def summary(self) -> dict[str, Any]:
        torques = [peak.value for name, peak in self.peaks.items() if name.endswith(TORQUE)]
        return {
            "wind_force_max_n": self.peaks[FORCE].value,
            "wind_torque_max_n_m": max(torques, default=0.0),
            "exposed_s": self.exposed_s,
            "wind_loads": {
                name: {"max": value, "time": stamp(utc), "wind_m_s": wind, "tilt_deg": tilt}
                for name, (value, utc, wind, tilt) in self.peaks.items()
            },
            "over_rating": self.over_rating(),
        }


@dataclass
class Result:
    weather: str
    latitude: float
    longitude: float
    mount: str
    strategy: str
    start: int  # UTC seconds
    minutes: int
    step_s: int
    fixed_tilt_deg: float
    monthly: dict[str, dict[str, float]] = field(default_factory=dict)  # "2027-01": ENERGIES
    # Hours in each of STATES, by days counted from 1970 in the site's solar time.
    daily_hours: dict[int, Floats] = field(default_factory=dict)
    losses_kwh: dict[str, float] = field(default_factory=dict)  # from rated power to AC
    # What facing the sun would have added in each state; negative where the state did better.
    state_cost_kwh: dict[str, float] = field(default_factory=dict)
    sample_day: Rows | None = None  # an eventful one, at a minute or more
    motor_starts: int = 0
    pointing_error_p95_deg: float = 0.0  # while tracking, from the best within reach of the sun
    position_error_max_deg: float = 0.0  # of a position that the firmware trusted
    wind: WindLoads = field(default_factory=WindLoads)
    faults: list[str] = field(default_factory=list)
    violations: list[str] = field(default_factory=list)
    timeline: list[Event] = field(default_factory=list)

    def energies(self) -> dict[str, float]:
        """ENERGIES over the whole run, and `net_kwh`."""
        sums = {name: sum(month[name] for month in self.monthly.values()) for name in ENERGIES}
        return sums | {"net_kwh": sums["ac_kwh"] - sums["motor_kwh"] - sums["controller_kwh"]}

    def hours_in_state(self) -> dict[str, float]:
        hours = np.sum(list(self.daily_hours.values()), axis=0)
        return {state: float(h) for state, h in zip(STATES, hours, strict=True) if h}

    def summary(self) -> dict[str, Any]:
        return {
            "weather": self.weather,
            "latitude": self.latitude,
            "longitude": self.longitude,
            "mount": self.mount,
            "strategy": self.strategy,
            "start": stamp(self.start),
            "days": self.minutes / 1440,
            "step_s": self.step_s,
            **self.energies(),
            "fixed_tilt_deg": self.fixed_tilt_deg,
            "motor_starts": self.motor_starts,
            "pointing_error_p95_deg": self.pointing_error_p95_deg,
            "position_error_max_deg": self.position_error_max_deg,
            "hours_in_state": self.hours_in_state(),
            "state_cost_kwh": self.state_cost_kwh,
            **self.wind.summary(),
            "faults": self.faults,
            "violations": self.violations,
        }
