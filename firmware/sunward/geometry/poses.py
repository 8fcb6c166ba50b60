"""The positions that do not follow the sun. A vertical axis stays where it is for all of them."""

from math import acos, cos, degrees, radians

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.geometry import Target
    from sunward.geometry.mount import Mount

_UP = (0.0, 0.0, 1.0)
_LEAST_COSINE = 1e-6  # to divide by


def tilted(mount: "Mount", now: "Sequence[float]", tilt: float) -> "Target":
    """As near to that tilt as the mount goes: toward the equator, or else to the nearer side."""
    if mount.upright:
        return [None, _within(mount.limits[1], tilt)] if mount.tips else [None]
    angles = mount.angles(_UP, now)
    if mount.tips:
        angles[-1] = _within(mount.limits[-1], angles[-1] + tilt) if tilt else angles[-1]
    elif mount.turns:
        share = cos(radians(tilt)) / max(mount.normal(angles)[2], _LEAST_COSINE)
        roll = degrees(acos(share)) if tilt and share < 1 else 0.0
        angles[0] = _within(mount.limits[0], angles[0] + (roll if now[0] > angles[0] else -roll))
    return angles


def _within(limits: "tuple[float, float]", angle: float) -> float:
    return min(max(angle, limits[0]), limits[1])
