"""`calibrate`: run each axis over its travel, ask the owner what no sensor shows, and find the
settings that describe it. A board loads all of this only while it runs.

    session      its life beside the controller: what ends it, and storing the result
    procedure    the order of the work
    directions   a nudge of each motor, which shows how it is wired
    survey       one axis over its travel, with the owner's readings at the stops
    travel       the runs between its ends
    mover        one motor, under guards that need no scale
    bookmark     where an axis is meanwhile, in case it must stow
    gauges       what each kind of feedback shows of that motor
    dialogue     the questions, and the owner's answers
    level, fit, orientation, results     from readings to settings

The work is written as generators. Each yields the most milliseconds until it is resumed.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeAlias, TypeVar

    T = TypeVar("T")
    Work: TypeAlias = Generator[int, None, T]


class Ended(ValueError):
    """The calibration cannot go on. The message says why, and what to do."""
