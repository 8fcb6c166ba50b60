"""Random trackers, weather, faults and console commands, each from a seed."""

import random
from functools import cache

import numpy as np

from sunward.settings import schema
from sunward.settings.resolve import axis_names
from sunward_sim.config.load import Config
from sunward_sim.config.table import ROWS
from sunward_sim.errors import InputError
from sunward_sim.run import Command, Fault, script, simulate
from sunward_sim.run.faults import KINDS
from sunward_sim.run.result import stamp
from tests.support.tracker import clear_weather, utc, with_columns

MINUTES = 8 * 60
SITES = ((45.0, 0.0), (-41.0, 174.0), (-1.0, 37.0), (69.0, 19.0), (33.0, -112.0))
COMMANDS = (
    *("halt", "auto", "auto", "auto", "home", "clear", "status", "sensors", "get", "log", "save"),
    *("stow", "stow snow", "stow hail", "stow cleaning", "reboot", "frobnicate", "goto 1e99"),
    *("goto 50 70", "goto -55", "goto 200 40", "jog 1 -15", "jog 2 5"),
    *("set strategy.dead_band_deg 0.5", "set night.tilt_deg 40", "time 2030-01-01T00:00Z"),
)


@cache
def choices(name):
    return [option for option in schema.find(name, ROWS)[4] if option != "custom"]


def settings(rng):
    latitude, longitude = rng.choice(SITES)
    given = {
        "site.latitude": latitude,
        "site.longitude": longitude,
        "plant.seed": rng.randrange(10**6),
        "plant.speed": rng.choice((1, 1, rng.uniform(0.85, 1.1))),
        "faults.retry_wait_s": rng.choice((300, 1800)),
        "clock.chip": rng.choice(("ds3231", "ds3231", "none")),
        "wind.sensor": rng.choice(("pulses", "pulses", "adc")),
        "homing.every_days": 1,
    }
    for name in ("mount.type", "strategy.name", "rain.sensor", "snow.sensor", "supply.sensor"):
        given[name] = rng.choice(choices(name))
    for name in ("estop.fitted", "wind.cable_loop", "clock.gps"):
        given[name] = rng.random() < 0.3
    for axis in ("axis1", "axis2"):
        for key in ("bridge", "encoder", "current_sensor"):
            given[f"{axis}.{key}"] = rng.choice(choices(f"{axis}.{key}"))
        coarse = given[f"{axis}.encoder"] == "reed" or rng.random() < 0.3
        if coarse:
            given[f"{axis}.pulses_per_mm"] = rng.choice((4, 8, 16))
            given[f"{axis}.pulses_per_deg"] = rng.choice((20, 50))
        given[f"{axis}.ramp_s"] = rng.choice((0, 0.2, 0.2, 1))
        if rng.random() < 0.2:
            given[f"{axis}.homing"] = "switch"
    return Config().changed(given)


def weather(rng, config, start):
    def spells(share):
        knots = np.array([rng.random() < share for _ in range(49)], dtype=float)
        return lambda seconds: 2 * knots[seconds // 1800]

    top = rng.choice((5, 12, 20, 30))
    knots = [rng.uniform(0, top) for _ in range(49)]
    site = config.values["site.latitude"], config.values["site.longitude"]
    return with_columns(
        clear_weather(*site),
        stamp(start),
        days=1,
        wind_speed=lambda seconds: np.interp(seconds / 1800, range(49), knots),
        rain_mm_h=spells(0.1),
        snow_mm_h=spells(0.05),
    )


def run(seed):
    rng = random.Random(seed)
    config = settings(rng)
    start = utc("2027-01-01T00:00Z") + rng.randrange(365 * 24) * 3600
    events = []
    for _ in range(rng.randrange(1, 10)):
        # Close together as often as not, so that one lands in the move that another causes.
        near = events and rng.random() < 0.5
        when = events[-1].utc + rng.uniform(0, 30) if near else start + rng.uniform(0, 6 * 3600)
        if rng.random() < 0.4:
            events.append(Command(rng.choice(COMMANDS), when))
            continue
        name = rng.choice([*KINDS, "gust", "gust", "power-cut", "power-cut"])
        axis = rng.randint(1, max(len(axis_names(config.values)), 1))
        fault = Fault(name, when, axis, rng.choice((None, None, rng.uniform(1, 3000))))
        try:
            script.check([fault], config.values, start, MINUTES)
        except InputError:
            continue
        events.append(fault)
    step_s = rng.choice((60, 60, 60, 10, 300))
    return simulate(
        config, weather(rng, config, start), start, MINUTES, step_s=step_s, faults=events
    )


def failures(seeds):
    """Violations, and any exception inside the firmware, by seed."""
    found = {}
    for seed in seeds:
        result = run(seed)
        errors = [name for name in result.faults if name in ("crashed", "console-error")]
        if result.violations or errors or "strategy-error" in result.faults:
            found[seed] = result.violations + result.faults
    return found
