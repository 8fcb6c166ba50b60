"""The energy account: what the tracker made and spent, beside what other arrays would have made."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sunward_sim.hardware.frame import Frame
from sunward_sim.pv import Floats
from sunward_sim.pv.array import Array
from sunward_sim.pv.orientation import equator_azimuth, normal, tilt_azimuth
from sunward_sim.pv.rows import RowShade
from sunward_sim.pv.sky import Sky
from sunward_sim.run.load_account import LoadAccount
from sunward_sim.run.oracle import brightest, brightest_in_rows
from sunward_sim.run.result import ENERGIES, STATES, Result, Rows
from sunward_sim.run.rig import Block
from sunward_sim.weather.conditions import Ints

_WEATHER_STOWS = [STATES.index(state) for state in ("wind", "hail", "snow", "rain")]
_TRACKING = STATES.index("tracking")
_BINS_PER_DEG = 1000


class Ledger:
    """Fills in a Result, a block at a time, in memory that does not grow with the run."""

    def __init__(self, values: Mapping[str, Any], frame: Frame, result: Result) -> None:
        self._result, self._frame = result, frame
        self._rows = RowShade(values, frame.roll_axis) if values["rows.ground_cover"] else None
        self._backtracks: bool = values["rows.backtrack"]
        self._arrays = {name: Array(values, self._rows) for name in ("actual", "ideal", "oracle")}
        self._arrays["fixed"] = Array(values)
        self._fixed = normal(result.fixed_tilt_deg, equator_azimuth(result.latitude))
        self._controller_w: float = values["plant.controller_w"]
        self._pointing = np.zeros(180 * _BINS_PER_DEG + 1, dtype=np.int64)
        self._sample_score = (-1, 0.0)
        self._loads = LoadAccount(values, result.wind)

    def add(self, block: Block) -> Rows:
        conditions, sky, result = block.conditions, block.sky, self._result
        step_s = conditions.step_s
        actual = self._frame.normals(block.angles, len(sky))
        ideal, oracle = self._references(sky, actual, block.states)
        normals = {"actual": actual, "ideal": ideal, "oracle": oracle, "fixed": self._fixed}
        made = {n: self._arrays[n].produce(sky, conditions, normals[n], step_s) for n in normals}
        tilts, azimuths = tilt_azimuth(actual)
        rows = Rows(
            block.times,
            block.states,
            tilts,
            azimuths,
            sky.ghi,
            sky.dni,
            sky.dhi,
            block.wind_speed,
            made["actual"].poa_global,
            made["actual"].ac_w,
            block.motor_w,
            *self._loads.add(block, tilts),
        )
        to_kwh = step_s / 3.6e6
        watts = (rows.poa_global, rows.ac_w, rows.motor_w, np.full(len(sky), self._controller_w))
        self._add_months(rows.time, [*watts, made["fixed"].ac_w, made["oracle"].ac_w], to_kwh)
        for name, lost_wh in made["actual"].losses_wh.items():
            result.losses_kwh[name] = result.losses_kwh.get(name, 0.0) + lost_wh / 1000
        costs = np.bincount(rows.state, made["ideal"].ac_w - rows.ac_w) * to_kwh
        for state in np.flatnonzero(np.bincount(rows.state)):
            name = STATES[state]
            result.state_cost_kwh[name] = result.state_cost_kwh.get(name, 0.0) + float(costs[state])
        self._add_pointing((actual - ideal)[rows.state == _TRACKING])
        self._add_days(rows, step_s)
        return rows

    def _references(self, sky: Sky, actual: Floats, states: Ints) -> tuple[Floats, Floats]:
        """Facing the sun, or backtracking; and facing the most light, except in a weather stow."""
        ideal, oracle = actual.copy(), actual.copy()
        day = np.flatnonzero((sky.sun[:, 2] > 0) | (states == _TRACKING))
        rows, aim = self._rows, sky.sun[day]
        ideal[day] = self._frame.facing(rows.backtracked(aim) if rows and self._backtracks else aim)
        lit = sky.lit()
        free = lit[~np.isin(states[lit], _WEATHER_STOWS)]
        known, light = [ideal[free], actual[free]], sky.take(free)
        best = brightest(self._frame, light, known)
        oracle[free] = brightest_in_rows(self._frame, light, rows, [best, *known]) if rows else best
        return ideal, oracle

    def _add_months(self, times: Floats, powers: list[Floats], to_kwh: float) -> None:
        first, last = (
            times[[0, -1]].astype(np.int64).astype("datetime64[s]").astype("datetime64[M]")
        )
        months = np.arange(first, last + 2)
        edges = np.searchsorted(times, months.astype("datetime64[s]").astype(np.int64))
        for month, begin, end in zip(months, edges, edges[1:], strict=False):
            sums = self._result.monthly.setdefault(str(month), dict.fromkeys(ENERGIES, 0.0))
            for name, power in zip(ENERGIES, powers, strict=True):
                sums[name] += float(power[begin:end].sum()) * to_kwh

    def _add_pointing(self, chords: Floats) -> None:
        errors = np.degrees(2 * np.arcsin(np.minimum(np.linalg.norm(chords, axis=1) / 2, 1)))
        bins = np.ceil(errors * _BINS_PER_DEG).astype(np.int64)
        self._pointing += np.bincount(bins, minlength=len(self._pointing))
        below = np.cumsum(self._pointing)
        self._result.pointing_error_p95_deg = (
            int(np.searchsorted(below, 0.95 * below[-1])) / _BINS_PER_DEG
        )

    def _add_days(self, rows: Rows, step_s: int) -> None:
        result = self._result
        days = ((rows.time + 240 * result.longitude) // 86400).astype(np.int64)
        edges = np.searchsorted(days, np.arange(days[0], days[-1] + 2))
        for begin, end in zip(edges, edges[1:], strict=False):
            hours = np.bincount(rows.state[begin:end], minlength=len(STATES)) * step_s / 3600
            day = int(days[begin])
            result.daily_hours[day] = result.daily_hours.get(day, 0.0) + hours
            # The sample is the brightest of the days with most states, whole days first.
            variety = int(np.count_nonzero(hours > 0.25)) + 100 * (hours.sum() > 23.9)
            score = (variety, float(rows.ac_w[begin:end].sum()))
            if score > self._sample_score:
                self._sample_score = score
                result.sample_day = rows.take(slice(begin, end)).coarser(60 // step_s)
