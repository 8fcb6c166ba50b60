"""A cloudless day of an az-el tracker whose motors only have a speed and a duty cycle.

The firmware's own aiming and planning steer it, a minute at a time. It is much cheaper than
the simulator, and so can search every latitude and season.
"""

from functools import cache

import numpy as np

from sunward import strategies
from sunward.day_plan.day import Day, noon_to_plan
from sunward.drive_speed import DriveSpeed, needs_a_plan
from sunward.geometry.mount import Mount
from sunward.tracking import Tracking
from sunward_sim.config.load import Config
from sunward_sim.pv.orientation import normal
from sunward_sim.pv.sky import Sky
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.source import load_weather

NEW_YEAR = 1798761600  # 2027
AXES = ("axis1", "axis2")
_EVE_MINUTES = 360  # it starts the evening before, so that the night's turn is part of the day
_FAST_TILT_DEG_S = 1.4
_RUNS_A_MINUTE = 4  # in `most_light`: the parts of a minute for which the motor may run


def values_for(latitude, settings):
    site = {"site.latitude": float(latitude), "site.longitude": 0.0, "mount.type": "az-el"}
    return Config(site | settings).values


@cache
def _weather(latitude):
    return load_weather("clear", Config({"site.latitude": latitude, "site.longitude": 0.0}))[0]


@cache
def clear_sky(latitude, day):
    """Each minute from the eve of this day of the year until its end."""
    start = NEW_YEAR + 86400 * day - 60 * _EVE_MINUTES
    weather = minutes(_weather(float(latitude)), start, _EVE_MINUTES + 1440, 1)
    return start, Sky(weather, values_for(latitude, {}))


class Motor:
    """It runs until it is hot, and then rests until it is half cool."""

    def __init__(self, values, axis, angle):
        slew = values[axis + ".linkage"] == "slew"
        self.deg_s = values[axis + ".speed_deg_s"] if slew else _FAST_TILT_DEG_S
        self.duty = values[axis + ".duty_percent"] / 100
        self.hot_s = values[axis + ".max_run_s"] * (1 - self.duty)
        self.angle = self.goal = angle
        self.heat_s, self.resting = 0.0, False

    def running(self):
        return self.angle != self.goal and not self.resting

    def advance(self, seconds):
        run_s = 0.0
        if self.running():
            run_s = min(abs(self.goal - self.angle) / self.deg_s, seconds)
            if self.duty < 1 and self.heat_s + run_s * (1 - self.duty) > self.hot_s:
                run_s, self.resting = (self.hot_s - self.heat_s) / (1 - self.duty), True
            left = abs(self.goal - self.angle) - run_s * self.deg_s
            self.angle = self.goal - np.sign(self.goal - self.angle) * left * (left > 1e-6)
        self.heat_s = max(self.heat_s + run_s - self.duty * seconds, 0.0)
        self.resting = self.resting and self.heat_s > self.hot_s / 2


def path(values, start, sky, plans=True):
    """The bearing and the tilt in the middle of each minute."""
    mount, view, day = Mount(values), strategies.View(), None
    tracking = Tracking(values, mount, strategies.Strategy(values, mount))
    speeds = [DriveSpeed(values, axis) for axis in AXES]
    plans = plans and needs_a_plan(values)
    suns = [tuple(sun) for sun in sky.sun.tolist()]
    first = mount.angles(suns[0], [sum(ends) / 2 for ends in mount.limits])
    motors = [Motor(values, axis, angle) for axis, angle in zip(AXES, first, strict=True)]
    angles = []
    for minute, sun in enumerate(suns):
        view.utc, view.sun, night = start + 60 * minute + 30, sun, sun[2] < 0
        if not any(motor.running() for motor in motors):
            if plans and (not day or view.utc - day.noon_utc > (0 if night else 43200)):
                day = Day(values, mount, speeds, noon_to_plan(view.utc, 0.0, night))
            if night:
                target = day.night_pose(view.utc, [None, 0.0]) if day else [None, 0.0]
            else:
                view.angles = [motor.angle for motor in motors]
                view.facing = mount.normal(view.angles)
                target = tracking.target(view)
                if day and day.steering:
                    target = day.steering.steer(target, view, False, motors[0].heat_s)
            for motor, angle in zip(motors, target or (), strict=False):
                motor.goal = motor.angle if angle is None else angle
        before = [motor.angle for motor in motors]
        for motor in motors:
            motor.advance(60)
        angles.append([(a + motor.angle) / 2 for a, motor in zip(before, motors, strict=True)])
    return np.array(angles).T


def light(values, start, sky, plans=True):
    """Wh/m2 on the panel in the day."""
    bearing, tilt = path(values, start, sky, plans)
    return sky.poa(normal(tilt, bearing))[_EVE_MINUTES:].sum() / 60


def most_light(values, sky):
    """What no planner can beat with this bearing drive, by dynamic programming.

    The states are the bearing and the motor's heat, both in quarter minutes of running. The tilt
    is always the best, and takes no time. The duty must be a multiple of 25%.
    """
    motor = Motor(values, "axis1", 0.0)
    part_s = 60 / _RUNS_A_MINUTE
    lit = sky.lit()
    sky = sky.take(lit[lit >= _EVE_MINUTES])
    east, north, up = sky.sun.T
    low, high = values["axis2.min_deg"], values["axis2.max_deg"]
    powers = []
    first, last = values["axis1.min_deg"], values["axis1.max_deg"]
    for bearing in np.linspace(first, last, int((last - first) / (motor.deg_s * part_s)) + 1):
        ahead = east * np.sin(np.radians(bearing)) + north * np.cos(np.radians(bearing))
        tilts = np.degrees(np.arctan2(ahead, up)) + np.array([[-4], [-2], [0], [2], [4]])
        bearings = np.full(len(up), bearing)
        powers.append(np.max([sky.poa(normal(t, bearings)) for t in tilts.clip(low, high)], axis=0))
    heats, cooled = int(motor.hot_s / part_s) + 1, round(motor.duty * _RUNS_A_MINUTE)
    best = np.zeros((len(powers), heats))
    for power in np.array(powers).T:
        padded = np.pad(best, ((_RUNS_A_MINUTE, _RUNS_A_MINUTE), (0, 0)), constant_values=-np.inf)
        best = np.full_like(best, -np.inf)
        for run in range(-_RUNS_A_MINUTE, _RUNS_A_MINUTE + 1):
            came_from = padded[_RUNS_A_MINUTE + run :][: len(best)]
            for heat in range(heats):
                after = max(heat + abs(run) - cooled, 0)
                if after < heats:
                    best[:, after] = np.maximum(best[:, after], came_from[:, heat])
        best += power[:, None]
    return best.max() / 60
