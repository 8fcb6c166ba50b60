"""The bearing that a slow vertical axis should have at each moment of one day.

Over a solar day the sun's bearing swings to either side of its bearing at noon. An axis can follow
that swing about more than one centre: the noon bearing, a whole turn from it, or half a turn if
the panel can lean over backwards. A route has a centre for the morning and one for the evening.
Between them lies a crossing, which leaves the sun early and meets it again as much later.
"""


class Crossing:
    """A turn at the drive's steady speed, with its one sprint in the middle.

    The middle is where the panel faces furthest from the sun, or where the sun swings fastest.
    """

    def __init__(
        self, middle_utc: int, half_s: int, start_deg: float, end_deg: float, steady_deg_s: float
    ) -> None:
        self.middle_utc = middle_utc
        self.half_s = half_s  # 0 where the axis can simply follow the sun
        self.start_deg = start_deg
        self.end_deg = end_deg
        self._deg_s = steady_deg_s if end_deg > start_deg else -steady_deg_s

    def covers(self, utc: int) -> bool:
        return abs(utc - self.middle_utc) < self.half_s

    def bearing(self, utc: int) -> float:
        past_middle_s = utc - self.middle_utc
        if past_middle_s < 0:
            return self.start_deg + self._deg_s * (self.half_s + past_middle_s)
        return self.end_deg - self._deg_s * (self.half_s - past_middle_s)


class Route:
    """Where a vertical axis goes in one day."""

    def __init__(
        self, morning_centre_deg: float, evening_centre_deg: float, crossing: Crossing
    ) -> None:
        self.crossing = crossing
        self._morning_centre_deg = morning_centre_deg
        self._evening_centre_deg = evening_centre_deg

    def bearing(self, utc: int, swing_deg: float) -> float:
        """For the sun's swing from its noon bearing at that time. It may lie beyond a limit."""
        if self.crossing.covers(utc):
            return self.crossing.bearing(utc)
        morning = utc < self.crossing.middle_utc
        return swing_deg + (self._morning_centre_deg if morning else self._evening_centre_deg)
