"""How near `optimal` comes to the most that any tracker with its motors could net.

    SUNWARD_WEATHER_DIR=... python -m benchmarks.limit [MONTH ...]

The limit knows the whole future. It is the best path through a grid of both axes' positions, found
by dynamic programming. It has a position in the middle of each minute, where the simulator counts
the light. Its motors have the speed and the current of the plant's, at that minute's temperature.
It stands where `program` stands at night and in every stow, and pays for the same moves there.
It is spared inrush, ramps, the wind's drag and the duty cycle.

The bound without foresight is the same search, but each minute pays only the light that could be
expected from the minutes before. A tracker that cannot see ahead earns that on average wherever it
stands, so it cannot beat the best such path, unless it has a better forecast.
"""

import os
import sys
from dataclasses import dataclass
from functools import cache
from math import ceil, floor
from pathlib import Path

import numpy as np
from scipy.ndimage import maximum_filter1d

from benchmarks.light_forecast import expected_sky
from sunward_sim.config.load import from_options
from sunward_sim.hardware import Timer
from sunward_sim.hardware.frame import Frame
from sunward_sim.hardware.gearing import Gearing
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.supply import Supply
from sunward_sim.pv.array import Array
from sunward_sim.pv.orientation import normal
from sunward_sim.pv.sky import Sky
from sunward_sim.run import Rows, simulate
from sunward_sim.run.result import STATES
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

LYNGBY = ("site.latitude=55.791", "site.longitude=12.525")
DEVELOPED_ON = {"2015-11": "dtu_2015_11.csv", "2016-04": "dtu_2016_04.zip"}
HELD_OUT = {"2016-08": "dtu_2016_08.zip", "2017-05": "dtu_2017_05.zip"}
GRID_DEG = 2.0  # on average
# Charging each start a price, and refunding so many starts, bounds what that many can net.
START_PRICES_WH = np.array((0.0, 0.08, 0.2))
_BLOCK_MINUTES = 6  # more would outgrow the processor's cache


@dataclass(frozen=True)
class Travel:
    """What a motor can do in one direction before the next minute's light is counted."""

    most_cells: int
    wh_per_cell: float


def after_moving(nets_wh, travels, start_prices_wh):
    """The most that can be left on reaching each cell, given that in each cell before the move.

    `nets_wh` has a grid for each price. `travels` has, for each axis, a Travel up and one down.
    """
    for axis, (up, down) in enumerate(travels, 1):
        rising = _after_rising(nets_wh, axis, up)
        falling = np.flip(_after_rising(np.flip(nets_wh, axis), axis, down), axis)
        nets_wh = np.maximum(nets_wh, np.maximum(rising, falling) - start_prices_wh[:, None, None])
    return nets_wh


