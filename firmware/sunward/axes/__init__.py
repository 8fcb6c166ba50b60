"""The drives: from a task to motor power, and every guard on the way.

    motion     all the axes together: who may start, and what is written down first
    axis       one axis: its task, its reports, and its watch while at rest
    moves, homing, timed_stow     the jobs: each is a generator of legs
    lost_pulses     the run that tells a slow motor from a failing channel
    drive      one leg: the power, the ramp, and the reasons to stop
    guards     the limit switches and the current sensor, where there are any
    position   where it is, as a range
    feedback/  a file for each kind of sensor that tells how it moves
    timed/, measured/     the drive and the jobs where there are no pulses to count

A direction of 1 is outward and -1 homeward. Positions are in pulses from home.
"""

from sunward.vocabulary import FAILED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeAlias

    from sunward.axes.feedback import Feedback

    # A job yields each leg, and is sent why that leg ended.
    Job: TypeAlias = Generator["Leg", str, None]

# The manner of a leg.
GENTLY = "gently"  # ramp up, and slow down to the goal
DIRECTLY = "directly"  # ramp up, and coast to the goal
SEEKING = "seeking"  # the same, watching the home switch
TOUCHING = "touching"  # the same, watching it closely
BY_TIMING = "by timing"  # at full power, with the feedback ignored
PROBING = "probing"  # at full power for a moment, to see whether pulses come
CRAWLING = "crawling"  # at the least power for a moment, to see whether the load is light

# Why a leg ended. Most are also the names of faults.
DONE = ""
INTERRUPTED = "interrupted"
SWITCH = "switch"
FAR_SWITCH = "far-switch"
STALL = "stall"
OVER_CURRENT = "over-current"
TOO_SLOW = "too-slow"
ENCODER_NOISE = "encoder-noise"
MOTOR_REVERSED = "motor-reversed"


class Leg:
    """One run of the motor."""

    def __init__(
        self,
        direction: int,
        goal: int,
        manner: str,
        heeds_switch: bool = True,
        feedback: "Feedback | None" = None,
    ) -> None:
        self.direction = direction
        self.goal = goal
        self.manner = manner
        self.heeds_switch = heeds_switch
        self.feedback = feedback  # in place of the axis's own


class DriveFault(Exception):
    """Ends a job. Its arguments are the event to report, the fault's name, and its details."""


def failed(fault: str, details: str) -> DriveFault:
    return DriveFault(FAILED, fault, details)
