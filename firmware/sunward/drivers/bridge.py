"""The usual H-bridge. A direction of 1 is outward and -1 homeward; a level is from 0 to 1."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from sunward_hal.board import Board

    class Bridge(Protocol):
        def drive(self, direction: int, level: float) -> None: ...

        def off(self) -> None: ...


_FULL_DUTY = const(65535)


class DualPwm:
    """A PWM input for each direction."""

    @seldom("start")
    def __init__(self, board: "Board", a: int, b: int, hz: int) -> None:
        self._outward = board.pwm(a, hz)
        self._homeward = board.pwm(b, hz)

    def drive(self, direction: int, level: float) -> None:
        (self._outward if direction > 0 else self._homeward).duty_u16(int(level * _FULL_DUTY))

    def off(self) -> None:
        self._outward.duty_u16(0)
        self._homeward.duty_u16(0)
