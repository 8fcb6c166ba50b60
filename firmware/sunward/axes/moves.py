"""The everyday jobs of an axis: go to an angle, and jog before the position is known."""

from sunward.axes import NORMAL, ROUGH, DriveFault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Job
    from sunward.axes.axis import Axis


def move(axis: "Axis", angle: float) -> "Job":
    linkage = axis.linkage
    wanted = linkage.pulses(angle)
    tolerance = 0.75 * linkage.coast + 1
    for _ in range(3):  # a heavy load can leave it short, but it must not hunt
        if abs(wanted - axis.array) <= tolerance:
            return
        # Going outward, the motor leads the array by the backlash.
        outward = wanted > axis.array
        end = yield (1, wanted + axis.backlash, NORMAL) if outward else (-1, wanted, NORMAL)
        if end == "stall":
            yield from probe(axis)
            raise DriveFault("stall", "")
        if end == "switch":
            if axis.far_from_home(axis.drive.position):
                raise DriveFault("switch-stuck", "closed away from home")
            axis.trust, axis.news = ROUGH, True
            return


def jog(axis: "Axis", degrees: float) -> "Job":
    """By about this much, wherever the axis is."""
    linkage = axis.linkage
    pulses = round(degrees * linkage.travel / (linkage.angle(linkage.travel) - linkage.angle(0)))
    end = yield 1 if pulses > 0 else -1, axis.drive.position + pulses, NORMAL
    if end == "stall":
        yield from probe(axis)
    if end:
        axis.log.add("jog", axis.name + " met an end stop")


def probe(axis: "Axis") -> "Job":
    """After a stall, back off a little: a jammed drive still turns through its play."""
    drive = axis.drive
    before, unseen = drive.position, drive.unseen * drive.direction
    yield -drive.direction, before - drive.direction * axis.linkage.nudge, NORMAL
    require_pulses(axis, before, unseen)


def require_pulses(axis: "Axis", before: int, unseen: int) -> None:
    """The run from `before` must have been counted; `unseen` is the uncounted run before it."""
    drive = axis.drive
    # With one channel of two dead, the count rocks by one.
    if abs(drive.position - before) <= (1 if drive.signed else 0):
        drive.position += unseen + drive.unseen * drive.direction
        raise DriveFault("encoder-dead", "or the motor cannot turn")
