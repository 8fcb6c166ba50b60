"""A limit switch just beyond an axis's far limit."""

from sunward.axes import GENTLY, SEEKING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Leg
    from sunward.axes.position import Position
    from sunward.drivers.pins import Pins

_FAR_SHARE = 0.85  # of the travel: no sound switch acts nearer to home


class FarSwitch:
    def __init__(self, axis: str, pins: "Pins", normally_closed: bool) -> None:
        self._input = pins.input(axis + "_far")
        self._normally_closed = normally_closed
        self._free_in: Leg | None = None  # the last leg in which it was seen free

    def pressed(self) -> bool:
        """A cut wire reads as pressed where the contact is normally closed."""
        return bool(self._input.value()) == self._normally_closed

    def ends(self, leg: "Leg", position: "Position") -> bool:
        """A switch that acts during a run is a real one. One that was pressed from the start may
        have stuck, and must not keep the axis from home or from its stow."""
        if leg.direction < 0:
            return False
        if not self.pressed():
            self._free_in = leg
            return False
        if leg is self._free_in or leg.goal > _FAR_SHARE * position.linkage.travel:
            return True
        return position.lost and leg.manner in (GENTLY, SEEKING)
