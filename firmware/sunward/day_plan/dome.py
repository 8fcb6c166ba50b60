"""The sky as a vertical axis sees it, in a frame that may be turned and may lean."""

from math import atan2, cos, degrees, radians, sin, sqrt

from sunward.geometry.panel import cross, dot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry import Direction
    from sunward.geometry.mount import Mount


class Dome:
    """For one day. A place on it is a swing from the noon bearing, and a slant from the axis."""

    def __init__(self, mount: "Mount", noon_sun: "Direction") -> None:
        self.bearing_limits = mount.limits[0]
        self.tilt_limits = mount.limits[1] if mount.tips else (mount.slope, mount.slope)
        self._north, self._east = mount.basis[:3], mount.basis[3:]
        self._up = cross(self._east, self._north)
        # By the side on which the sun passes, since near the zenith its own bearing means little.
        self.noon_deg = self._bearing((0.0, 1.0 if noon_sun[1] > self._up[1] else -1.0, 0.0))

    def place(self, direction: "Direction") -> "tuple[float, float]":
        north, east = dot(direction, self._north), dot(direction, self._east)
        slant_deg = degrees(atan2(sqrt(north * north + east * east), dot(direction, self._up)))
        return (self._bearing(direction) - self.noon_deg + 180) % 360 - 180, slant_deg

    def reachable(self, bearing: float) -> float:
        return min(max(bearing, self.bearing_limits[0]), self.bearing_limits[1])

    def best_tilt(
        self, bearing: float, swing_deg: float, slant_deg: float
    ) -> "tuple[float, float]":
        """The tilt that faces nearest to a place from this bearing, and the cosine that is left."""
        ahead = sin(radians(slant_deg)) * cos(radians(bearing - self.noon_deg - swing_deg))
        up = cos(radians(slant_deg))
        tilt = min(max(degrees(atan2(ahead, up)), self.tilt_limits[0]), self.tilt_limits[1])
        return tilt, ahead * sin(radians(tilt)) + up * cos(radians(tilt))

    def _bearing(self, direction: "Direction") -> float:
        return degrees(atan2(dot(direction, self._east), dot(direction, self._north)))
