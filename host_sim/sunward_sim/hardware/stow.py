"""Where the frame as built counts as stowed for wind."""

from itertools import product
from math import cos, radians

import numpy as np

from sunward_sim.hardware.frame import Frame
from sunward_sim.pv import Floats

STILL_FLAT_DEG = 7.5  # up to this tilt, the wind loads an array as if it lay flat
_TURNS_DEG = np.arange(0, 90, 0.05)


class Stow:
    """Flat; or at a tilt, with each axis equally far from flat, on either side that has room."""

    def __init__(self, frame: Frame, tilt_deg: float) -> None:
        self.tilted = tilt_deg > 0
        self.flat = {index: angle for index, angle in enumerate(frame.flat()) if angle is not None}
        self._frame, self._tilt_deg = frame, tilt_deg
        # For each axis, its angles in the stows on each side. A limit on the other axis adds one.
        self._angles: dict[int, dict[int, list[float]]] = {index: {} for index in self.flat}
        for chosen in product(*map(self._sides_with_room, self.flat)):
            sides = dict(zip(self.flat, chosen, strict=True))
            for index, angle in self._pose(sides).items():
                self._angles[index].setdefault(sides[index], []).append(angle)

    def away_deg(self, index: int, angles: Floats) -> Floats:
        """How far this axis has to turn to the stow on its side."""
        away: Floats = np.abs(self.nearest(index, angles) - angles)
        return away

    def nearest(self, index: int, angles: Floats) -> Floats:
        """This axis's angle in the stow on its side. A bearing is stowed wherever it is."""
        if index not in self.flat:
            return angles
        stows = self._angles[index]
        below, above = (stows.get(side) or stows[-side] for side in (-1, 1))
        return np.where(
            angles < self.flat[index],
            np.clip(angles, min(below), max(below)),
            np.clip(angles, min(above), max(above)),
        )

    def _sides_with_room(self, index: int) -> list[int]:
        low, high = self._frame.limits[index]
        rooms = {-1: self.flat[index] - low, 1: high - self.flat[index]}
        needed = min(self._tilt_deg, STILL_FLAT_DEG, max(rooms.values()))
        return [side for side, room in rooms.items() if room >= needed]

    def _pose(self, sides: dict[int, int]) -> dict[int, float]:
        if not self.tilted:
            return self.flat
        angles = [
            np.clip(self.flat.get(index, 0.0) + sides.get(index, 0) * _TURNS_DEG, *limits)
            for index, limits in enumerate(self._frame.limits)
        ]
        upward = self._frame.normals(angles, len(_TURNS_DEG))[:, 2]
        steep_enough = np.flatnonzero(upward <= cos(radians(self._tilt_deg)))
        first = steep_enough[0] if len(steep_enough) else -1
        return {index: float(angles[index][first]) for index in sides}
