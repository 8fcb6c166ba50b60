"""Nudge a motor, and compare what the owner saw with what the feedback shows."""

from sunward.calibration import Ended
from sunward.calibration.gauges import Count
from sunward.calibration.mover import STANDS
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.calibration import Work
    from sunward.calibration.dialogue import Dialogue
    from sunward.calibration.mover import Mover

_NUDGE_MS = const(2000)
_SLEW_NUDGE_MS = const(1000)  # at the usual speed, less than from a switch to its hard stop
_MOST_BURSTS = const(5)
_SURE_NOTCHES = const(2)
_SIGHTS = ("out", "in", "none", "other", "again")
_ROD = "Did its rod move out or in?"
_SLEW = "Did it turn away from its home end (out), or toward it (in)?"
_OTHERWISE = "Answer none if nothing moved, other if the other axis did, or again to see it again."


def check_direction(
    mover: "Mover", others: "list[Mover]", role: str, dialogue: "Dialogue"
) -> "Work[None]":
    """Mends swapped motor wires and Hall channels in the mover, and names any other mistake."""
    name, gauge = mover.name, mover.gauge
    direction = -1 if mover.parts.at_far() else 1
    question = "%s %s. %s %s" % (name, role, _SLEW if mover.slew else _ROD, _OTHERWISE)
    yield from dialogue.confirm(
        "ready " + name, "%s %s. Stand clear and watch it: it will move a little." % (name, role)
    )
    sight, tried_both_ways = "again", False
    while sight == "again":
        began_at, notches = gauge.place, [each.gauge.notches for each in [mover] + others]
        yield from _nudge(mover, direction, dialogue)
        own, *theirs = [each.gauge.notches - n for each, n in zip([mover] + others, notches)]
        ended_at = gauge.place
        sight = yield from dialogue.choose("direction " + name, question, _SIGHTS)
        if sight == "none" and not tried_both_ways:  # it may have been at an end
            sight, direction, tried_both_ways = "again", -direction, True
    if sight == "none":
        raise Ended(
            "the motor of %s does not turn; check the motor supply, the fuse, the driver's "
            "enable pins and the motor's wires" % name
        )
    if sight == "other":
        raise Ended("the axes are swapped; exchange the two drives' cables at the board")
    if not own and max(theirs + [0]) >= _SURE_NOTCHES and others[0].parts.encoder != "inclinometer":
        raise Ended("the axes' feedback cables are swapped; exchange them at the board")
    if gauge.blind_ms > _NUDGE_MS or isinstance(gauge, Count) and not own:
        raise Ended(
            "%s moves, but its %s feedback shows nothing; check the sensor's supply and wires"
            % (name, mover.parts.encoder)
        )
    went = 1 if sight == "out" else -1
    if went != direction:
        mover.swap_motor()
        dialogue.note("The motor wires of %s are swapped. A setting will mend that." % name)
    if mover.parts.encoder == "quadrature" and went * (ended_at[0] - began_at[0]) < 0:
        mover.swap_channels()
        dialogue.note("The Hall channels of %s are swapped. A setting will mend that." % name)


def _nudge(mover: "Mover", direction: int, dialogue: "Dialogue") -> "Work[None]":
    """With no pulses it goes in bursts, which add up to a move that the owner can see."""
    left_ms = float(_SLEW_NUDGE_MS if mover.slew else _NUDGE_MS)
    for _ in range(_MOST_BURSTS):
        end = yield from mover.run(
            direction,
            lambda: dialogue.tell("Nudging %s." % mover.name),
            lambda: mover.ran_ms >= left_ms,  # noqa: B023
        )
        if end != STANDS:
            return
        left_ms -= mover.ran_ms
