"""The frame as built: where the panel faces for its axis angles, and the reverse."""

from collections.abc import Mapping, Sequence
from math import cos, radians, sin
from typing import Any

import numpy as np

from sunward_sim.pv import Floats

_EAST, _NORTH, _UP = range(3)
# Which of a mount's axes rolls (or turns, on a post), and which pitches.
_AXES: dict[str, tuple[int | None, int | None]] = {
    "tip-tilt": (0, 1),
    "az-el": (0, 1),
    "horizontal": (0, None),
    "polar": (0, None),
    "vertical": (0, None),
    "inclination": (None, 0),
    "fixed": (None, None),
}


def _about(axis: int, degrees: float) -> Floats:
    """A right-handed rotation."""
    i, j = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[i, i] = matrix[j, j] = cos(radians(degrees))
    matrix[j, i] = sin(radians(degrees))
    matrix[i, j] = -matrix[j, i]
    return matrix


class Frame:
    """Vectors are (east, north, up); angles are degrees, an array or a number for each axis."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        kind = values["mount.type"]
        self._roll, self._pitch = _AXES[kind]
        self.axes = [f"axis{index + 1}" for index in _AXES[kind] if index is not None]
        self.on_post = kind in ("az-el", "vertical")
        self.limits: list[tuple[float, float]] = []
        for axis in self.axes:  # the firmware stops where it believes them to be
            error = values[f"plant.{axis}_zero_error_deg"]
            self.limits.append(
                (values[f"{axis}.min_deg"] + error, values[f"{axis}.max_deg"] + error)
            )
        self._pinned_pitch = values["mount.tilt_deg"] if self.on_post else 0.0

        def built(name: str) -> float:
            return float(values[f"mount.{name}_deg"] + values[f"plant.{name}_error_deg"])

        self._to_world = (
            _about(_NORTH, built("lean_east"))
            @ _about(_EAST, -built("lean_north"))
            @ _about(_UP, -built("turn"))
        )
        if not self.on_post:  # pvlib's tracker frame: y runs down the axis, z is the panel at rest
            self._to_world = (
                self._to_world
                @ _about(_UP, -values["mount.azimuth_deg"])
                @ _about(_EAST, -values["mount.tilt_deg"])
            )
        self._rows = self._to_world.tolist()
        self.roll_axis: Floats = self._to_world[:, 1]

    def normals(self, angles: Sequence[Floats], count: int) -> Floats:
        roll = np.radians(np.zeros(count) if self._roll is None else angles[self._roll])
        pitch = np.radians(self._pinned_pitch if self._pitch is None else angles[self._pitch])
        if self.on_post:
            local = np.sin(pitch) * np.sin(roll), np.sin(pitch) * np.cos(roll), np.cos(pitch)
        else:
            local = np.cos(pitch) * np.sin(roll), np.sin(pitch), np.cos(pitch) * np.cos(roll)
        world: Floats = (self._to_world @ np.array(np.broadcast_arrays(*local))).T
        return world

    def normal(self, angles: Sequence[float]) -> list[float]:
        """One of `normals`, without NumPy's cost for each call."""
        roll = radians(0.0 if self._roll is None else angles[self._roll])
        pitch = radians(self._pinned_pitch if self._pitch is None else angles[self._pitch])
        if self.on_post:
            x, y, z = sin(pitch) * sin(roll), sin(pitch) * cos(roll), cos(pitch)
        else:
            x, y, z = cos(pitch) * sin(roll), sin(pitch), cos(pitch) * cos(roll)
        return [a * x + b * y + c * z for a, b, c in self._rows]

    def pose(self, angles: Sequence[float]) -> list[list[float]]:
        """The panel's right-hand and upper edges, seen from behind it, and its normal."""
        roll = radians(0.0 if self._roll is None else angles[self._roll])
        y, z = (-sin(roll), 0.0) if self.on_post else (0.0, -sin(roll))
        r = [a * cos(roll) + b * y + c * z for a, b, c in self._rows]
        n = self.normal(angles)
        return [r, [r[i - 2] * n[i - 1] - r[i - 1] * n[i - 2] for i in range(3)], n]

    def toward(self, directions: Floats) -> list[Floats]:
        """The angles within the limits that face nearest to each direction, of any length."""
        x, y, z = (directions @ self._to_world).T
        ahead, along = (y, z) if self.on_post else (z, y)
        wanted = np.degrees(np.arctan2(x, ahead))
        roll, pitch, fit = self._solve(wanted, x, ahead, along)
        if self.on_post and self._pitch is not None and self.limits[1][0] < 0:
            back_roll, back_pitch, back_fit = self._solve(wanted + 180, x, ahead, along)
            better = back_fit > fit
            roll, pitch = np.where(better, back_roll, roll), np.where(better, back_pitch, pitch)
        return [a for a, axis in ((roll, self._roll), (pitch, self._pitch)) if axis is not None]

    def facing(self, directions: Floats) -> Floats:
        """The reachable normals nearest to those directions."""
        return self.normals(self.toward(directions), len(directions))

    def flat(self) -> list[float | None]:
        """Each axis's angle in a wind stow; None where it makes no difference."""
        angles: list[float | None] = [float(a[0]) for a in self.toward(np.array([[0.0, 0, 1]]))]
        if self.on_post:
            angles = [None, *(float(np.clip(0, *limits)) for limits in self.limits[1:])]
        return angles

    def _solve(
        self, wanted: Floats, x: Floats, ahead: Floats, along: Floats
    ) -> tuple[Floats, Floats, Floats]:
        roll = _limited(wanted, (0, 0) if self._roll is None else self.limits[self._roll])
        if self._pitch is None:
            return roll, roll, roll
        outward = x * np.sin(np.radians(roll)) + ahead * np.cos(np.radians(roll))
        rise, run = (outward, along) if self.on_post else (along, outward)
        best = np.degrees(np.arctan2(rise, run))
        pitch = _limited(best, self.limits[self._pitch])
        if not self.on_post:
            return roll, pitch, pitch
        return roll, pitch, np.hypot(rise, run) * np.cos(np.radians(best - pitch))


def _limited(angles: Floats, limits: tuple[float, float]) -> Floats:
    middle = (limits[0] + limits[1]) / 2
    limited: Floats = np.clip(angles - 360 * np.round((angles - middle) / 360), *limits)
    return limited
