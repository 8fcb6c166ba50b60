"""One solar day: when tracking begins, and what a slow tracker must do in the night before."""

from math import acos, cos, degrees, radians, sin

from sunward.compat import borrow, const
from sunward.day_plan.dome import Dome
from sunward.day_plan.steering import Steering
from sunward.sun import Sun, equatorial, refraction

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.drive_speed import DriveSpeed
    from sunward.geometry import Target
    from sunward.geometry.mount import Mount
    from sunward.values import Values

_DAY_S = const(86400)
_S_PER_DEG = const(240)  # of the earth's turn
_LEAST_COSINE = 1e-6  # to divide by, at a pole
_RISEN_DEG = -0.6  # where refraction shows the sun's centre on the horizon
# An axis leaves for the dawn this much early, since the cold slows it and nights are watched idly.
_SPARE_SHARE = 0.25
_SPARE_S = const(600)
_SHORTEST_HOMING_WINDOW_S = const(3600)
_LONGEST_HOMING_WINDOW_S = const(21600)


def noon_to_plan(utc: int, longitude: float, night: bool) -> int:
    """Noon of the solar day that holds this time, or after dusk, of the next."""
    past_noon_deg = (degrees(equatorial(utc)[0]) + longitude + 180) % 360 - 180
    noon_utc = utc - round(past_noon_deg * _S_PER_DEG)
    return noon_utc + _DAY_S if night and past_noon_deg > 0 else noon_utc


class Day:
    def __init__(
        self, values: "Values", mount: "Mount", speeds: "Sequence[DriveSpeed]", noon_utc: int
    ) -> None:
        self.noon_utc = noon_utc
        self.steering: Steering | None = None
        self._speeds = speeds
        # Backtracking rows, and an array behind a hill, begin the day flat.
        backtracks = values["rows.ground_cover"] and values["rows.backtrack"]
        self._tilts_early = not (backtracks or values["site.horizon_deg"])
        self._half_day_s = _half_day_s(values, noon_utc)
        self._dawn_utc = noon_utc - self._half_day_s
        sun = Sun(values["site.latitude"], values["site.longitude"])
        dawn_sun = sun.apparent(self._dawn_utc)
        self._dawn_angles = mount.angles(dawn_sun, [sum(ends) / 2 for ends in mount.limits])
        # The owner's own strategy may face anywhere, so no route is laid out for it.
        if mount.upright and speeds[0].slow and values["strategy.name"] != "custom":
            dome = Dome(mount, sun.apparent(noon_utc))
            search = borrow("sunward.day_plan.search").Search
            route = search(dome, speeds[0], sun, noon_utc, self._half_day_s).best_route()
            self.steering = Steering(values, dome, route, speeds[0])
            self._dawn_angles = self.steering.pose(self._dawn_utc, dawn_sun)

    def night_pose(self, utc: int, parked: "Target") -> "Target":
        """The parked pose, but with each axis that must leave for the dawn by now on its way.

        A bearing leaves at dusk, since that exposes nothing, and wind may stop it later.
        """
        pose = list(parked)
        if self._half_day_s:
            for index, angle in enumerate(self._dawn_angles):
                start = parked[index]
                if start is None or self._tilts_early and self._must_leave(index, start, utc):
                    pose[index] = angle
        return pose

    def suits_homing(self, utc: int) -> bool:
        """From the dusk before, for as long as there is time to find home and get back."""
        dusk_utc = self.noon_utc - _DAY_S + self._half_day_s
        needed_s = max([speed.seconds_for(2 * speed.travel_deg) for speed in self._speeds])
        window_s = max(self._dawn_utc - needed_s - dusk_utc, _SHORTEST_HOMING_WINDOW_S)
        return 0 <= utc - dusk_utc < min(window_s, _LONGEST_HOMING_WINDOW_S)

    def _must_leave(self, index: int, start: float, utc: int) -> bool:
        needed_s = self._speeds[index].seconds_for(abs(self._dawn_angles[index] - start))
        return self._dawn_utc - utc < needed_s * (1 + _SPARE_SHARE) + _SPARE_S


def _half_day_s(values: "Values", noon_utc: int) -> int:
    """From the end of the night state until noon: 0 in a polar night, 12 hours in a polar day."""
    seen_deg = values["night.elevation_deg"]
    elevation = radians(seen_deg - refraction(max(seen_deg, _RISEN_DEG)))
    latitude, declination = radians(values["site.latitude"]), equatorial(noon_utc)[1]
    swing = max(cos(latitude) * cos(declination), _LEAST_COSINE)
    cosine = (sin(elevation) - sin(latitude) * sin(declination)) / swing
    return round(degrees(acos(min(max(cosine, -1), 1))) * _S_PER_DEG)
