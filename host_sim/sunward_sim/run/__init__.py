"""The closed loop: the real firmware on the simulated plant, through a stretch of weather."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.pv.orientation import equator_azimuth
from sunward_sim.pv.sky import Sky
from sunward_sim.pv.tilt import best_tilt
from sunward_sim.run import script
from sunward_sim.run.commands import Command
from sunward_sim.run.faults import Fault, schedule
from sunward_sim.run.hands import unattended
from sunward_sim.run.ledger import Ledger
from sunward_sim.run.result import Result, Rows
from sunward_sim.run.rig import Rig
from sunward_sim.weather.series import Weather

__all__ = ["Command", "Fault", "Result", "Rows", "simulate"]

_BLOCK_ROWS = 21600
_TILT_ROWS = 20000  # enough of a long file to find the best fixed tilt


def simulate(
    config: Config,
    weather: Weather,
    start: int,
    minutes: int,
    *,
    step_s: int = 60,
    faults: Sequence[Fault | Command] = (),
    progress: Callable[[float], None] | None = None,
    on_rows: Callable[[Rows], None] | None = None,
) -> Result:
    """Run from the UTC second `start`. `on_rows` is given every step's values, in order."""
    if not 1 <= step_s <= 3600 or (60 % step_s and step_s % 60):
        raise InputError(
            f"--step must divide a minute, or be whole minutes up to 3600 s, not {step_s}"
        )
    values = config.values
    script.check(faults, values, start, minutes)
    if values["mqtt.enabled"]:  # there is no broker to report to
        config = config.changed({"mqtt.enabled": False})
    if values["modbus_tcp.enabled"]:  # nor is there a client to serve
        config = config.changed({"modbus_tcp.enabled": False})
    if values["web.enabled"]:
        config = config.changed({"web.enabled": False})
    if values["update.enabled"]:
        config = config.changed({"update.enabled": False})
    rig = Rig(unattended(config), weather, start, step_s)
    rig.skip_lulls = step_s == 60 and not faults
    rig.commission()
    schedule(rig, faults)
    result = Result(
        weather.name,
        weather.latitude,
        weather.longitude,
        values["mount.type"],
        values["strategy.name"],
        start,
        minutes,
        step_s,
        _fixed_tilt(config, weather),
    )
    ledger = Ledger(values, rig.plant.frame, result)
    each = max(step_s // 60, 1)
    block = max(_BLOCK_ROWS * min(step_s, 60) // 60, 1440) // each * each
    for done in range(0, minutes, block):
        rig.load(min(block, minutes - done))
        rig.run_until(rig.end_ms)
        rows = ledger.add(rig.collect())
        if on_rows:
            on_rows(rows.coarser(each) if each > 1 else rows)
        if progress:
            progress(min((done + block) / minutes, 1.0))
    result.motor_starts = sum(motor.starts for motor in rig.plant.motors)
    result.position_error_max_deg = rig.position_error_deg
    result.timeline = rig.timeline
    result.faults = rig.faults_named()
    result.violations = rig.judge.violations()
    return result


def _fixed_tilt(config: Config, weather: Weather) -> float:
    """The best for the whole file, since a fixed array is not moved for a short run."""
    stride = len(weather.ghi) // _TILT_ROWS | 1
    while stride > 1 and (stride % 3 == 0 or stride % 5 == 0):  # or it keeps to the same hours
        stride += 2
    columns: dict[str, Any] = {
        name: column[::stride]
        for name, column in vars(weather).items()
        if isinstance(column, np.ndarray)
    }
    shift_s = weather.sun_shift_s - (stride - 1) * weather.step_s / 2
    sample = replace(weather, step_s=stride * weather.step_s, sun_shift_s=shift_s, **columns)
    return best_tilt(Sky(sample.rows(), config.values), equator_azimuth(weather.latitude))
