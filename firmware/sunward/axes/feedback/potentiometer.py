"""A potentiometer that turns with the actuator's screw, or with a slew drive.

A resistor at each end of its track keeps the wiper off the rails, so a rail means a cut wire.
"""

from sunward.axes.feedback.absolute import Absolute
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.position import Position
    from sunward.drivers.pins import Pins
    from sunward.values import Values

_WINDOW = const(9)
_WIDEST_SPREAD_DEG = 1.5
_TIMING_ERROR = 0.1
_LOWEST_V, _HIGHEST_V = 0.05, 3.25
_BEYOND_AN_END = 0.04  # of the stroke: no sound reading is further out


class Feedback(Absolute):
    def __init__(self, axis: str, pins: "Pins", values: "Values") -> None:
        super().__init__(_WINDOW, _WIDEST_SPREAD_DEG, _TIMING_ERROR)
        self._axis = axis
        self._adc = pins.adc(axis + "_pot")
        self._home_v = self._swing_v = 0.0

    def configure(self, values: "Values") -> None:
        self._home_v = values.get(self._axis + ".pot_home_v") or 0.0
        self._swing_v = (values.get(self._axis + ".pot_far_v") or 0.0) - self._home_v

    def raw(self) -> "float | None":
        """Volts."""
        volts = self._adc.volts()
        return volts if volts is not None and _LOWEST_V < volts < _HIGHEST_V else None

    def locate(self, position: "Position", running: bool) -> "float | None":
        volts = self.raw()
        if volts is None or not self._swing_v:
            return None
        share = (volts - self._home_v) / self._swing_v
        plausible = -_BEYOND_AN_END < share < 1 + _BEYOND_AN_END
        return share * position.linkage.travel if plausible else None
