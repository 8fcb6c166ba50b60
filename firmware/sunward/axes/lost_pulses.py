"""Tell a single channel that loses pulses from a motor under a load. It loads only with one."""

from sunward.axes import CRAWLING, Leg
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from sunward.axes.drive import Drive

_TURNED_PULSES = const(3)  # in a crawl, with this share of a coast, show a free motor
_CRAWL_COASTS = 0.25


def explain_slowness(drive: "Drive", direction: int) -> "Generator[Leg, str, bool]":
    """A load that slows a motor this much stops it at low power. Lost pulses do not."""
    position = drive.position
    before = position.count
    yield Leg(direction, before, CRAWLING)
    free = abs(position.count - before) >= _TURNED_PULSES + _CRAWL_COASTS * position.linkage.coast
    return free and drive.pace.slow_again_with_no_load()
