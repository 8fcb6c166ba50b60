"""Find home: reach it, back off, and touch it again.

A jam or a dead encoder looks like an end stop at first, but cannot be backed away from.
"""

from sunward.axes import KNOWN, NORMAL, ROUGH, SEEK, TOUCH, UNKNOWN, DriveFault
from sunward.axes.moves import probe, require_pulses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Job
    from sunward.axes.axis import Axis

_TRIES = 3


def home(axis: "Axis", by_owner: bool) -> "Job":
    drive, linkage = axis.drive, axis.linkage
    back = 2 * linkage.nudge + round(linkage.coast)
    switch = drive.switch
    unseen = 0
    stuck = axis.latch.fault == "switch-stuck"  # then the drive ignores it, and meets the hard stop
    if stuck or not switch or switch.value():
        end = yield -1, drive.position - linkage.travel * 11 // 10 - back, SEEK
        if not end:
            axis.trust = UNKNOWN
            raise DriveFault("no-home", "not found within the whole travel")
        if switch and end == "stall":
            yield from _hard_stop(axis)
            if stuck:
                return
            raise DriveFault("switch-stuck", "it does not close")
        unseen = -drive.unseen
    touch, tries = drive.position, _TRIES
    while True:
        before = drive.position
        end = yield 1, before + back, NORMAL
        if not end and drive.position - touch <= axis.backlash + 1:
            tries -= 1  # a run this short can end in a jam before that counts as a stall
            if tries:
                continue
            before, end = touch, "stall"
        if end:
            require_pulses(axis, before, unseen)
            raise DriveFault("stall", "while homing")
        if not switch or switch.value():
            break
        if drive.position - touch > 2 * linkage.near_home:
            raise DriveFault("switch-stuck", "it does not open")
    end = yield -1, touch - back, TOUCH
    found = drive.tripped if switch else drive.position
    if end != ("switch" if switch else "stall") or not switch and abs(found - touch) > back // 3:
        axis.trust = ROUGH if axis.trust == KNOWN else axis.trust
        raise DriveFault("no-home", "two touches disagree")
    drift = linkage.angle(found) - linkage.angle(0)
    if not (switch or by_owner):
        if axis.far_from_home(found):  # ice, more likely than drift
            raise DriveFault("stall", "%.1f deg short of home" % abs(drift))
        if axis.trust == KNOWN and found < -4 * linkage.near_home:  # it met the other end
            raise DriveFault("motor-reversed", "or its count is far out")
    details = axis.name + (" drift %.2f deg" % drift if axis.trust == KNOWN else "")
    axis.place(KNOWN, drive.position - found, drive.position - found)
    axis.log.add("homed", details)


def _hard_stop(axis: "Axis") -> "Job":
    """It has stalled on the way to its switch."""
    drive = axis.drive
    stopped = drive.position
    yield from probe(axis)
    if drive.position - stopped <= axis.backlash + 1 or axis.far_from_home(stopped):
        raise DriveFault("stall", "while homing")
    if axis.trust != KNOWN:  # the hard stop is near enough to home to stow from
        axis.place(ROUGH, drive.position - stopped, drive.position - stopped)
