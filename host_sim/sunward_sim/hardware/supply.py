"""The battery and its wires, which the motors and the board share."""

from collections.abc import Callable, Mapping
from typing import Any

_RESET_SHARE = 0.4  # of the full voltage; below it the board's regulator drops out
_FLOAT_CHARGE_SWING = 0.09  # from 12.6 V to 13.8 V


class Supply:
    def __init__(self, values: Mapping[str, Any]) -> None:
        self.full_v: float = values["plant.supply_v"]
        self.charge = 1.0  # the voltage at rest, over that of a full battery
        timed = "none" in (values["axis1.encoder"], values["axis2.encoder"])
        swing = values["plant.battery_swing"]
        self._swing: float = _FLOAT_CHARGE_SWING * timed if swing is None else swing
        self.sunshine: Callable[[], float] = lambda: 0.0  # from 0 to 1
        self.ohms: float = values["plant.supply_ohm"]
        self.loads: list[Callable[[], float]] = []  # each gives its current
        self.on_collapse: Callable[[], None] | None = None

    def level(self) -> float:
        """The voltage with no load, over that of a full battery at rest."""
        return self.charge * (1 + self._swing * self.sunshine()) if self._swing else self.charge

    def volts(self) -> float:
        return self.level() * self.full_v - self.ohms * sum([amps() for amps in self.loads])

    def surge(self, most_amps: float) -> None:
        """A motor has just been given more power, and takes up to this current to speed up."""
        lowest_v = _RESET_SHARE * self.full_v
        if self.charge * self.full_v - self.ohms * most_amps * len(self.loads) >= lowest_v:
            return
        if self.volts() < lowest_v and self.on_collapse:
            self.on_collapse()
