"""The drives: from a target angle to motor power, and every guard on the way."""

# How far an axis's position can be trusted.
KNOWN = "known"
ROUGH = "rough"  # good for stowing only
TIMED = "timed"  # as good, if the motor did turn; a working encoder must check that by homing
UNKNOWN = "unknown"

# How a run is made.
NORMAL = 0
SEEK = 1  # toward home, with no slowing down
TOUCH = 2  # the same, watching the switch closely
BLIND = 3  # by timing, with the encoder ignored

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeAlias

    Leg: TypeAlias = tuple[int, int, int]  # direction, goal in pulses, how
    # A job yields each leg, and is sent why that leg ended: "" if it arrived.
    Job: TypeAlias = Generator[Leg, str, None]


class DriveFault(Exception):
    """Ends a job. The arguments are the fault's name and its details."""
