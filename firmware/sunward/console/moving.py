"""The commands that give orders."""

from sunward.console.common import at_rest, number
from sunward.dates.duration import parse_duration

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.services import Services


def do_auto(services: "Services", words: "list[str]") -> None:
    services.orders().auto()


def do_goto(services: "Services", words: "list[str]") -> None:
    services.orders().goto([None if word == "-" else number(word) for word in words])


def do_jog(services: "Services", words: "list[str]") -> None:
    names = ("1", "2", "axis1", "axis2")
    if words[0].lower() not in names:
        raise ValueError("the axis must be 1 or 2")
    services.orders().jog(names.index(words[0].lower()) % 2, number(words[1]))


def do_stop(services: "Services", words: "list[str]") -> None:
    services.orders().stop()


def do_home(services: "Services", words: "list[str]") -> None:
    services.orders().home()


def do_stow(services: "Services", words: "list[str]") -> "Reply":
    kind = words[0].lower() if words else "wind"
    services.orders().stow(kind, parse_duration(words[1]) if words[1:] else None)
    state = services.status().state()
    if state not in (kind, "manual"):
        yield "the state %s comes first" % state


def do_release(services: "Services", words: "list[str]") -> "Reply":
    kind = words[0].lower()
    services.orders().release(kind)
    for held_kind, source, _ in services.status().stows():
        if held_kind == kind:
            yield "%s still asks for this stow; auto ends every request" % source


def do_halt(services: "Services", words: "list[str]") -> "Reply":
    if not services.halt():
        yield "halted, but that cannot be stored: a reset would end it"


def do_clear(services: "Services", words: "list[str]") -> "Reply":
    if "strategy-error" in services.faults.active:  # starting it again is slow
        yield from at_rest(services, services.status())
    services.orders().clear()
