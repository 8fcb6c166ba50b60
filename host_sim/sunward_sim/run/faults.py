"""Puts the faults and the commands of a script on a rig's timetable."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sunward_sim.run.commands import Command, type_in
from sunward_sim.run.fault_kinds import GUST_M_S, KINDS

if TYPE_CHECKING:
    from sunward_sim.run.rig import Rig

_SQUALL_M_S, _SQUALL_RISE_S = (6.0, 28.0), 30
_WINDS = ("gust", "squall")  # these are weather, and excuse nothing
_UPSETTING = ("clock-lost", "clock-jump", "clock-backwards", "bus-dead")  # until the time is set


@dataclass(frozen=True)
class Fault:
    name: str
    utc: float
    axis: int = 1
    seconds: float | None = None  # None: as long as its kind lasts by default


def schedule(rig: "Rig", script: Iterable[Fault | Command]) -> None:
    for item in script:
        if isinstance(item, Fault):
            _inject(rig, item)
        else:
            type_in(rig, item)


def _inject(rig: "Rig", fault: Fault) -> None:
    kind = KINDS[fault.name]
    label = f"{fault.name}:{fault.axis}" if kind.drive else fault.name

    def switch(on: bool) -> None:
        rig.record("plant", label + (" begins" if on else " ends"))
        if kind.switch:
            kind.switch(rig, on)
        elif kind.drive:
            motor = rig.plant.motors[fault.axis - 1]
            motor.troubled = motor.watched = True
            kind.drive(rig, motor, on)
        for motor in rig.plant.motors:
            motor.feel_load()
        if fault.name not in _WINDS:
            rig.judge.fault(f"{label} {fault.utc}", on or fault.name in _UPSETTING)

    first = round((fault.utc - rig.timer.start) * 1000)
    seconds = fault.seconds or kind.seconds
    rig.at(first, lambda: switch(True))
    if seconds:
        last = first + round(seconds * 1000)
        rig.at(last, lambda: switch(False))
        if fault.name == "gust":
            rig.blasts.append((first, last, GUST_M_S))
        elif fault.name == "squall":
            rig.blasts += _squall(first, last)


def _squall(first_ms: int, last_ms: int) -> list[tuple[int, int, float]]:
    """A blast for each second of its rise, and one for the rest."""
    starts = [*range(first_ms, last_ms, 1000)][: _SQUALL_RISE_S + 1]
    speeds = np.interp(np.arange(len(starts)) + 0.5, (0, _SQUALL_RISE_S), _SQUALL_M_S)
    return list(zip(starts, [*starts[1:], last_ms], speeds.tolist(), strict=True))
