"""How far a drive gets in a given time, with the rests that its duty cycle asks for."""

from sunward.compat import const
from sunward.geometry.linkage import make_linkage
from sunward.values import axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

# A drive is slow if it turns at less than this, or needs longer than this for its whole travel.
_SLOW_DEG_S = 0.5
_SLOW_TRAVEL_S = const(300)
_MOST_RUNNING_SHARE = 0.8  # even a motor that needs no rest stops between its moves
_USABLE_HEAT_SHARE = 0.97  # to reach the limit would cost a long rest
_ANY_DEG = 360.0


class DriveSpeed:
    def __init__(self, values: "Values", axis: str) -> None:
        linkage = make_linkage(values, axis)
        low, high = values[axis + ".min_deg"], values[axis + ".max_deg"]
        self.travel_deg: float = high - low
        travel_s = abs(linkage.pulses(high) - linkage.pulses(low)) / linkage.pulses_per_s
        self._rated_deg_s: float = self.travel_deg / travel_s
        self._deg_s: float = self._rated_deg_s
        self.slow = self._rated_deg_s < _SLOW_DEG_S or travel_s > _SLOW_TRAVEL_S
        self._duty: float = values[axis + ".duty_percent"] / 100
        # The running time, beyond its duty, that takes the motor from cold to hot.
        self._spare_s: float = _USABLE_HEAT_SHARE * values[axis + ".max_run_s"] * (1 - self._duty)

    def use_pace(self, pace: float) -> None:
        """The motor has shown this share of its rated speed."""
        self._deg_s = pace * self._rated_deg_s

    def steady_deg_s(self) -> float:
        """The mean speed that it can keep up for ever."""
        return self._deg_s * min(self._duty, _MOST_RUNNING_SHARE)

    def sprint_deg(self) -> float:
        """How far it can get ahead of that speed, once, by letting a cold motor grow hot."""
        return self._deg_s * self._spare_s

    def unbroken_deg(self, heat_s: float) -> float:
        """The longest run that it can make now, with so many seconds of running not yet cooled."""
        if self._duty == 1:
            return _ANY_DEG
        return self._deg_s * (self._spare_s - heat_s) / (1 - self._duty)

    def seconds_for(self, degrees: float) -> int:
        """At most, for a motor that starts cold. It rests until it is half cool."""
        running_s = degrees / self._deg_s
        return int(max(running_s, (running_s - self._spare_s / 2) / self._duty))


def needs_a_plan(values: "Values") -> bool:
    if values["strategy.name"] == "seasonal":  # it faces the same way all day
        return False
    return any(DriveSpeed(values, axis).slow for axis in axis_names(values))
