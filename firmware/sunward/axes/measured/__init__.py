"""An axis whose sensor measures its position: a potentiometer or an inclinometer.

It has its own drive and jobs, which only such a tracker loads.
"""

from sunward.axes.measured.drive import MeasuredDrive as Drive
from sunward.axes.measured.moves import home, jog, move

__all__ = ["Drive", "home", "jog", "move"]
