"""The limit switches and the current sensor, which can end a leg. It loads only with one."""

from sunward.axes import DIRECTLY, DONE, FAR_SWITCH, OVER_CURRENT, SEEKING, SWITCH, TOUCHING
from sunward.axes.stall import longer_waits
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Leg
    from sunward.axes.position import Position
    from sunward.axes.wiring import AxisParts
    from sunward.faults import Faults

# The further it runs past the home switch, the nearer the hard stop.
_SWITCH_POLLS_MS = {SEEKING: 50, TOUCHING: 20}
INRUSH_MS = const(100)  # for the current to settle at a new duty
_OVERLOAD_MS = const(400)  # so that a motor that labours in a storm gains a pulse with each start


class Guards:
    def __init__(self, parts: "AxisParts") -> None:
        self.parts = parts
        self.switch_count = 0  # the count at which the home switch closed
        self._switch_reported = False

    def begin(self, position: "Position") -> None:
        """A leg starts."""
        self._switch_reported = False

    def poll_ms(self, manner: str, usual_ms: int) -> int:
        switch_ms = _SWITCH_POLLS_MS.get(manner, usual_ms) if self.parts.switch else usual_ms
        return min(switch_ms, usual_ms)

    def end_of(self, leg: "Leg", position: "Position", held_ms: int) -> str:
        """Why the leg must end, if it must. The motor has had its present power for `held_ms`."""
        parts = self.parts
        # Away from home, a closed switch is a stuck one, and must not keep the axis from its stow.
        seeking = leg.manner in _SWITCH_POLLS_MS or leg.goal < 0
        heeded = seeking or not (position.lost or position.away_from_home())
        if leg.direction < 0 and leg.heeds_switch and heeded and parts.at_home():
            self.switch_count = position.count
            return SWITCH
        if parts.far_switch and parts.far_switch.ends(leg, position):
            return FAR_SWITCH
        return self.check_current(leg, position, held_ms)

    def check_current(self, leg: "Leg", position: "Position", held_ms: int) -> str:
        current = self.parts.current
        grace_ms = INRUSH_MS
        if leg.manner == DIRECTLY:
            grace_ms = int(_OVERLOAD_MS * longer_waits(position.linkage))
        return OVER_CURRENT if held_ms >= grace_ms and current and current.too_high() else DONE

    def watch(self, position: "Position", faults: "Faults", idle: bool) -> bool:
        """At rest. True, once for each rest, if the home switch has stuck closed."""
        parts = self.parts
        if parts.current:
            parts.current.check_at_rest()
            faults.set(parts.name + "-current-sensor", not parts.current.sound)
        stuck = parts.at_home() and position.away_from_home()
        if stuck and idle and not self._switch_reported:
            self._switch_reported = True
            return True
        return False
