"""The emergency stop: a normally closed contact to ground."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.drivers.pins import Pins

_LOOKS_TO_CONFIRM = const(4)  # in a row; a spark from a motor is over long before the last
_CONFIRM_MS = const(20)
_MOVING_POLL_MS = const(100)
_RESTING_POLL_MS = const(1000)


class EmergencyStop:
    def __init__(self, pins: "Pins") -> None:
        self.open_looks = 0
        self._contact = pins.input("estop")

    def is_open(self) -> bool:
        return bool(self._contact.value())

    def watch(
        self, halt: "Callable[[str], None]", hold: "Callable[[str, bool], None]", moving: bool
    ) -> int:
        """The motors pause at the first sign of a press. Returns the ms until the next look."""
        looks = self.open_looks + 1 if self._contact.value() else 0
        self.open_looks = looks = min(looks, _LOOKS_TO_CONFIRM)
        if looks == _LOOKS_TO_CONFIRM:
            halt("by the emergency stop")
        in_doubt = 0 < looks < _LOOKS_TO_CONFIRM
        hold("estop", in_doubt)
        if in_doubt:
            return _CONFIRM_MS
        return _MOVING_POLL_MS if moving else _RESTING_POLL_MS
