"""In the middle of a long move on a sound plant, the firmware only confirms that all is well.

A run with no faults steps it less often there, which saves a quarter of a year's time.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from sunward.axes import GENTLY
from sunward.axes.axis import Axis
from sunward.axes.stall import SLOW_PULSES_PER_S
from sunward_sim.hardware.motor import Motor

_LONGEST_MS = 6000  # a motor that is too hot is stopped this much later at most
_MARGIN_MS = 400  # before the ramp down, for the coast and the firmware's own idea of its speed


def cruise_ms(axes: Sequence[Axis], motors: Sequence[Motor], values: Mapping[str, Any]) -> int:
    """How long every motor that runs will surely go on at full power; 0 if one may not."""
    ms = float(_LONGEST_MS)
    for axis, motor in zip(axes, motors, strict=True):
        leg = axis.drive.leg
        if leg:
            cruising = abs(motor.duty) == 1 and leg.manner == GENTLY
            slow = axis.position.linkage.pulses_per_s < SLOW_PULSES_PER_S  # each pulse is timed
            if slow or not cruising or axis.drive.parts.guarded:
                return 0
            left_ms = abs(leg.goal - axis.position.count) / motor.rate
            ms = min(ms, left_ms - 1000 * values[axis.name + ".ramp_s"] - _MARGIN_MS)
        elif axis.next_leg:
            return 0
    return int(ms)
