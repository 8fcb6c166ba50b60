"""The commands of a first power-up. Each replies at once, though a calibration goes on."""

from sunward.console.common import LONGEST_QUOTE, at_rest
from sunward.console.memory import require_room_to_calibrate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.services import Services

_AXES = {"1": "axis1", "2": "axis2", "axis1": "axis1", "axis2": "axis2"}


def do_calibrate(services: "Services", words: "list[str]") -> "Reply":
    word, status = words[0].lower() if words else "", services.status()
    if word not in ("", "status", "wiring") and word not in _AXES:
        raise ValueError("usage: calibrate [1|2|wiring|status]")
    if word != "status" and not status.calibrating():
        yield from at_rest(services, status)  # loading its code is slow
        require_room_to_calibrate(services)
        services.orders().calibrate(_AXES.get(word, ""), word == "wiring")
        yield None
    yield from status.calibration()


def do_answer(services: "Services", words: "list[str]") -> "Reply":
    services.orders().answer(words)
    yield None
    yield from services.status().calibration()


def do_checklist(services: "Services", words: "list[str]") -> "Reply":
    """Whatever guides a first power-up keeps its place here, with the board that it is about."""
    status = services.status()
    status.stored("checklist", "none")
    if words:
        if not (words[0].isalpha() and len(words[0]) <= LONGEST_QUOTE):
            raise ValueError("a step's name is one short word")
        services.orders().store("checklist", words[0].lower(), False)
    yield "checked " + status.stored("checklist", "none")
    yield "protection " + ("on" if status.stored("commissioned", False) else "off")
