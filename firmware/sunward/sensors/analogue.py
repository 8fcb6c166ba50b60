"""Sensors that give a voltage: irradiance, temperature and the supply."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.faults import Faults
    from sunward_hal.board import Adc

_FILTER_S = const(30)
_CONFIRM_S = const(10)
_NIGHT_LIGHT_S = const(900)
_STUCK_S = const(28800)


class Analogue:
    """`value` is None until the first good reading, and while the sensor has failed."""

    @seldom("setup")
    def __init__(self, adc: "Adc", faults: "Faults", fault: str, low: float, high: float) -> None:
        self.value: float | None = None
        self._volts = adc.volts
        self._faults = faults
        self._fault = fault
        self._low, self._high = low, high
        self._bad_s = 0
        self._failed = False

    def calibrate(self, zero_v: float, scale: float) -> None:
        self._zero_v, self._scale = zero_v, scale

    def update(self, seconds: int) -> "float | None":
        volts = self._volts()
        reading = (volts - self._zero_v) * self._scale
        if volts < 0.0 or not self._low <= reading <= self._high:
            self._bad_s += seconds
            if self._bad_s >= _CONFIRM_S:
                self._fail("it reads %.2f V" % volts)
            return self.value
        self._bad_s = 0
        if self._failed and not self._recovered(reading):
            return None
        value = self.value
        if value is not None and seconds < _FILTER_S:
            reading = value + (reading - value) * seconds / _FILTER_S
        self.value = reading
        return reading

    def _fail(self, why: str) -> None:
        self.value, self._failed = None, True
        self._faults.set(self._fault, True, why)

    def _recovered(self, reading: float) -> bool:
        self._failed = False
        self._faults.set(self._fault, False)
        return True


class Light(Analogue):
    """Irradiance in W/m2. With a live zero, an open or shorted wire reads far below darkness."""

    @seldom("setup")
    def __init__(self, adc: "Adc", faults: "Faults", fault: str) -> None:
        super().__init__(adc, faults, fault, -100.0, 2000.0)
        self._anchor = -1000.0
        self._still_s = self._bright_s = 0

    def read(self, seconds: int, sun_up: float) -> "float | None":
        """`sun_up` is the sine of the sun's elevation, or 0 where that is not known."""
        value = self.update(seconds)
        if value is None:
            return None
        # The darkest day still brightens and fades by more than this.
        if abs(value - self._anchor) >= 4.0:
            self._anchor, self._still_s = value, 0
        elif sun_up > 0.17:
            self._still_s += seconds
            # Darkness can be true for longer, as under snow.
            if self._still_s >= _STUCK_S * (8 if self._anchor < 8 else 1):
                self._fail("stuck at %d W/m2" % value)
        if sun_up > -0.17 or value < 50:
            self._bright_s = 0
        else:
            self._bright_s += seconds
            if self._bright_s >= _NIGHT_LIGHT_S:
                self._fail("%d W/m2 at night" % value)
        return None if self._failed else value if value > 0.0 else 0.0

    def _recovered(self, reading: float) -> bool:
        if (self._still_s or self._bright_s) and abs(reading - self._anchor) < 20:
            return False
        self._still_s = self._bright_s = 0
        return super()._recovered(reading)
