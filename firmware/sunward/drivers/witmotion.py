"""The accelerometer of a WitMotion inclinometer, on RS-485.

Its own angles are not used, as they depend on how it is mounted.
"""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.values import Values

USUAL_UNIT = const(0x50)
_ACCELERATION_REGISTER = const(0x34)
_COUNTS_PER_G = const(2048)
_SIGN_BIT = const(0x8000)
_RUNNING_PERIOD_MS = const(80)
_RESTING_PERIOD_MS = const(900)


class WitMotion:
    def __init__(self, pins: "Pins", values: "Values") -> None:
        unit = values.get("inclinometer.address") or USUAL_UNIT
        master = pins.modbus_master(values)
        self._poll = master.poll(unit, _ACCELERATION_REGISTER, 3, _RESTING_PERIOD_MS)
        self._replies = 0

    def read(self, running: bool) -> "tuple[float, float, float] | None":
        """In g. None unless a reply has come since the last call."""
        poll = self._poll
        poll.set_period(_RUNNING_PERIOD_MS if running else _RESTING_PERIOD_MS)
        if poll.replies == self._replies:
            return None
        self._replies = poll.replies
        x, y, z = [((word ^ _SIGN_BIT) - _SIGN_BIT) / _COUNTS_PER_G for word in poll.registers]
        return x, y, z
