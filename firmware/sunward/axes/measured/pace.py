"""How fast a motor really is, from long runs. A short one is lost in the sensor's noise."""

from sunward.axes.pace import Pace

_STRETCH_DEG = 10.0
_WEIGHT = 0.25
_LEAST_PACE, _MOST_PACE = 0.2, 3.0


class MeasuredPace(Pace):
    def learn(self, direction: int, seen_deg: float, rated_deg: float) -> None:
        """Take a whole run at full power."""
        if rated_deg < _STRETCH_DEG or not self.in_light_wind():
            return
        pace, usual = seen_deg / rated_deg, self._usual_paces[direction]
        if _LEAST_PACE < pace < _MOST_PACE:
            self._usual_paces[direction] = usual + (pace - usual) * _WEIGHT if usual else pace
