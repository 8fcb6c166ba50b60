"""A slow drive can need hours to reach the sun. While it hurries, it does all that it can."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sunward_sim.hardware.motor import Motor
from sunward_sim.pv import Floats
from sunward_sim.weather.conditions import Mask

_HURRYING_SHARE = 0.5  # of the most that its duty cycle lets it turn; load and cold take some


class CatchingUp:
    """Only for a drive that needs more than `usual_ms` for its travel, at its rated duty."""

    def __init__(
        self, values: Mapping[str, Any], motors: Sequence[Motor], look_ms: int, usual_ms: int
    ) -> None:
        self._hurrying_deg: dict[int, float] = {}  # from one look to the next, by axis
        self._last_deg: dict[int, float] = {}
        for index, motor in enumerate(motors):
            gearing = motor.gearing
            duty = values[f"{motor.axis}.duty_percent"] / 100
            travel_ms = gearing.high / motor.rate / duty
            if travel_ms > usual_ms:
                travel_deg = abs(gearing.angle(gearing.high) - gearing.angle(0))
                self._hurrying_deg[index] = _HURRYING_SHARE * travel_deg * look_ms / travel_ms

    def at_looks(self, angles: Sequence[Floats], looks: int) -> Mask:
        """For each look, whether such a drive has hurried since the one before."""
        hurried = np.zeros(looks, dtype=bool)
        for index, least_deg in self._hurrying_deg.items():
            angle = angles[index]
            turned_deg = np.diff(angle, prepend=self._last_deg.get(index, angle[0]))
            hurried |= np.abs(turned_deg) >= least_deg
            self._last_deg[index] = angle[-1]
        return hurried
