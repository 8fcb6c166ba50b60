"""Tell a single channel that loses pulses from a motor under a load. It loads only with one."""

from sunward.axes import CRAWLING, Leg
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from sunward.axes.pace import Pace
    from sunward.axes.position import Position

_TURNED_PULSES = const(3)  # in a crawl, with this share of a coast, show a free motor
_CRAWL_COASTS = 0.25


def explain_slowness(
    position: "Position", pace: "Pace", direction: int
) -> "Generator[Leg, str, bool]":
    """A load that slows a motor this much stops it at low power. Lost pulses do not.

    True if the pulses are to blame.
    """
    before = position.count
    yield Leg(direction, before, CRAWLING)
    free = abs(position.count - before) >= _TURNED_PULSES + _CRAWL_COASTS * position.linkage.coast
    return free and pace.slow_again_with_no_load()
