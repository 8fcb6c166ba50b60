"""How fast a motor must be running, when nothing shows it."""

from sunward.axes.pace import Pace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

_RESTING_BATTERY_V = 12.5  # for each 12 V of the supply
_FRICTION = 0.15  # the share of its voltage that a loaded motor needs to turn at all
_LEAST_SUPPLY_SHARE, _MOST_SUPPLY_SHARE = 0.7, 1.3  # beyond these, doubt the sensor


class TimedPace(Pace):
    def __init__(self, values: "Values", axis: str) -> None:
        super().__init__()
        return_s = values.get(axis + ".return_s")
        self._homeward: float = values[axis + ".stroke_s"] / return_s if return_s else 1.0
        batteries = max(round(values["supply.resume_v"] / _RESTING_BATTERY_V), 1)
        self._timed_at_v: float = values.get(axis + ".timed_at_v") or batteries * _RESTING_BATTERY_V
        self._by_supply = 1.0

    def note_supply(self, volts: "float | None") -> None:
        share = (volts or 0.0) / self._timed_at_v
        plausible = _LEAST_SUPPLY_SHARE < share < _MOST_SUPPLY_SHARE
        self._by_supply = (share - _FRICTION) / (1 - _FRICTION) if plausible else 1.0

    def expected(self, direction: int) -> float:
        by_wind = super().expected(direction)
        return by_wind * self._by_supply * (1.0 if direction > 0 else self._homeward)
