"""An axis's angle as a function of its place, fitted to a few readings by least squares.

A place is a share of the stroke: 0 at home and 1 at the far end.
"""

from math import acos, cos, degrees, radians, sqrt

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from sunward.calibration import Work

    Points: TypeAlias = list[tuple[float, float]]  # a place, and the angle that was read there
    Fitter: TypeAlias = Callable[[Points], Work["Line"]]

_LEAST_OPENING_DEG = 6.0  # a linkage is refused within 5 deg of its dead centre
_WIDEST_SWING_DEG = 180 - 2 * _LEAST_OPENING_DEG
_LEAST_SWING_DEG = 1.0
# The shorter of a triangle's fixed sides over the longer. The angles depend little on it.
_RATIOS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.98)
_COARSE_LEANS = const(4)
_HALVINGS = const(6)
_SWING_ROUNDS = const(4)
_AT_ONCE_MS = const(1)


class Line:
    """A drive with a constant ratio."""

    def __init__(self, points: "Points") -> None:
        self.home_deg, self.swing_deg = _regress(points)

    def angle(self, place: float) -> float:
        return self.home_deg + self.swing_deg * place

    def as_triangle(self) -> "Triangle | None":
        """In place of `isinstance`, for which a board would load a second copy of this file."""
        return None

    def misfit_deg(self, points: "Points") -> float:
        """The root of the summed squares of what the readings differ by."""
        return sqrt(sum([(self.angle(place) - angle) ** 2 for place, angle in points]))


class Triangle(Line):
    """An actuator opposite the axis. Its lengths are shares of the triangle's longer fixed side.

    `lean`, from 0 to 1, is where its swing lies between the two dead centres.
    """

    def __init__(self, points: "Points", ratio: float, lean: float) -> None:
        super().__init__(points)
        self.ratio, self.lean = ratio, lean
        self.retracted = self.stroke = self._closed_deg = 0.0
        self._sign = 1 if self.swing_deg > 0 else -1
        swing_deg = abs(self.swing_deg)
        for _ in range(_SWING_ROUNDS):
            swing_deg = min(max(swing_deg, _LEAST_SWING_DEG), _WIDEST_SWING_DEG)
            self.swing_deg = self._sign * swing_deg
            self._closed_deg = _LEAST_OPENING_DEG + lean * (_WIDEST_SWING_DEG - swing_deg)
            self.retracted = self._length(self._closed_deg)
            self.stroke = self._length(self._closed_deg + swing_deg) - self.retracted
            turns = [(self._turn_deg(place), angle) for place, angle in points]
            swing_deg *= _regress(turns)[1]
        self.home_deg = sum([angle - turn for turn, angle in turns]) / len(turns)

    def angle(self, place: float) -> float:
        return self.home_deg + self._turn_deg(place)

    def as_triangle(self) -> "Triangle":
        return self

    def _length(self, opening_deg: float) -> float:
        return sqrt(1 + self.ratio**2 - 2 * self.ratio * cos(radians(opening_deg)))

    def _turn_deg(self, place: float) -> float:
        length = self.retracted + place * self.stroke
        cosine = (1 + self.ratio**2 - length**2) / (2 * self.ratio)
        return self._sign * (degrees(acos(min(max(cosine, -1), 1))) - self._closed_deg)


def fit_line(points: "Points") -> "Work[Line]":
    yield _AT_ONCE_MS
    return Line(points)


def fit_triangle(points: "Points") -> "Work[Line]":
    """A search, since five readings leave the equations too ill-conditioned for 32-bit floats."""
    best: Line | None = None
    for ratio in _RATIOS:
        leans = [index / _COARSE_LEANS for index in range(_COARSE_LEANS + 1)]
        found, step = _best([Triangle(points, ratio, lean) for lean in leans], points), leans[1]
        for _ in range(_HALVINGS):
            yield _AT_ONCE_MS
            step /= 2
            leans = [lean for lean in (found.lean - step, found.lean + step) if 0 <= lean <= 1]
            found = _best([found] + [Triangle(points, ratio, lean) for lean in leans], points)
        if not best or found.misfit_deg(points) < best.misfit_deg(points):
            best = found
    assert best
    return best


def most_suspect(points: "Points", fitter: "Fitter", among: "list[int]") -> "Work[int]":
    """The index of the reading without which the others agree best."""
    misfits = []
    for index in among:
        others = points[:index] + points[index + 1 :]
        curve = yield from fitter(others)
        misfits.append((curve.misfit_deg(others), index))
    return min(misfits)[1]


def _best(triangles: "list[Triangle]", points: "Points") -> Triangle:
    return min(triangles, key=lambda triangle: triangle.misfit_deg(points))


def _regress(points: "Points") -> "tuple[float, float]":
    """The intercept and the slope."""
    mean_x = sum([x for x, _ in points]) / len(points)
    mean_y = sum([y for _, y in points]) / len(points)
    spread = sum([(x - mean_x) ** 2 for x, _ in points])
    slope = sum([(x - mean_x) * (y - mean_y) for x, y in points]) / spread if spread else 0.0
    return mean_y - slope * mean_x, slope
