"""The rarer H-bridges, which a board loads only if it has one. They work as `DualPwm` does."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.bridge import Bridge
    from sunward_hal.board import Board

_FULL_DUTY = const(65535)


class PwmDirection:
    """A PWM input, and a direction input that is high for outward."""

    def __init__(self, board: "Board", a: int, b: int, hz: int) -> None:
        self._power = board.pwm(a, hz)
        self._direction = board.output(b)

    def drive(self, direction: int, level: float) -> None:
        self._direction.value(1 if direction > 0 else 0)
        self._power.duty_u16(int(level * _FULL_DUTY))

    def off(self) -> None:
        # The direction stays: a PWM cycle may still be finishing.
        self._power.duty_u16(0)


class Relays:
    """A relay for each direction, closed by a high pin."""

    def __init__(self, board: "Board", a: int, b: int, hz: int) -> None:
        self._outward = board.output(a)
        self._homeward = board.output(b)

    def drive(self, direction: int, level: float) -> None:
        (self._outward if direction > 0 else self._homeward).value(1)

    def off(self) -> None:
        self._outward.value(0)
        self._homeward.value(0)


class Backwards:
    """Any bridge whose motor's wires are swapped."""

    def __init__(self, bridge: "Bridge") -> None:
        self._bridge = bridge

    def drive(self, direction: int, level: float) -> None:
        self._bridge.drive(-direction, level)

    def off(self) -> None:
        self._bridge.off()
