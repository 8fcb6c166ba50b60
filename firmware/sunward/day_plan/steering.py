"""Keeps a slow vertical axis on its route. Near the route, the strategy has its way."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.day_plan.dome import Dome
    from sunward.day_plan.route import Route
    from sunward.drive_speed import DriveSpeed
    from sunward.geometry import Direction, Target
    from sunward.strategies import View
    from sunward.values import Values

_LEEWAY_DEG = 20.0  # from the route
_STEPPED_LEEWAY_DEG = 90.0  # that strategy stands far from the sun on purpose
# A long turn is made in moves of this length, so that the tilt can suit each bearing on the way.
_SHORTEST_MOVE_DEG = 6.0
_LONGEST_MOVE_DEG = 30.0
_AT_LIMIT_DEG = 0.3


class Steering:
    def __init__(self, values: "Values", dome: "Dome", route: "Route", speed: "DriveSpeed") -> None:
        self._dome, self._route, self._speed = dome, route, speed
        stepped = values["strategy.name"] == "stepped"
        self._leeway_deg = _STEPPED_LEEWAY_DEG if stepped else _LEEWAY_DEG
        self._dead_band_deg: float = values["strategy.dead_band_deg"]
        self._tips = values["mount.type"] == "az-el"
        self._shortest_deg = min(_SHORTEST_MOVE_DEG, speed.unbroken_deg(0) / 2)

    def bearing(self, utc: int, sun: "Direction") -> float:
        """The route's, within the limits."""
        return self._dome.reachable(self._route.bearing(utc, self._dome.place(sun)[0]))

    def pose(self, utc: int, sun: "Direction") -> "list[float]":
        """The route's bearing, and the best tilt from there."""
        bearing = self.bearing(utc, sun)
        return [bearing, self._tilt(bearing, sun)] if self._tips else [bearing]

    def steer(
        self, wanted: "Target | None", view: "View", resting: bool, heat_s: float
    ) -> "Target | None":
        """The move to make, given the one that the strategy wants and the heat of the motor."""
        bearing, crossing = view.angles[0], self._route.crossing
        # It goes half a move ahead of a crossing, since it then stands still until the next.
        ahead_utc = view.utc + int(self._shortest_deg / 2 / self._speed.steady_deg_s())
        if crossing.covers(view.utc) or crossing.covers(ahead_utc):
            goal, least_deg = self.bearing(ahead_utc, view.sun), self._shortest_deg
        else:
            goal = self.bearing(view.utc, view.sun)
            asked = bearing if not wanted or wanted[0] is None else wanted[0]
            if max(abs(bearing - goal), abs(asked - goal)) <= self._leeway_deg:
                return wanted
            least_deg = min(self._dead_band_deg, self._shortest_deg)
        length_deg = min(abs(goal - bearing), _LONGEST_MOVE_DEG)
        allowed_deg = self._speed.unbroken_deg(heat_s)
        turns = length_deg >= least_deg and allowed_deg >= min(length_deg, self._shortest_deg)
        if turns:
            length_deg = min(length_deg, allowed_deg)
            bearing += length_deg if goal > bearing else -length_deg
        target = [bearing if turns else None]
        if self._tips:
            target.append(self._new_tilt(bearing, wanted, view, resting))
        return target if any(angle is not None for angle in target) else None

    def _new_tilt(
        self, bearing: float, wanted: "Target | None", view: "View", resting: bool
    ) -> "float | None":
        """The best from this bearing. Under cloud it is no steeper than the strategy has it."""
        tilt, now = self._tilt(bearing, view.sun), view.angles[1]
        if resting:
            asked = now if not wanted or wanted[1] is None else wanted[1]
            tilt = min(tilt, asked, key=abs)
        # Beyond a limit the sun strikes at a slant, where the last degrees of travel are dear.
        least_deg = _AT_LIMIT_DEG if tilt in self._dome.tilt_limits else self._dead_band_deg
        return tilt if abs(tilt - now) > least_deg else None

    def _tilt(self, bearing: float, sun: "Direction") -> float:
        swing_deg, slant_deg = self._dome.place(sun)
        return self._dome.best_tilt(bearing, swing_deg, slant_deg)[0]
