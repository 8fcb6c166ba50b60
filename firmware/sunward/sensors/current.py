"""A motor's current sensor."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.values import Values

_MOST_AT_REST_A = 1.0
_MOST_AT_REST_SHARE = 0.5  # of the limit


class CurrentSensor:
    def __init__(self, axis: str, pins: "Pins") -> None:
        self.sound = True  # it read next to nothing when the motor last rested
        self._axis = axis
        self._adc = pins.adc(axis + "_current")
        self._zero_v = self._a_per_v = self.limit_a = 0.0

    def configure(self, values: "Values") -> None:
        self._zero_v = values[self._axis + ".current_zero_v"]
        self._a_per_v = values[self._axis + ".current_scale_a_per_v"]
        self.limit_a = values[self._axis + ".current_limit_a"]

    def amps(self) -> "float | None":
        """None if it cannot be read."""
        volts = self._adc.volts()
        return None if volts is None else (volts - self._zero_v) * self._a_per_v

    def check_at_rest(self) -> None:
        amps = self.amps()
        most_a = min(self.limit_a * _MOST_AT_REST_SHARE, _MOST_AT_REST_A)
        self.sound = amps is not None and abs(amps) < most_a

    def too_high(self) -> bool:
        return self.sound and abs(self.amps() or 0.0) > self.limit_a
