"""`mark` and `align`."""

from sunward.compat import const
from sunward.console.common import at_rest
from sunward.console.memory import require_room_for_a_change

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.services import Services

_GOOD_ERROR_DEG = 0.5
_MOST_STOW_MOVE_DEG = const(5)


def do_mark(services: "Services", words: "list[str]") -> "Reply":
    yield "sighting %d, %.2f deg from the computed sun" % services.orders().alignment().mark()


def do_align(services: "Services", words: "list[str]") -> "Reply":
    word = words[0].lower() if words else ""
    if word not in ("", "check", "forget"):
        raise ValueError("usage: align [check|forget]")
    alignment, status = services.orders().alignment(), services.status()
    yield from at_rest(services, status)  # loading the solver is slow
    require_room_for_a_change(services)
    if word == "forget":
        alignment.forget()
        return
    realignment = alignment.realignment()
    survey = realignment.survey
    for _ in survey.run():
        yield None
        yield from at_rest(services, status)  # a stow ends it, and any other move waits
    yield "sightings %d" % survey.sightings_used
    if survey.left_out_time:
        yield "left_out " + survey.left_out_time
    yield "residual_deg %.2f" % survey.residual_deg
    yield "expected_error_deg %.2f" % survey.expected_error_deg
    if survey.expected_error_deg > _GOOD_ERROR_DEG:
        yield "note more marks, earlier and later or in another season, would lower that"
    for name in sorted(survey.changes):
        yield "%s = %.2f" % (name, survey.changes[name] + 0.0)
    yield from at_rest(services, status)
    realignment.check(status.settings(), _MOST_STOW_MOVE_DEG)
    if not word:
        realignment.apply()
