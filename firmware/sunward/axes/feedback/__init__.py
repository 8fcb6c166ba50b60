"""How an axis learns where it is. Each kind of feedback is one file with a `Feedback` class."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Protocol

    from sunward.axes.position import Position

    class Feedback(Protocol):
        """A kind that counts or times calls `position.shift`. One that measures the position
        itself calls `position.place`, after which no homing is needed.
        """

        @property
        def tells_direction(self) -> bool: ...

        @property
        def erratic(self) -> bool:
            """At the last `follow`, its pulses had come too unevenly to be counted."""

        def raw(self) -> "Any":
            """What the sensor itself gives, for `calibrate`."""

        def follow(self, position: Position, direction: int, expected: float) -> int:
            """Update the position during a run, in which it should have gone `expected` pulses
            further. Returns how far it did go in that direction."""

        def watch(self, position: Position, ms: int, windy: bool) -> bool:
            """Update the position at rest. True while the motor turns with no power."""
