"""Stow by timing when the feedback cannot be believed, and see later whether it is back.

Nothing would notice a jam, so the motor runs in bursts shorter than a stall is allowed to last.
"""

from sunward.axes import BY_TIMING, OVER_CURRENT, PROBING, STALL, Leg, failed
from sunward.axes.feedback.timing import Timing
from sunward.axes.moves import move, no_pulses, turned
from sunward.axes.stall import longer_waits
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes import Job
    from sunward.axes.drive import Drive

_BURST_S = 0.4
_BURSTS_BETWEEN_PROBES = const(8)  # about four degrees
_NEAR_ENOUGH_DEG = 0.5
_BLIND_TRAVELS = 1.3  # a timed run this long is sure to reach home
_SHOWS_A_JAM_PULSES = const(3)  # of backlash


def move_by_timing(drive: "Drive", angle: float) -> "Job":
    position = drive.position
    linkage = position.linkage
    if position.lost:  # from anywhere, the whole travel ends at home
        beyond_home = position.count - int(_BLIND_TRAVELS * linkage.travel)
        yield from _bursts(drive, beyond_home)
        position.place(0, linkage.near_home)
        position.widen(0, linkage.travel)  # the motor may never have turned
    yield from _bursts(drive, linkage.pulses(angle))


def check_and_move(drive: "Drive", angle: float, seen_tilted: bool) -> "Job":
    """With no pulses, a dead encoder and a motor that cannot turn look the same.

    So once pulses are back, the axis is where timing put it, where it stood before, or between.
    It stays with the first, unless the light shows a tilt where the guess says flat, or a mere jam
    would have looked the same on this drive.
    """
    position = drive.position
    linkage = position.linkage
    goal = linkage.pulses(angle)
    way = 1 if sum(position.span()) < 2 * goal else -1  # toward the stow, if it is not there
    missing = 0
    for direction in (way, -way):
        before = position.count
        yield Leg(direction, before, PROBING)
        if turned(drive, before):
            break
        missing += direction * drive.stall.missing()
    else:
        raise no_pulses(drive, missing)
    jams_unseen = linkage.backlash < _SHOWS_A_JAM_PULSES and not drive.parts.current
    if seen_tilted and abs(position.count - goal) <= linkage.near_home:
        position.guess_again()
    elif jams_unseen and position.silent and abs(position.unproven_pulses) > linkage.near_home:
        position.forget()
        return
    yield from move(drive, angle, True)


def _bursts(drive: "Drive", goal: int) -> "Job":
    position = drive.position
    linkage = position.linkage
    timing = Timing(drive.parts.feedback)
    burst_s = _BURST_S * longer_waits(linkage)
    mistimed = 0  # in the bursts that a silent encoder counted after all
    silent_bursts = 0
    while abs(goal - position.count) > _NEAR_ENOUGH_DEG * linkage.pulses_per_deg + 1:
        direction = 1 if goal > position.count else -1
        burst = int(burst_s * linkage.pulses_per_s * drive.pace.expected(direction))
        burst = max(min(burst, abs(goal - position.count)), 1)
        timing.begin_burst()
        unproven = position.unproven_pulses
        end = yield Leg(direction, position.count + direction * burst, BY_TIMING, False, timing)
        if end == OVER_CURRENT:
            raise failed(end, "")
        if position.silent and timing.showed_life():
            silent_bursts = 0
            if drive.parts.feedback.tells_direction:  # one channel may only be chattering
                mistimed += position.unproven_pulses - unproven
        elif position.silent and linkage.backlash >= _SHOWS_A_JAM_PULSES:
            silent_bursts += 1
            if silent_bursts % _BURSTS_BETWEEN_PROBES == 0:
                yield from _rule_out_a_jam(drive, -direction)
    if abs(mistimed) > linkage.near_home and not position.lost:  # so the next try must count
        position.add_uncounted_travel(-mistimed)
        raise failed("encoder-dead", "its pulses are back, and show that it is not stowed")


def _rule_out_a_jam(drive: "Drive", direction: int) -> "Job":
    """An encoder that is back stays silent against a jam, but counts through the backlash."""
    position = drive.position
    before = position.count
    yield Leg(direction, before, PROBING)
    if turned(drive, before):
        raise failed(STALL, "while stowing by timing")
    position.add_uncounted_travel(direction * drive.stall.missing())
