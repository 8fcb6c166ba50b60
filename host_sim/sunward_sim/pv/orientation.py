"""A plane's orientation as angles, and as a unit normal in (east, north, up)."""

import numpy as np
from numpy.typing import ArrayLike

from sunward_sim.pv import Floats


def normal(tilt_deg: ArrayLike, azimuth_deg: ArrayLike) -> Floats:
    """Shape (3,) for one orientation, (n, 3) for many. A negative tilt faces the other way."""
    tilt, azimuth = np.broadcast_arrays(np.radians(tilt_deg), np.radians(azimuth_deg))
    across = np.sin(tilt)
    return np.stack([across * np.sin(azimuth), across * np.cos(azimuth), np.cos(tilt)], axis=-1)


def tilt_azimuth(normals: Floats) -> tuple[Floats, Floats]:
    """Degrees from horizontal, and clockwise from north. Of a sun vector: zenith and azimuth."""
    east, north, up = normals[..., 0], normals[..., 1], normals[..., 2]
    tilt = np.degrees(np.arctan2(np.hypot(east, north), up))
    return tilt, np.degrees(np.arctan2(east, north)) % 360


def equator_azimuth(latitude: float) -> float:
    return 0.0 if latitude < 0 else 180.0
