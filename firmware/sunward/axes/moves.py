"""The everyday jobs of an axis, and the small runs that tell one trouble from another."""

from sunward.axes import (
    DIRECTLY,
    ENCODER_NOISE,
    FAR_SWITCH,
    GENTLY,
    MOTOR_REVERSED,
    OVER_CURRENT,
    PROBING,
    SEEKING,
    STALL,
    SWITCH,
    TOO_SLOW,
    DriveFault,
    Leg,
    failed,
)
from sunward.compat import const, load, seldom
from sunward.vocabulary import BLINDED, REVERSED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from sunward.axes import Job
    from sunward.axes.drive import Drive

_APPROACHES = const(3)  # a heavy load can leave it short, but it must not hunt
_COAST_SCATTER = 0.75  # of the coast: nearer to the goal than this, it has arrived
_FLAT_ENOUGH_DEG = 0.25  # in a storm, so that a drive that jams there is left in peace


def run(drive: "Drive", leg: Leg) -> "Generator[Leg, str, str]":
    """Run a leg, and return why it ended. Raises DriveFault if the count cannot be believed."""
    while True:
        end = yield leg
        if end == MOTOR_REVERSED:
            raise DriveFault(REVERSED, end, "it turned against the power")
        if end == TOO_SLOW:
            explain = load("sunward.axes.lost_pulses").explain_slowness
            if not (yield from explain(drive.position, drive.pace, leg.direction)):
                continue
        if end in (TOO_SLOW, ENCODER_NOISE):
            drive.position.add_uncounted_travel(drive.pace.miscounted_pulses)
            raise DriveFault(BLINDED, end, "")
        return end


def move(drive: "Drive", angle: float, storm: bool) -> "Job":
    """In a storm it does not slow down, and a labouring motor goes on for as long as it gains."""
    position = drive.position
    linkage = position.linkage
    wanted, approaches, uncounted = linkage.pulses(angle), _APPROACHES, 0
    near = max(
        _COAST_SCATTER * linkage.coast + 1, storm * _FLAT_ENOUGH_DEG * linkage.pulses_per_deg
    )
    while approaches and abs(wanted - position.settle()) > near:
        direction, before = 1 if wanted > position.array else -1, position.count
        goal = wanted + linkage.backlash if direction > 0 else wanted  # outward, the motor leads
        end = yield from run(drive, Leg(direction, goal, DIRECTLY if storm else GENTLY))
        gained = (position.count - before) * direction
        if end in (SWITCH, FAR_SWITCH):  # so the count was out
            position.widen(linkage.near_home, linkage.near_home)
            if end == FAR_SWITCH:  # which homing may not mend
                raise failed(end, "at %.0f deg" % position.angle())
            return
        if end not in (STALL, OVER_CURRENT):
            approaches -= 1
        elif storm and gained > (1 if end == STALL else 0):
            uncounted = direction * drive.stall.missing() if end == STALL else 0
        else:
            if end == STALL:
                yield from probe_feedback(drive, -direction, uncounted)
            elif not gained:  # or its encoder is dead, and it gains a little at each try
                position.shake()
            raise failed(end, "")


@seldom("rare")
def jog(drive: "Drive", degrees: float) -> "Job":
    """By about this much, wherever the axis is. An end stop only ends it."""
    linkage = drive.position.linkage
    pulses = round(degrees * linkage.sign * linkage.pulses_per_deg)
    direction = 1 if pulses > 0 else -1
    end = yield from run(drive, Leg(direction, drive.position.count + pulses, SEEKING))
    if end == STALL:
        yield from probe_feedback(drive, -direction, 0)
    if end == OVER_CURRENT:
        raise failed(end, "")


def probe_feedback(drive: "Drive", direction: int, uncounted_before: int) -> "Job":
    """After a stall, back off for a moment: a jammed drive still turns through its backlash.

    `uncounted_before` is how far it ran before this stall, if that was the feedback's failure too.
    """
    position = drive.position
    missing, before = uncounted_before - direction * drive.stall.missing(), position.count
    yield Leg(direction, before, PROBING)
    if not turned(drive, before):
        raise no_pulses(drive, missing + direction * drive.stall.missing())


def no_pulses(drive: "Drive", timed_pulses: int) -> DriveFault:
    """The fault for a motor that should have gone this far outward, and showed nothing."""
    drive.position.add_silent_travel(timed_pulses)
    return DriveFault(BLINDED, "encoder-dead", "or the motor cannot turn")


def turned(drive: "Drive", before: int) -> bool:
    """With one channel of two dead, the count only rocks by one."""
    return abs(drive.position.count - before) > drive.parts.feedback.tells_direction
