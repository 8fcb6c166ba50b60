"""Sensors that give a voltage: irradiance, temperature and the supply."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.faults import Faults
    from sunward_hal.board import Adc

_FILTER_S = const(30)
_CONFIRM_S = const(10)

_LIGHT_RANGE_W_M2 = (-100.0, 2000.0)
_NO_READING_W_M2 = -1000.0  # far from any real one
HIGH_SUN = 0.17  # the sine of 10 degrees
_STEADY_W_M2 = 4.0  # the darkest day still brightens and fades by more
_DARK_W_M2 = const(8)
_STUCK_S = const(28800)  # of high sun
_STUCK_DARK_S = const(230400)  # darkness can be true for longer, as under snow
_NIGHT_LIGHT_W_M2 = const(50)
_NIGHT_LIGHT_S = const(900)
_UNSTUCK_W_M2 = const(20)


class Analogue:
    """`value` is None until the first good reading, and while the sensor has failed."""

    @seldom("start")
    def __init__(
        self, adc: "Adc", faults: "Faults", fault: str, plausible: "tuple[float, float]"
    ) -> None:
        self.value: float | None = None
        self._read_volts = adc.volts
        self._faults = faults
        self._fault_name = fault
        self._lowest, self._highest = plausible
        self._zero_v, self._units_per_v = 0.0, 1.0
        self._implausible_s = 0
        self._failed = False

    def calibrate(self, zero_v: float, scale: float) -> None:
        self._zero_v, self._units_per_v = zero_v, scale

    def update(self, seconds: int) -> "float | None":
        volts = self._read_volts()
        reading = None if volts is None else (volts - self._zero_v) * self._units_per_v
        if reading is None or not self._lowest <= reading <= self._highest:
            self._implausible_s += seconds
            if self._implausible_s >= _CONFIRM_S:
                self._fail("it cannot be read" if volts is None else "it reads %.2f V" % volts)
            return self.value
        self._implausible_s = 0
        if self._failed and not self._recovered(reading):
            return None
        value = self.value
        if value is not None and seconds < _FILTER_S:
            reading = value + (reading - value) * seconds / _FILTER_S
        self.value = reading
        return reading

    def _fail(self, why: str) -> None:
        self.value, self._failed = None, True
        self._faults.set(self._fault_name, True, why)

    def _recovered(self, reading: float) -> bool:
        self._failed = False
        self._faults.set(self._fault_name, False)
        return True


class Light(Analogue):
    """Irradiance in W/m2. With a live zero, an open or shorted wire reads far below darkness."""

    @seldom("start")
    def __init__(self, adc: "Adc", faults: "Faults", fault: str) -> None:
        super().__init__(adc, faults, fault, _LIGHT_RANGE_W_M2)
        self.steady_s = 0  # of high sun, in which the reading has not changed
        self._steady_at_w_m2 = _NO_READING_W_M2
        self._night_light_s = 0

    def read(self, seconds: int, sun_up: float, afresh: bool) -> "float | None":
        """`sun_up` is the sine of the sun's elevation, or 0 where that is not known."""
        if afresh:
            self.value = None
        value = self.update(seconds)
        if value is None:
            return None
        if abs(value - self._steady_at_w_m2) >= _STEADY_W_M2:
            self._steady_at_w_m2, self.steady_s = value, 0
        elif sun_up > HIGH_SUN:
            self.steady_s += seconds
            if self.steady_s >= (_STUCK_DARK_S if self._steady_at_w_m2 < _DARK_W_M2 else _STUCK_S):
                self._fail("stuck at %d W/m2" % value)
        if sun_up > -HIGH_SUN or value < _NIGHT_LIGHT_W_M2:
            self._night_light_s = 0
        else:
            self._night_light_s += seconds
            if self._night_light_s >= _NIGHT_LIGHT_S:
                self._fail("%d W/m2 at night" % value)
        return None if self._failed else value if value > 0.0 else 0.0

    def _recovered(self, reading: float) -> bool:
        suspect = self.steady_s >= _STUCK_S or self._night_light_s  # not a mended wire
        if suspect and abs(reading - self._steady_at_w_m2) < _UNSTUCK_W_M2:
            return False
        self.steady_s = self._night_light_s = 0
        return super()._recovered(reading)
