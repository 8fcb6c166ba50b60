"""The fixed orientation that collects most light."""

from collections.abc import Callable

import numpy as np

from sunward_sim.pv.orientation import normal
from sunward_sim.pv.sky import Sky

_FINEST_DEG = 0.1


def best_tilt(sky: Sky, azimuth_deg: float) -> float:
    """The best tilt, from 0 to 90°, of a plane facing that bearing; 0 where there is no light."""
    sky = sky.take(sky.lit())

    def light(tilt: float, _: float) -> float:
        return float(sky.poa(normal(tilt, azimuth_deg)).sum()) if 0 <= tilt <= 90 else -1.0

    start = max((0.0, 30.0, 60.0, 90.0), key=lambda tilt: light(tilt, 0.0))
    return _climb(light, (start, 0.0), ((1, 0), (-1, 0)))[0]


def best_orientation(sky: Sky, azimuth_deg: float) -> tuple[float, float]:
    """The best tilt and azimuth together. That bearing is the answer for a plane best left flat."""
    sky = sky.take(sky.lit())

    # The search runs over the tilt toward the east and toward the north: unlike tilt and
    # azimuth, these pass smoothly through flat, as the best plane does in the tropics.
    def angles(east: float, north: float) -> tuple[float, float]:
        return float(np.hypot(east, north)), float(np.degrees(np.arctan2(east, north)) % 360)

    def light(east: float, north: float) -> float:
        tilt, azimuth = angles(east, north)
        # Past upright the light falls away gently, so that the search can slide along that limit.
        overhang = max(tilt - 90.0, 0.0)
        return float(sky.poa(normal(tilt - overhang, azimuth)).sum()) * (1 - 1e-4 * overhang)

    tilt, azimuth = angles(*_climb(light, (0.0, 0.0), ((0, 1), (0, -1), (1, 0), (-1, 0))))
    return (min(tilt, 90.0), azimuth) if tilt else (0.0, azimuth_deg)


def _climb(
    height: Callable[[float, float], float],
    point: tuple[float, float],
    directions: tuple[tuple[int, int], ...],
) -> tuple[float, float]:
    """A compass search: step uphill, and halve the step where no direction is."""
    seen = {point: height(*point)}
    step = 16.0
    while step > _FINEST_DEG:
        for dx, dy in directions:
            trial = (point[0] + dx * step, point[1] + dy * step)
            if trial not in seen:
                seen[trial] = height(*trial)
            if seen[trial] > seen[point]:
                point = trial
                break
        else:
            step /= 2
    return point
