"""A mount's angles, from the way up as a sensor on its panel sees it."""

from math import asin, atan2, cos, degrees, sqrt

from sunward.geometry.mount import Mount

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.geometry import Direction
    from sunward.values import Values


class Gravity:
    """The names `rest`, `side` and `along` are those of `Mount`."""

    def __init__(self, values: "Values") -> None:
        mount = Mount(values)
        self.rolls = mount.turns and not mount.upright
        self._tips, self._upright = mount.tips, mount.upright
        numbers = values["inclinometer.orientation"]
        self._normal, self._side = numbers[:3], numbers[3:]
        self._edge = _cross(self._normal, self._side)  # it is `along` while the panel is not tipped
        rest, side = mount.basis[:3], mount.basis[3:]
        self._top_turn = atan2(side[2], rest[2])  # at which the panel faces highest
        self._along_up = _cross(rest, side)[2]
        self._across_up = sqrt(rest[2] * rest[2] + side[2] * side[2])

    def angles(self, up: "Direction") -> "tuple[float, float]":
        """The turn and the tip, in degrees. On a post the turn cannot be seen, and is 0."""
        normal, side, edge = _dot(up, self._normal), _dot(up, self._side), _dot(up, self._edge)
        if self._upright:  # there `side` is on the other hand, so the edge points down the panel
            return 0.0, degrees(atan2(-edge, normal))
        if not self._tips:
            return degrees(self._top_turn + atan2(-side, normal)), 0.0
        turn = 0.0
        if self.rolls:
            sine = -side / sqrt(normal * normal + side * side + edge * edge) / self._across_up
            turn = self._top_turn + asin(min(max(sine, -1.0), 1.0))
        outward_up = self._across_up * cos(turn - self._top_turn)
        return degrees(turn), degrees(atan2(self._along_up, outward_up) - atan2(edge, normal))


def _dot(a: "Sequence[float]", b: "Sequence[float]") -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: "Sequence[float]", b: "Sequence[float]") -> "Direction":
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
