"""Between a mount's angles and what a phone shows of them.

The phone stands on its long edge on the glass, in line with the way that the axis moves the panel.
Its level then shows a signed angle, which hardly depends on the other axis. A bearing is read
from its compass.
"""

from math import atan2, degrees

from sunward.calibration.dialogue import degrees as parse_degrees
from sunward.calibration.dialogue import one_of
from sunward.compat import const
from sunward.geometry.panel import cross

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.calibration import Work
    from sunward.calibration.dialogue import Dialogue
    from sunward.geometry import Direction
    from sunward.geometry.mount import Mount

_STEEPEST_DEG = const(135)
_NO_SIDE_DEG = 1.0  # nearer to level than this, a reading needs no side
_ROUNDS = const(8)
_LONGEST_STEP_DEG = 20.0
_LEAST_SLOPE = 0.2  # of a reading over its angle
_COMPASS = ("north", "east", "south", "west")


class Level:
    def __init__(self, mount: "Mount") -> None:
        self.mount = mount

    def is_bearing(self, index: int) -> bool:
        return self.mount.upright and index == 0

    def sides(self, index: int) -> "tuple[str, str]":
        """The panel's lower side at a negative reading, and at a positive one."""
        if self.mount.upright:
            return "back", "front"
        east, north, _ = self._heading(index, [0.0] * len(self.mount.limits))
        quarter = round(degrees(atan2(east, north)) / 90)
        return _COMPASS[(quarter + 2) % 4], _COMPASS[quarter % 4]

    def role(self, index: int) -> str:
        if self.mount.upright:
            return "tilts the panel" if index else "turns the panel about its post"
        return "tilts the panel between %s and %s" % self.sides(index)

    def ask(self, index: int, topic: str, before: str, dialogue: "Dialogue") -> "Work[float]":
        """The owner's reading. `before` is a sentence to say first, or empty."""
        sides = self.sides(index)

        def parse(words: "list[str]") -> float:
            if self.is_bearing(index):
                return parse_degrees(" ".join(words), 0, 360)
            size = parse_degrees(words[0], 0, _STEEPEST_DEG)
            if len(words) == 1 and (size <= _NO_SIDE_DEG or self.mount.upright):
                return size
            return size if one_of(" ".join(words[1:]), sides) == sides[1] else -size

        if self.is_bearing(index):
            form, text = "BEARING", "Which bearing does the panel face, by a compass?"
        else:
            form = "DEGREES %s|%s" % sides
            text = (
                "Stand the phone on its long edge on the glass, running from %s to %s. How many "
                "degrees from level is it, and which side of the panel is lower?" % sides
            )
        reading: float = yield from dialogue.ask(topic, before + text, form, parse)
        return reading

    def up(self, angles: "list[float]") -> "Direction":
        """The way up, along the panel's normal, its side and its edge; see `Gravity`."""
        normal = self.mount.normal(angles)
        if self.mount.tips:
            edge = self._heading(len(angles) - 1, angles)
            side = cross(edge, normal)
        else:
            side = self._heading(0, angles)
            edge = cross(normal, side)
        return normal[2], side[2], edge[2]

    def reading(self, index: int, up: "Direction") -> float:
        tips = self.mount.tips and index == len(self.mount.limits) - 1
        return degrees(atan2(-up[2 if tips else 1], up[0]))

    def angles(self, readings: "dict[int, float]", known: "list[float]") -> "list[float]":
        """The angles that give these readings, by axis. An axis with none keeps its `known` one."""
        angles = known[:]
        for index, reading in readings.items():
            if self.is_bearing(index):
                angles[index] = reading
                return angles
        for _ in range(_ROUNDS * len(readings)):
            for index, reading in readings.items():  # Newton's method, an axis at a time
                shown = self.reading(index, self.up(angles))
                angles[index] += 1
                slope = max(wrapped(self.reading(index, self.up(angles)) - shown), _LEAST_SLOPE)
                step = wrapped(reading - shown) / slope
                angles[index] += min(max(step, -_LONGEST_STEP_DEG), _LONGEST_STEP_DEG) - 1
        return angles

    def _heading(self, index: int, angles: "list[float]") -> "Direction":
        """Where a positive turn of this axis takes the normal, if no later axis is tipped."""
        return self.mount.normal(angles[:index] + [angles[index] + 90] + angles[index + 1 :])


def wrapped(angle: float) -> float:
    return (angle + 180) % 360 - 180
