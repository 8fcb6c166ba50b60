"""An axis with no feedback. It has its own drive and jobs, which only such a tracker loads."""

from sunward.axes.timed.drive import TimedDrive as Drive
from sunward.axes.timed.moves import home, jog, move

__all__ = ["Drive", "home", "jog", "move"]
