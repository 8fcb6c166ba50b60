"""Find how the frame really stands, from sightings of the sun."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from sunward.geometry import Direction

    # The sun, the axis angles, and the degrees by which the sun was to the right and up.
    Sighting: TypeAlias = tuple[Direction, list[float], float, float]