def _after_rising(nets_wh, axis, travel):
    cells = nets_wh.shape[axis]
    way_wh = np.expand_dims(np.arange(cells) * travel.wh_per_cell, 2 - axis)
    behind = min(travel.most_cells, cells)
    best = maximum_filter1d(nets_wh + way_wh, behind + 1, axis, mode="nearest", origin=behind // 2)
    return best - way_wh


class Drive:
    """An axis's range in cells of equal travel. One of them is exactly flat."""

    def __init__(self, values, axis, limits_deg, flat_deg):
        gearing = Gearing(values, axis)
        pulses = np.linspace(gearing.low, gearing.high, 2000)
        order = np.argsort(gearing.angles(pulses))
        pulses, known = pulses[order], gearing.angles(pulses)[order]
        way = np.abs(pulses - pulses[0])
        low, flat, high = np.interp((limits_deg[0], flat_deg, limits_deg[1]), known, way)
        cell = (high - low) * GRID_DEG / (limits_deg[1] - limits_deg[0])
        cells = np.arange(floor((low - flat) / cell), ceil((high - flat) / cell) + 1)
        self.angles = np.clip(np.interp(flat + cell * cells, way, known), *limits_deg)
        self._duties = (1, -1) if pulses[-1] > pulses[0] else (-1, 1)
        self._run = cache(lambda duty, celsius: _time_and_energy(values, axis, duty, celsius, cell))

    def travels(self, seconds, celsius):
        """Up and down. Both the reach and the temperature are rounded in the motor's favour."""
        runs = (self._run(duty, ceil(celsius)) for duty in self._duties)
        return [Travel(ceil(seconds / cell_s), cell_wh) for cell_s, cell_wh in runs]


def _time_and_energy(values, axis, duty, celsius, pulses):
    """The seconds and Wh that the plant's motor takes for this travel, once it is up to speed."""
    timer = Timer(0)
    motor = Motor(axis, values, timer, Supply(values), print)
    motor.weather = lambda: (0.0, celsius)
    motor.power(duty)
    readings = []
    for timer.ms in (2000, 3000):
        motor.advance()
        readings.append((motor.shaft, motor.joules))
    pulses_per_s, watts = np.abs(np.subtract(*readings))
    return pulses / pulses_per_s, watts * pulses / pulses_per_s / 3600


class Search:
    """The best paths through the minutes of a run of `program`."""

    def __init__(self, config, weather, rows, result):
        values, frame = config.values, Frame(config.values)
        axes = zip(frame.axes, frame.limits, frame.flat(), strict=True)
        self._drives = [Drive(values, *axis) for axis in axes]
        mesh = np.meshgrid(*(drive.angles for drive in self._drives), indexing="ij")
        self._shape = mesh[0].shape
        self._normals = frame.normals([grid.ravel() for grid in mesh], mesh[0].size)
        self._conditions = minutes(weather, int(rows.time[0]), len(rows.time), values["plant.seed"])
        self.sky = Sky(self._conditions, values)
        self._array = Array({**values, "array.snow_cover": False})
        self._rows = rows
        self._stood = normal(rows.surface_tilt, rows.surface_azimuth)
        # Snow lies on every path as it did on `program`'s.
        bare_w = self._array.produce(self.sky, self._conditions, self._stood, 60).ac_w
        self._unsnowed = np.where(bare_w > 0, rows.ac_w / np.maximum(bare_w, 1e-9), 1.0)
        self._releases = [event.utc for event in result.timeline if event.text == "state tracking"]

    def gains_kwh(self, sky):
        """Over `program` under the same sky, at each of START_PRICES_WH."""
        rows = self._rows
        free = rows.state == STATES.index("tracking")
        nets_wh = np.zeros((len(START_PRICES_WH), *self._shape))
        for run in np.split(np.arange(len(free)), np.flatnonzero(np.diff(free)) + 1):
            nets_wh = self._track(nets_wh, run, sky) if free[run[0]] else self._stow(nets_wh, run)
        program_w = self._array.produce(sky, self._conditions, self._stood, 60).ac_w
        program_wh = ((program_w * self._unsnowed)[free].sum() - rows.motor_w.sum()) / 60
        return (nets_wh.max(axis=(1, 2)) - program_wh) / 1000

    def _track(self, nets_wh, run, sky):
        for block in np.array_split(run, len(run) // _BLOCK_MINUTES + 1):
            index = np.repeat(block, len(self._normals))
            planes = np.tile(self._normals, (len(block), 1))
            made = self._array.produce(sky.take(index), self._conditions.take(index), planes, 60)
            for minute, grid_w in zip(block, made.ac_w.reshape(-1, *self._shape), strict=True):
                nets_wh = self._move(nets_wh, minute, self._seconds_free(minute))
                nets_wh += grid_w * self._unsnowed[minute] / 60
        return nets_wh

    def _stow(self, nets_wh, run):
        """Go to where `program` first comes to rest, in whatever time it takes, and follow it."""
        motor_w = self._rows.motor_w[run]
        rest = min([*np.flatnonzero(motor_w == 0), len(run) - 1])
        arrived_wh = self._move(nets_wh, run[0], 3600)[:, *self._cell(run[rest])]
        nets_wh = np.full_like(nets_wh, -np.inf)
        # The last minute may hold the start of `program`'s own way back to the sun.
        nets_wh[:, *self._cell(run[-1])] = arrived_wh - motor_w[rest:-1].sum() / 60
        return nets_wh

    def _move(self, nets_wh, minute, seconds):
        celsius = self._conditions.temp_air[minute]
        travels = [drive.travels(seconds, celsius) for drive in self._drives]
        return after_moving(nets_wh, travels, START_PRICES_WH)

    def _seconds_free(self, minute):
        """To move in since the middle of the minute before, or since a stow's end."""
        middle = self._rows.time[minute] + 30
        released = self._releases[np.searchsorted(self._releases, middle, side="right") - 1]
        return min(middle - released + 1, 60)

    def _cell(self, minute):
        return np.unravel_index(np.argmax(self._normals @ self._stood[minute]), self._shape)


def with_few_starts(gains_kwh, starts):
    return (gains_kwh + START_PRICES_WH / 1000 * starts).min()


def run(month, strategy):
    path = Path(os.environ["SUNWARD_WEATHER_DIR"], (DEVELOPED_ON | HELD_OUT)[month])
    weather, config = load_weather(str(path), from_options([*LYNGBY, f"strategy.name={strategy}"]))
    blocks = []
    result = simulate(config, weather, *span(weather, None, None), on_rows=blocks.append)
    rows = Rows(
        **{name: np.concatenate([vars(b)[name] for b in blocks]) for name in vars(blocks[0])}
    )
    return config, weather, rows, result


def main():
    print("| Month | `program` | The limit | Without foresight | `optimal` | Starts |")
    print("|---" * 6 + "|")
    for month in sys.argv[1:] or DEVELOPED_ON | HELD_OUT:
        program = run(month, "program")
        search = Search(*program)
        plain, ours = program[-1].summary(), run(month, "optimal")[-1].summary()
        net, starts = plain["net_kwh"], plain["motor_starts"]
        limit = search.gains_kwh(search.sky)[0]
        blind = with_few_starts(search.gains_kwh(expected_sky(search.sky)), starts / 3)
        gains = (
            f"{gain / net:+.2%} ({gain / limit:.0%})" for gain in (blind, ours["net_kwh"] - net)
        )
        cells = (month, f"{net:.1f} kWh", f"{limit / net:+.2%}", *gains)
        print("|", " | ".join(cells), f"| {ours['motor_starts'] / starts:.1%} |", flush=True)


if __name__ == "__main__":
    main()
