"""The computed sun, trimmed by what the photo-sensor head sees while the sun is out.

The trim is a pair of angles across the panel. It outlasts a cloud, but fades, because a crooked
frame's error changes through the day.
"""

from sunward import strategies
from sunward.compat import const
from sunward.geometry.panel import dot, edges

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry import Direction
    from sunward.geometry.mount import Mount
    from sunward.settings.tables import Values

_SETTLE_S = const(30)  # of steady sun, before the head is believed
_LEARN_S = const(300)
_FADE_S = const(21600)


class Strategy(strategies.Strategy):
    def __init__(self, values: "Values", mount: "Mount") -> None:
        super().__init__(values, mount)
        self._trim = [0.0, 0.0]  # radians, to the right and up
        self._asked = 0

    def aim(self, view: strategies.View) -> "Direction | None":
        seconds, self._asked = view.now - self._asked, view.now
        head, sun, trim = view.head, view.sun, self._trim
        if head is None:
            self._trim = [0.0, 0.0]
            return sun
        seen = head.sun if view.now - head.dull >= _SETTLE_S else None
        across = head.edges if seen else edges(self.mount, view.angles)
        for index in (0, 1):
            edge = across[index]
            computed = dot(sun, edge)
            # Held off the sun, by a limit or by backtracking, the head cannot measure.
            if seen and abs(computed + trim[index]) < 0.6 * head.range:
                error = dot(seen, edge) - computed - trim[index]
                trim[index] += error * seconds / (seconds + _LEARN_S)
            else:
                trim[index] *= _FADE_S / (seconds + _FADE_S) if seconds < _FADE_S else 0.0
        east, north, up = [s + trim[0] * r + trim[1] * u for s, r, u in zip(sun, *across[:2])]
        return east, north, up
