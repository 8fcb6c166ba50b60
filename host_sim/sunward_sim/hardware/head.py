"""The photo-sensor head: four cells at the foot of a square post that stands on the panel."""

from collections.abc import Callable, Mapping
from math import cos, radians, sin, tan
from typing import Any

import numpy as np

from sunward_sim.pv.sky import Sky

# Each cell's place: across the panel (0) or up it (1), and on which side of the post.
CELLS = {"photo_right": (0, 1), "photo_left": (0, -1), "photo_up": (1, 1), "photo_down": (1, -1)}

# The post hides part of the sky from a cell, and what is left lies to the cell's own side.
_SKY_SHARE = 0.7
_OUTWARD = radians(20)
_PATCHES = 0.1  # how unevenly a cloudy sky lights the cells, as a standard deviation
_PATCH_MS = 180000


class Head:
    def __init__(self, values: Mapping[str, Any]) -> None:
        random = np.random.default_rng([values["plant.seed"], len(CELLS)])
        self._gain: float = values["plant.light_gain"] / values["photo.scale_w_m2_per_v"]
        self._mismatch: float = values["plant.photo_mismatch"] / 2
        self._zero_v: float = values["photo.zero_v"]
        self._range = tan(radians(values["photo.range_deg"]))
        self._patches: list[list[float]] = (_PATCHES * random.standard_normal((2, 997))).tolist()
        self._seen: tuple[Sky, int] | None = None
        self._volts: dict[str, float] = {}
        self.swapped = False  # the left and right cells' wires

    def volts(
        self, role: str, sky: Sky, ms: int, row: float, pose: Callable[[], list[list[float]]]
    ) -> float:
        """`row` counts the sky's rows from the first one's middle; `pose` is right, up, normal."""
        if self._seen != (sky, ms):
            self._seen = sky, ms
            self._measure(sky, ms, row, *pose())
        return self._volts[role]

    def _measure(
        self,
        sky: Sky,
        ms: int,
        row: float,
        right: list[float],
        up: list[float],
        normal: list[float],
    ) -> None:
        index = min(max(int(row + 0.5), 0), len(sky) - 1)
        # The sun moves a quarter of a degree in a row, which the head would notice.
        first = max(min(int(row), len(sky) - 2), 0)
        suns = sky.sun[first : first + 2].tolist()
        sun = [a + (b - a) * (row - first) for a, b in zip(suns[0], suns[-1], strict=True)]
        dni, ghi = float(sky.dni[index]), float(sky.ghi[index])
        cloudy = min(float(sky.dhi[index]) / ghi, 1.0) if ghi > 0 else 0.0
        facing = _dot(sun, normal)
        for role, (axis, side) in CELLS.items():
            edge = (right, up)[axis]
            side = -side if self.swapped and not axis else side
            beam = 0.0
            if facing > 0:
                shadow = -side * _dot(sun, edge) / facing / self._range
                beam = dni * facing * (1 - min(max(shadow, 0.0), 1.0))
            along, out = cos(_OUTWARD), side * sin(_OUTWARD)
            view = [along * n + out * e for n, e in zip(normal, edge, strict=True)]
            direct = dni * max(_dot(sky.sun[index].tolist(), view), 0.0)
            diffuse = _SKY_SHARE * (sky.plane(*view)(index) - direct)
            diffuse *= 1 + side * cloudy * self._patch(axis, ms)
            gain = self._gain * (1 + side * self._mismatch)
            self._volts[role] = self._zero_v + gain * (beam + diffuse)

    def _patch(self, axis: int, ms: int) -> float:
        draws = self._patches[axis]
        knot, part = divmod(ms, _PATCH_MS)
        before, after = draws[knot % len(draws)], draws[(knot + 1) % len(draws)]
        return before + (after - before) * part / _PATCH_MS


def _dot(a: list[float], b: list[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
