"""From a drive's travel, in encoder pulses from home, to its axis's true angle."""

from collections.abc import Mapping
from math import acos, degrees
from typing import Any

import numpy as np

from sunward_sim.hardware.as_built import as_built
from sunward_sim.pv import Floats

_OVERRUN_DEG = 2.0  # from a slew drive's home, and from its far limit, to a hard stop
_OVERRUN_MM = 3.0  # from an actuator's home switch to its end


class Gearing:
    def __init__(self, values: Mapping[str, Any], axis: str) -> None:
        own = {name[len(axis) + 1 :]: v for name, v in values.items() if name.startswith(axis)}
        own = as_built(own, f"{values['plant.seed']} {axis}")
        self.linear: bool = own["linkage"] == "linear"
        unit = "mm" if self.linear else "deg"
        self._scale: float = own[f"pulses_per_{unit}"]
        self.rate: float = own[f"speed_{unit}_s"] * self._scale / 1000  # pulses a millisecond
        self.coast: float = own[f"coast_{unit}"] * self._scale
        self.backlash: float = own[f"backlash_{unit}"] * self._scale
        self._sign = -1 if own["inverted"] else 1
        overrun = (_OVERRUN_MM if self.linear else _OVERRUN_DEG) * self._scale
        self.low: float = -overrun if own["homing"] == "switch" else 0.0
        self._offset = 0.0
        if self.linear:
            self._sides = own["base_mm"], own["arm_mm"]
            self._retracted: float = own["retracted_mm"]
            self.high: float = own["stroke_mm"] * self._scale
            measured = (own["reference_mm"] - self._retracted) * self._scale
            self._offset = own["reference_deg"] - self.angle(measured)
        else:
            near, far = (own["min_deg"], own["max_deg"])[:: self._sign]
            if own["homing"] != "switch" and own["encoder"] in ("potentiometer", "inclinometer"):
                self.low = -overrun  # home is only a name for an angle
            self._offset = near + (own["home_deg"] - near + 180) % 360 - 180
            self.high = abs(far - self._offset) * self._scale + overrun
        span_deg = own["max_deg"] - own["min_deg"]
        self.stroke: float = self.high if self.linear else span_deg * self._scale  # as it is timed
        fitted = own["far_switch"] not in (None, "none")
        self.far_switch_at: float | None = self.high - overrun / 2 if fitted else None
        self._offset += own["zero_deg"] + values[f"plant.{axis}_zero_error_deg"]

    def angle(self, pulses: float) -> float:
        turned = degrees(acos(self._cosine(pulses))) if self.linear else pulses / self._scale
        return self._offset + self._sign * turned

    def angles(self, pulses: Floats) -> Floats:
        turned = (
            np.degrees(np.arccos(self._cosine(pulses))) if self.linear else pulses / self._scale
        )
        return self._offset + self._sign * turned

    def _cosine(self, pulses: Any) -> Any:
        base, arm = self._sides
        length = self._retracted + pulses / self._scale
        return (base * base + arm * arm - length * length) / (2 * base * arm)
