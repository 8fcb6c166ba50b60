"""The positions that do not follow the sun. A vertical axis stays where it is for all of them."""

from math import acos, cos, degrees, radians

from sunward.compat import seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.geometry import Target
    from sunward.geometry.mount import Mount

_UP = (0.0, 0.0, 1.0)
_LEVEL_DEG = 3.0  # nearer to flat than this, an axis is on neither side of it
_LEAST_COSINE = 1e-6  # to divide by
_COSINE_PER_DEG_OF_TRAVEL = 5e-5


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


@seldom("steep")
def steep(mount: "Mount", now: "Sequence[float]", may_pass_flat: bool) -> "Target":
    """The steepest tilt; for hail, the steepest on the side that each axis is on."""
    flat = tilted(mount, now, 0)
    corners: list[list[float]] = [[]]
    for (low, high), angle, level in zip(mount.limits, now, flat):
        if level is None:
            ends = [angle]
        else:
            ends = [max(low, level - 90), min(high, level + 90)]  # never face down
            if not may_pass_flat and abs(angle - level) > _LEVEL_DEG:
                ends = [ends[angle > level]]
        corners = [corner + [end] for corner in corners for end in ends]

    def cost(corner: "list[float]") -> float:
        """Steepness first; a degree of it outweighs any travel."""
        travel_deg = sum([abs(a - b) for a, b in zip(corner, now)])
        return mount.normal(corner)[2] + _COSINE_PER_DEG_OF_TRAVEL * travel_deg

    best = min(corners, key=cost)
    return [None if level is None else angle for angle, level in zip(best, flat)]


def _within(limits: "tuple[float, float]", angle: float) -> float:
    return min(max(angle, limits[0]), limits[1])
