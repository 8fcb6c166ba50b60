"""How an inclinometer is mounted on the panel.

While one axis turns, the way up traces an arc about that axis. The sensor sees the arc in its own
frame, and the owner's readings give it in the panel's. The rotation between the two is the answer.
"""

from math import atan2, degrees, sqrt

from sunward.geometry.panel import cross

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Vector: TypeAlias = Any  # three numbers


def turns_deg(arc: "list[Vector]") -> "list[float]":
    """How far along the arc each of its points is from the first."""
    pivot = _pivot(arc)
    turns = [0.0]
    for before, after in zip(arc, arc[1:]):
        _, ahead, beside = _triad(pivot, before)
        turns.append(turns[-1] + degrees(atan2(_dot(after, beside), _dot(after, ahead))))
    return turns


def orient(sensed: "list[Vector]", on_panel: "list[Vector]") -> "list[float]":
    """`inclinometer.orientation`, from the same arc in both frames."""
    normal, side = [0.0] * 3, [0.0] * 3
    pivots = _pivot(sensed), _pivot(on_panel)
    for seen, known in zip(sensed, on_panel):
        for theirs, ours in zip(_triad(pivots[0], seen), _triad(pivots[1], known)):
            normal = _plus(normal, theirs, ours[0])
            side = _plus(side, theirs, ours[1])
    normal = _unit(normal)
    return list(normal) + list(_unit(_plus(side, normal, -_dot(side, normal))))


def on_the_panel(sensed: "Vector", orientation: "list[float]") -> "Vector":
    normal: Vector = orientation[:3]
    side: Vector = orientation[3:]
    return _dot(sensed, normal), _dot(sensed, side), _dot(sensed, cross(normal, side))


def _pivot(arc: "list[Vector]") -> "Vector":
    """The arc's axis, by the right hand. A sensor's offset does not move it."""
    return _unit(cross(_plus(arc[len(arc) // 2], arc[0], -1), _plus(arc[-1], arc[0], -1)))


def _triad(pivot: "Vector", point: "Vector") -> "tuple[Vector, Vector, Vector]":
    outward = _unit(_plus(point, pivot, -_dot(point, pivot)))
    return pivot, outward, cross(pivot, outward)


def _dot(a: "Vector", b: "Vector") -> float:
    product: float = a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    return product


def _plus(a: "Vector", b: "Vector", times: float) -> "Vector":
    return [x + times * y for x, y in zip(a, b)]


def _unit(a: "Vector") -> "Vector":
    length = sqrt(_dot(a, a)) or 1.0
    return [x / length for x in a]
