"""What somebody who stands at the tracker with a phone can see of it."""

from collections.abc import Mapping
from math import atan2, degrees
from typing import Any

from sunward_sim.hardware.plant import Plant

_COMPASS = {"north": (0, 1), "east": (1, 0), "south": (0, -1), "west": (-1, 0)}
_OPPOSITES = {"north": "south", "east": "west", "south": "north", "west": "east"}


class Sights:
    """An axis is named by its index."""

    def __init__(self, plant: Plant, values: Mapping[str, Any]) -> None:
        self._frame, self._motors = plant.frame, plant.motors
        self._only_tips = values["mount.type"] == "inclination"

    def angles(self) -> list[float]:
        for motor in self._motors:
            motor.advance()
        return [motor.gearing.angle(motor.array) for motor in self._motors]

    def reading(self, index: int) -> tuple[float, str]:
        """A phone's level, standing on the glass, and the lower side; or a compass, and no side."""
        frame, angles = self._frame, self.angles()
        if frame.on_post and index == 0:
            east, north, _ = frame.pose(angles)[0]  # the edge that stays level
            return degrees(atan2(-north, east)) % 360, ""
        if frame.on_post:
            return abs(angles[1]), "front" if angles[1] >= 0 else "back"
        which = 1 if index or self._only_tips else 0
        pose, (east, north, _) = frame.pose(angles), frame.pose([0.0] * len(angles))[which]
        side = max(_COMPASS, key=lambda name: east * _COMPASS[name][0] + north * _COMPASS[name][1])
        slope = degrees(atan2(pose[which][2], pose[2][2]))
        return abs(slope), _OPPOSITES[side] if slope > 0 else side

    def play_deg(self, index: int) -> float:
        """How far the panel rocks by hand."""
        motor = self._motors[index]
        gearing = motor.gearing
        return abs(gearing.angle(motor.array + gearing.backlash) - gearing.angle(motor.array))

    def rod_has_stopped(self, index: int) -> bool:
        """Though it has power."""
        motor = self._motors[index]
        motor.advance()
        at_an_end = motor.shaft == (motor.gearing.high if motor.duty > 0 else motor.gearing.low)
        return bool(motor.duty) and (at_an_end or motor.jammed)

    def seconds_to_limit(self, index: int) -> float:
        """For a slew drive that runs, until it passes the limit that it heads for."""
        motor, angle = self._motors[index], self.angles()[index]
        deg_s = 1000 * (motor.gearing.angle(motor.speed) - motor.gearing.angle(0))
        return (self._frame.limits[index][deg_s > 0] - angle) / deg_s if deg_s else float("inf")
