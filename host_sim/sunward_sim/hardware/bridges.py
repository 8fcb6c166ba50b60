"""What the levels on a bridge's two inputs do to its motor."""

from collections.abc import Callable

from sunward_sim.hardware.motor import Motor


class Bridge:
    def __init__(
        self, kind: str, motor: Motor, violate: Callable[[str], None], swapped: bool = False
    ) -> None:
        self._sign = -1 if swapped else 1  # of the wires to the motor
        self._directed = kind == "pwm-dir"
        self._motor = motor
        self._violate = violate
        self._a = self._b = 0.0

    def set_a(self, level: float) -> None:
        self._a = level
        self._apply()

    def set_b(self, level: float) -> None:
        self._b = level
        self._apply()

    def _apply(self) -> None:
        a, b = self._a, self._b
        if self._directed:
            self._motor.power(self._sign * (a if b else -a))
        elif a and b:
            self._violate(f"{self._motor.axis} had both halves of its bridge on")
            self._motor.power(0.0)
        else:
            self._motor.power(self._sign * (a - b))
