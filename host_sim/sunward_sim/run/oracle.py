"""The brightest orientation within reach."""

import numpy as np

from sunward_sim.hardware.frame import Frame
from sunward_sim.pv import Floats
from sunward_sim.pv.rows import RowShade
from sunward_sim.pv.sky import Sky

_NUDGE = 1e-4


def brightest(frame: Frame, sky: Sky, known: list[Floats]) -> Floats:
    """A normal for each row, at least as bright as each of the `known` ones.

    Plane irradiance is a pull toward the sun plus a function of tilt alone. So the best plane
    faces the sun's pull plus some pull upward, whose size is that function's slope there.
    """
    best, most = known[0], sky.poa(known[0])

    def consider(normals: Floats) -> None:
        nonlocal best, most
        light = sky.poa(normals)
        best, most = np.where((light > most)[:, None], normals, best), np.maximum(light, most)

    for normals in known[1:]:
        consider(normals)
    consider(np.broadcast_to(frame.facing(np.array([[0.0, 0.0, 1.0]])), best.shape))
    beam = np.maximum(sky.dni + sky.circumsolar, _NUDGE)
    up = np.clip(known[0][:, 2], 0.3, 0.95)
    for _ in range(3):
        slope = (sky.band(up + _NUDGE) - sky.band(up)) / _NUDGE
        pull = sky.sun * beam[:, None]
        pull[:, 2] += (sky.isotropic - sky.reflected) / 2 + sky.horizon * slope
        normals = frame.facing(pull)
        consider(normals)
        up = np.minimum((up + 3 * normals[:, 2]) / 4, 0.999)
    return best


def brightest_in_rows(frame: Frame, sky: Sky, rows: RowShade, known: list[Floats]) -> Floats:
    """The same for one axis among rows, by the light that the modules can use."""

    def usable(normals: Floats) -> Floats:
        return rows.shade(sky.parts(normals), sky.sun, normals)[1].total

    def choose(options: list[Floats]) -> Floats:
        best: Floats = np.array(options)[
            np.argmax([usable(normals) for normals in options], axis=0), np.arange(len(sky))
        ]
        return best

    flat = frame.facing(rows.normals(np.zeros(len(sky))))
    best = choose([*known, flat, frame.facing(rows.backtracked(sky.sun))])
    for step_deg in (16, 8, 4, 2, 1):
        turned = [rows.normals(rows.roll(best) + step) for step in (-step_deg, step_deg)]
        best = choose([best, *map(frame.facing, turned)])
    return best
