"""A wind stow that is not flat, for a structure that can gallop when it is."""

from math import cos, radians

from sunward.compat import const
from sunward.geometry import poses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.geometry import Target
    from sunward.geometry.mount import Mount

_STILL_FLAT_DEG = 7.5  # an axis this near to flat has no side to keep to
_UPRIGHT_DEG = 90.0
_HALVINGS = const(12)  # of those 90 degrees, which leaves a fiftieth of one


def tilted_stow(mount: "Mount", now: "Sequence[float]", tilt: float) -> "Target":
    """Each axis turns equally far from flat, on the side that it is on, as far as it reaches.

    So none passes through flat. The pose depends on the sides alone, so that a new decision in
    mid-move finds the same pose, and does not stop the motors.
    """
    flat = poses.tilted(mount, now, 0)
    sides = [
        0 if level is None else _side(angle, level, limits, tilt)
        for angle, level, limits in zip(now, flat, mount.limits)
    ]

    def turned_by(degrees: float) -> "Target":
        return [
            None if level is None else min(max(level + side * degrees, low), high)
            for level, side, (low, high) in zip(flat, sides, mount.limits)
        ]

    too_little, enough = 0.0, _UPRIGHT_DEG
    for _ in range(_HALVINGS):
        middle = (too_little + enough) / 2
        if mount.normal([angle or 0.0 for angle in turned_by(middle)])[2] > cos(radians(tilt)):
            too_little = middle
        else:
            enough = middle
    return turned_by(too_little)


def _side(angle: float, level: float, limits: "tuple[float, float]", tilt: float) -> int:
    room_below, room_above = level - limits[0], limits[1] - level
    cramped = min(room_below, room_above) < tilt and room_below != room_above
    if cramped and abs(angle - level) < _STILL_FLAT_DEG:
        return 1 if room_above > room_below else -1
    return 1 if angle >= level else -1
