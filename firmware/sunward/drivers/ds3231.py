"""The DS3231 battery-backed clock, kept in UTC."""

from sunward.compat import const, seldom
from sunward.dates.calendar import to_date, to_utc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_hal.board import I2c

_CONTROL_REGISTER = const(0x0E)
_STATUS_REGISTER = const(0x0F)
_STOPPED = const(0x80)  # in the status: the oscillator has stopped since this was last cleared
_CENTURY = const(0x80)  # in the month; here it means the 1900s, for old weather in the simulator
_TWELVE_HOUR = const(0x40)  # in the hour
_RUN_AND_CLEAR = b"\x1c\x00"  # for the control and the status
_CENTURY_START = const(2000)
_EPOCH_WEEKDAY = const(3)  # 1970-01-01 was a Thursday, and Monday is 0
_LARGEST_DIGIT = const(9)


class Ds3231:
    """Both calls raise OSError when the chip does not answer."""

    def __init__(self, i2c: "I2c", address: int) -> None:
        self._i2c = i2c
        self._address = address

    def read(self) -> "int | None":
        """None if the chip has lost the time."""
        data = self._i2c.readfrom_mem(self._address, 0, _STATUS_REGISTER + 1)
        # Whatever put the chip in 12-hour mode was not Sunward, and probably set local time.
        if data[_STATUS_REGISTER] & _STOPPED or data[2] & _TWELVE_HOUR:
            return None
        try:
            year = _decimal(data[6]) + _CENTURY_START - (100 if data[5] & _CENTURY else 0)
            month, day = _decimal(data[5] & ~_CENTURY), _decimal(data[4])
            hour, minute, second = _decimal(data[2]), _decimal(data[1]), _decimal(data[0])
            return to_utc((year, month, day, hour, minute, second))
        except ValueError:
            return None

    @seldom("chip")
    def write(self, utc: int) -> None:
        year, month, day, hour, minute, second = to_date(utc)
        weekday = (utc // 86400 + _EPOCH_WEEKDAY) % 7 + 1
        fields = (second, minute, hour, weekday, day, month, year % 100)
        data = bytearray([value // 10 << 4 | value % 10 for value in fields])
        if year < _CENTURY_START:
            data[5] |= _CENTURY
        self._i2c.writeto_mem(self._address, 0, bytes(data))
        # Keep the oscillator running on the battery, and only now clear the stopped flag.
        self._i2c.writeto_mem(self._address, _CONTROL_REGISTER, _RUN_AND_CLEAR)


def _decimal(bcd: int) -> int:
    tens, ones = divmod(bcd, 16)
    if max(tens, ones) > _LARGEST_DIGIT:
        raise ValueError
    return tens * 10 + ones
