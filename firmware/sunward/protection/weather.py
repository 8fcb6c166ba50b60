"""Snow, rain and a low battery: each is a reason for as long as it lasts, and a while after."""

from sunward.compat import const, seldom
from sunward.protection.priorities import LOW_BATTERY, RAIN, SNOW, WIND

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

_RECHARGED_S = const(300)


class WeatherHolds:
    """`held` has the reasons that hold. A reset starts each of their holds again."""

    @seldom("start")
    def __init__(self, stored: "Values") -> None:
        self.held: int = stored["weather"]
        self._left_s: dict[int, int] = {}
        self._holds_s: dict[int, int] = {}
        self._low_v = self._resume_v = 0.0

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self._holds_s = {
            RAIN: values["rain.hold_s"] + 1,
            SNOW: values["snow.hold_s"] + 1,
            LOW_BATTERY: _RECHARGED_S,
        }
        self._low_v, self._resume_v = values["supply.low_v"], values["supply.resume_v"]

    def memory(self) -> "Values":
        return {"weather": self.held}

    def update(self, seconds: int, rain: bool, snow: bool, supply_v: "float | None") -> None:
        present = (RAIN if rain else 0) | (SNOW if snow else 0)
        enough_v = self._resume_v if self.held & LOW_BATTERY else self._low_v
        if supply_v is not None and supply_v < enough_v:
            present |= LOW_BATTERY
        if not present | self.held:
            return
        for reason, hold_s in self._holds_s.items():
            if reason & present:
                self._left_s[reason] = hold_s
            elif reason & self.held:
                self._left_s[reason] = self._left_s.get(reason, hold_s) - seconds
                if self._left_s[reason] > 0:
                    present |= reason
        self.held = present

    def reasons(self, wind_unknown: bool) -> int:
        """The steepest tilt is the worst for wind, so snow lays it flat while that is unknown."""
        return self.held | WIND if wind_unknown and self.held & SNOW else self.held
