"""Stow by timing when the encoder cannot be believed.

Nothing would notice a jam, so the motor runs in bursts shorter than a stall is allowed to last.
"""

from sunward.axes import BLIND, TIMED, UNKNOWN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Job
    from sunward.axes.axis import Axis

_BURST_S = 0.4


def rescue(axis: "Axis", angle: float) -> "Job":
    drive, linkage = axis.drive, axis.linkage
    burst = round(linkage.rate * drive.pace * _BURST_S)
    if axis.trust == UNKNOWN:  # from anywhere, the whole travel ends at home
        for _ in range(linkage.travel * 12 // 10 // burst):
            if drive.switch and not drive.switch.value():
                break
            yield -1, drive.position - burst, BLIND
        axis.place(TIMED, 0, 0)
    goal = linkage.pulses(angle)
    while abs(goal - drive.position) > burst // 8:
        step = max(-burst, min(burst, goal - drive.position))
        if (yield 1 if step > 0 else -1, drive.position + step, BLIND):
            return
