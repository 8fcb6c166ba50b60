"""The pose that sheds snow and hail. A board loads it when it needs it."""

from sunward.geometry.poses import tilted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.geometry import Target
    from sunward.geometry.mount import Mount

_LEVEL_DEG = 3.0  # nearer to flat than this, an axis is on neither side of it
_COSINE_PER_DEG_OF_TRAVEL = 5e-5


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
