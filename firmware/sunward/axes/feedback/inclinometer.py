"""An accelerometer on the panel. Gravity shows each axis's angle, whatever its linkage."""

from sunward.axes.feedback.absolute import Absolute
from sunward.compat import const, load
from sunward.geometry.gravity import Gravity

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.position import Position
    from sunward.drivers.pins import Pins
    from sunward.geometry import Direction
    from sunward.values import Values

_WINDOW = const(25)  # a few swings of a panel that shakes in the wind
_WIDEST_SPREAD_DEG = 20.0
_TIMING_ERROR = 0.4  # an actuator turns its axis faster near the ends, by an unknown amount
_LEAST_G, _MOST_G = 0.6, 1.4


class Feedback(Absolute):
    def __init__(self, axis: str, pins: "Pins", values: "Values") -> None:
        super().__init__(_WINDOW, _WIDEST_SPREAD_DEG, _TIMING_ERROR)
        self._axis = axis
        if values.get("inclinometer.sensor") == "witmotion":
            self._sensor = load("sunward.drivers.witmotion").WitMotion(pins, values)
        else:
            self._sensor = load("sunward.drivers.mpu6050").Mpu6050(pins, values)
        self._gravity: Gravity | None = None
        self._zero_deg = 0.0

    def configure(self, values: "Values") -> None:
        self._gravity = Gravity(values) if values.get("inclinometer.orientation") else None
        self._zero_deg = values[self._axis + ".zero_deg"]

    def raw(self, running: bool = True) -> "Direction | None":
        """The way up, in g along the sensor's own axes."""
        up: Direction | None = self._sensor.read(running)
        if up and _LEAST_G < (up[0] * up[0] + up[1] * up[1] + up[2] * up[2]) ** 0.5 < _MOST_G:
            return up
        return None

    def locate(self, position: "Position", running: bool) -> "float | None":
        up = self.raw(running)
        if not (up and self._gravity):
            return None
        turn, tip = self._gravity.angles(up)
        angle = turn if self._axis == "axis1" and self._gravity.rolls else tip
        return position.linkage.pulses(angle + self._zero_deg)
