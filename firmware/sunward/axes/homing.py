"""Find home: reach it, back off, and touch it again.

A jam or a dead encoder looks like an end stop at first, but cannot be backed away from.
"""

from sunward.axes import (
    DIRECTLY,
    DONE,
    OVER_CURRENT,
    SEEKING,
    STALL,
    SWITCH,
    TOUCHING,
    Leg,
    failed,
)
from sunward.axes.moves import no_pulses, probe_feedback, run, turned
from sunward.compat import const
from sunward.vocabulary import EXACT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from sunward.axes import Job
    from sunward.axes.drive import Drive

_SEEK_TRAVELS = 1.1  # a counted run this long is sure to reach home
_SWITCH_REACHES = const(2)  # times `near_home`: the furthest that a sound switch can act
_BACK_OFF_NUDGES = const(2)
_BACK_OFFS = const(3)  # a run this short can end in a jam before that counts as a stall
_TOUCHES_AGREE = 0.34  # of the distance that it backs off


def home(drive: "Drive", leeway_deg: float) -> "Generator[Leg, str, float | None]":
    """Returns the degrees by which an exact count had drifted.

    A stop that is short of home by more than drift or the leeway is taken for ice.
    """
    position, parts = drive.position, drive.parts
    linkage = position.linkage
    back = _BACK_OFF_NUDGES * linkage.nudge + round(linkage.coast)
    if leeway_deg:
        drive.pace.allow_rated()
    missing = 0
    if not parts.at_home():
        end = yield from _seek(drive, True)
        if parts.switch and end != SWITCH:
            yield from _take_hard_stop(drive, "it does not close")
        missing = -drive.stall.missing()
    touch = position.count
    yield from _back_off(drive, back, missing)
    end = yield from run(drive, Leg(-1, touch - back, TOUCHING))
    found = drive.guards.switch_count if parts.switch and drive.guards else position.count
    agree = end == SWITCH if parts.switch else end == STALL
    if not agree or (not parts.switch and abs(found - touch) > _TOUCHES_AGREE * back):
        position.widen(back, back)
        raise failed("no-home", "two touches disagree")
    drift_deg = linkage.angle(found) - linkage.angle(0)
    beyond_leeway = position.span()[0] > leeway_deg * linkage.pulses_per_deg
    if position.away_from_home() and beyond_leeway and not parts.switch:
        raise failed(STALL, "%.1f deg short of home" % abs(drift_deg))
    was_exact = position.knowledge() == EXACT
    position.place(position.count - found, 0)
    return drift_deg if was_exact else None


def _seek(drive: "Drive", heeds_switch: bool) -> "Generator[Leg, str, str]":
    """Run to the switch or to a stop. In wind, a labouring motor goes on while it gains."""
    position = drive.position
    linkage = position.linkage
    goal = (
        position.count - int(_SEEK_TRAVELS * linkage.travel) - _SWITCH_REACHES * linkage.near_home
    )
    while True:
        before = position.count
        end = yield from run(drive, Leg(-1, goal, SEEKING, heeds_switch))
        if position.count - before > linkage.play:  # and the creep would pass for backing off
            raise failed("runaway", "while homing")
        if end == DONE:
            position.forget()
            raise failed("no-home", "not found within the whole travel")
        if end != OVER_CURRENT:
            return end
        # A load trips the current limit as a hard stop does, but it gives way to a longer push.
        before = position.count
        yield from run(drive, Leg(-1, before - _BACK_OFF_NUDGES * linkage.nudge, DIRECTLY, False))
        labouring = turned(drive, before)
        if drive.parts.switch and not labouring:
            return end
        if not labouring or drive.pace.in_light_wind():
            raise failed(end, "while homing")


def _back_off(drive: "Drive", back: int, missing: int) -> "Job":
    """Until it has surely left the stop, and the switch has opened."""
    position, parts = drive.position, drive.parts
    linkage, touch, tries = position.linkage, position.count, _BACK_OFFS
    while tries:
        before = position.count
        end = yield from run(drive, Leg(1, before + back, DIRECTLY))
        if end == STALL and not turned(drive, touch):
            raise no_pulses(drive, missing + drive.stall.missing())
        if end:
            raise failed(end, "while homing")
        if _only_slack(drive, touch):
            tries -= 1
        elif not parts.at_home():
            return
        elif position.count - touch > _SWITCH_REACHES * linkage.near_home:
            if position.lost:
                yield from _seek(drive, False)
                yield from _take_hard_stop(drive, "it does not open")
            raise failed("switch-stuck", "it does not open")
    raise failed(STALL, "while homing")


def _take_hard_stop(drive: "Drive", details: str) -> "Job":
    """It has stalled without its switch. The hard stop is near enough to home to stow from."""
    position = drive.position
    linkage, stopped = position.linkage, position.count
    yield from probe_feedback(drive, 1, 0)
    end = yield from run(drive, Leg(1, stopped + _BACK_OFF_NUDGES * linkage.nudge, DIRECTLY))
    if end or _only_slack(drive, stopped) or position.away_from_home():
        raise failed(end or STALL, "while homing")
    if position.knowledge() != EXACT:
        position.place(position.count - stopped, linkage.near_home)
    raise failed("switch-stuck", details)


def _only_slack(drive: "Drive", since: int) -> bool:
    """Whether the motor has gone no further out than it can with the array held still."""
    return drive.position.count - since <= drive.position.linkage.backlash + 1
