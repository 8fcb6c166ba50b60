"""The accelerometer of an MPU6050, on I2C."""

from struct import unpack

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.values import Values

_AD0_HIGH_ADDRESS = const(0x69)  # with AD0 low it would answer for the clock chip
_CONFIG_REGISTER = const(0x1A)
_ACCELERATION_REGISTER = const(0x3B)
_POWER_REGISTER = const(0x6B)
_FILTER_5_HZ = b"\x06"
_AWAKE = b"\x00"
_COUNTS_PER_G = const(16384)


class Mpu6050:
    def __init__(self, pins: "Pins", values: "Values") -> None:
        self._i2c = pins.i2c()
        self._address: int = values.get("inclinometer.address") or _AD0_HIGH_ADDRESS
        self._last = bytes(6)

    def read(self, running: bool) -> "tuple[float, float, float] | None":
        """In g. None if it does not answer, or was asleep, as it is after any loss of power."""
        i2c, address = self._i2c, self._address
        try:
            before, self._last = self._last, i2c.readfrom_mem(address, _ACCELERATION_REGISTER, 6)
            if self._last == before or not any(self._last):  # awake, its noise never repeats
                i2c.writeto_mem(address, _POWER_REGISTER, _AWAKE)
                i2c.writeto_mem(address, _CONFIG_REGISTER, _FILTER_5_HZ)
                return None
        except OSError:
            return None
        x, y, z = unpack(">hhh", self._last)
        return x / _COUNTS_PER_G, y / _COUNTS_PER_G, z / _COUNTS_PER_G
