"""From a direction in the sky to axis angles, and from angles to pulses."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    Direction: TypeAlias = tuple[float, float, float]  # east, north, up
    Target: TypeAlias = Sequence[float | None]  # an angle for each axis; None leaves it be
