"""Finds the route that catches the most direct sunlight under a clear sky.

The day is cut into slots, one of which is centred on noon. Light is in slots of full sun.
"""

from array import array
from math import cos, radians

from sunward.compat import const
from sunward.day_plan.route import Crossing, Route

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.day_plan.dome import Dome
    from sunward.drive_speed import DriveSpeed
    from sunward.sun import Sun

_SLOT_S = const(600)
# The share of the beam that the air lets through is 0.7 ** air_mass ** 0.678, after Meinel.
_CLEAR_AIR_SHARE = 0.7
_AIR_MASS_POWER = 0.678
_LOWEST_SUN = 0.03  # the sine of the elevation at which the air mass stops growing
_LIGHT_PER_DEG = 1e-4  # so that of two routes that are as bright, the shorter wins


class Search:
    def __init__(
        self, dome: "Dome", speed: "DriveSpeed", sun: "Sun", noon_utc: int, half_day_s: int
    ) -> None:
        self._dome, self._speed = dome, speed
        self._noon_slot = half_day_s // _SLOT_S
        self._slots = 2 * self._noon_slot + 1
        self._first_utc = noon_utc - self._noon_slot * _SLOT_S
        self._swings_deg, self._slants_deg, self._beams = array("f"), array("f"), array("f")
        for slot in range(self._slots):
            swing_deg, slant_deg = dome.place(sun.apparent(self._utc(slot)))
            air_mass = 1 / max(cos(radians(slant_deg)), _LOWEST_SUN)
            self._swings_deg.append(swing_deg)
            self._slants_deg.append(slant_deg)
            self._beams.append(_CLEAR_AIR_SHARE ** (air_mass**_AIR_MASS_POWER))
        self._light_before = {centre: self._running_sum(centre) for centre in self._centres()}

    def best_route(self) -> Route:
        best, most = None, -1.0
        # Noon comes first: it is the likeliest, and most others are then ruled out at a glance.
        for middle in [self._noon_slot] + list(range(self._slots)):
            for morning in self._light_before:
                for evening in self._light_before:
                    needless = morning == evening and middle != self._noon_slot
                    if needless or self._light_outside(morning, evening, middle, middle) <= most:
                        continue
                    crossing = self._crossing(morning, evening, middle)
                    light = self._route_light(morning, evening, middle, crossing)
                    if light > most:
                        best, most = Route(morning, evening, crossing), light
        assert best
        return best

    def _centres(self) -> "list[float]":
        """Those about which some of the sun's swing lies within the limits."""
        low, high = self._dome.bearing_limits
        apart_deg = 180 if self._dome.tilt_limits[0] < 0 else 360
        centre = low - 180 + (self._dome.noon_deg - low + 180) % apart_deg
        centres = []
        while centre < high + 180:
            centres.append(centre)
            centre += apart_deg
        return centres

    def _crossing(self, morning: float, evening: float, middle: int) -> Crossing:
        """The shortest after which the drive is never again behind the sun."""
        steady_deg_s, sprint_deg = self._speed.steady_deg_s(), self._speed.sprint_deg()
        slot_deg = 2 * _SLOT_S * steady_deg_s  # what a slot more at each end adds to its reach
        wider = None
        for half in range(int(self._speed.travel_deg / slot_deg) + 1, -1, -1):
            start, end = self._follow(morning, middle - half), self._follow(evening, middle + half)
            short_deg = abs(end - start) - sprint_deg - half * slot_deg
            if short_deg > 0 and wider:  # it is just long enough between this one and the last
                wider_start, wider_end, wider_short_deg = wider
                share = short_deg / (short_deg - wider_short_deg)
                start, end = start + share * (wider_start - start), end + share * (wider_end - end)
                half_s = int((half + share) * _SLOT_S)
                return Crossing(self._utc(middle), half_s, start, end, steady_deg_s)
            wider = start, end, short_deg
        return Crossing(self._utc(middle), 0, start, end, steady_deg_s)

    def _route_light(
        self, morning: float, evening: float, middle: int, crossing: Crossing
    ) -> float:
        half = crossing.half_s // _SLOT_S
        first, after = max(middle - half, 0), min(middle + half + 1, self._slots)
        light = self._light_outside(morning, evening, first, after)
        for slot in range(first, after):
            light += self._light(crossing.bearing(self._utc(slot)), slot)
        return light - _LIGHT_PER_DEG * abs(crossing.end_deg - crossing.start_deg)

    def _light_outside(self, morning: float, evening: float, first: int, after: int) -> float:
        """From following the sun before the slot `first`, and again from the slot `after`."""
        evening_sums = self._light_before[evening]
        return self._light_before[morning][first] + evening_sums[-1] - evening_sums[after]

    def _running_sum(self, centre: float) -> "array[float]":
        sums = array("f", [0.0])
        for slot in range(self._slots):
            sums.append(sums[-1] + self._light(self._follow(centre, slot), slot))
        return sums

    def _follow(self, centre: float, slot: int) -> float:
        """The bearing that follows the sun. By night it is that of dawn or dusk."""
        return self._dome.reachable(centre + self._swings_deg[min(max(slot, 0), self._slots - 1)])

    def _light(self, bearing: float, slot: int) -> float:
        cosine = self._dome.best_tilt(bearing, self._swings_deg[slot], self._slants_deg[slot])[1]
        return self._beams[slot] * max(cosine, 0.0)

    def _utc(self, slot: int) -> int:
        return self._first_utc + slot * _SLOT_S
