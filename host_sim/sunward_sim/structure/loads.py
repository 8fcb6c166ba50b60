"""One tracker's loads, for any wind and pose."""

from collections.abc import Mapping, Sequence
from math import sqrt
from typing import Any

import numpy as np

from sunward_sim.hardware.frame import Frame
from sunward_sim.hardware.gearing import Gearing
from sunward_sim.hardware.stow import STILL_FLAT_DEG, Stow
from sunward_sim.pv import Floats
from sunward_sim.structure import plate

# A load is named as the `structure` setting that rates it. An axis's have its name before them.
FORCE, UNSTOWED_WIND = "force_n", "unstowed_wind_m_s"
TORQUE, ACTUATOR = "_torque_n_m", "_actuator_n"
_STROKE_POINTS = 200


class Structure:
    """Angles are the true ones, with an array for each axis."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.frame = frame = Frame(values)
        self.stow = Stow(frame, values["wind.stow_tilt_deg"])
        self.area_m2: float = values["structure.area_m2"] or _modules_area_m2(values)
        self.width_m: float = values["structure.width_m"] or sqrt(self.area_m2)
        self.gearings = [Gearing(values, axis) for axis in frame.axes]
        self._levers = {
            axis: _levers(gearing, values[f"{axis}.stroke_mm"])
            for axis, gearing in zip(frame.axes, self.gearings, strict=True)
            if gearing.linear
        }
        names = [FORCE, *(axis + TORQUE for axis in frame.axes)]
        names += [*(axis + ACTUATOR for axis in self._levers), UNSTOWED_WIND]
        self.ratings: dict[str, float] = {
            name: values[f"structure.{name}"] for name in names if values[f"structure.{name}"]
        }

    def tilts_deg(self, angles: Sequence[Floats], count: int) -> Floats:
        upward = self.frame.normals(angles, count)[:, 2]
        tilts: Floats = np.degrees(np.arccos(np.minimum(np.abs(upward), 1)))
        return tilts

    def loads(
        self, wind_m_s: Floats, angles: Sequence[Floats], tilts_deg: Floats
    ) -> dict[str, Floats]:
        area_m2, frame = self.area_m2, self.frame
        found = {FORCE: plate.force_n(area_m2, wind_m_s, tilts_deg)}
        for index, axis in enumerate(frame.axes):
            chord_m = area_m2 / self.width_m if index else self.width_m
            torque = plate.yaw_n_m if frame.on_post and not index else plate.moment_n_m
            found[axis + TORQUE] = torque(area_m2, chord_m, wind_m_s, tilts_deg)
            if axis in self._levers:
                lever_m = np.interp(angles[index], *self._levers[axis])
                found[axis + ACTUATOR] = found[axis + TORQUE] / lever_m
        squares = sum(self.stow.away_deg(index, each) ** 2 for index, each in enumerate(angles))
        found[UNSTOWED_WIND] = wind_m_s * (np.sqrt(squares) >= STILL_FLAT_DEG)
        return found


def _modules_area_m2(values: Mapping[str, Any]) -> float:
    power_w, efficiency = values["module.power_w"], values["module.efficiency"]
    if values["module.name"]:
        from sunward_sim.pv.module import named_module  # it brings in pvlib

        module = named_module(values["module.name"])
        power_w, efficiency = module.power_w, module.efficiency
    return float(values["array.modules"] * power_w / (1000 * efficiency))


def _levers(gearing: Gearing, stroke_mm: float) -> tuple[Floats, Floats]:
    """Rising angles, and the actuator's lever at each: the metres that it travels in a radian."""
    shares = np.linspace(0, 1, _STROKE_POINTS)
    angles = gearing.angles(shares * gearing.high)
    levers_m = np.abs(np.gradient(shares * stroke_mm / 1000, np.radians(angles)))
    order = np.argsort(angles)
    return angles[order], levers_m[order]
