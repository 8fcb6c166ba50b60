"""The commands that give orders."""

from sunward.console import at_rest, number, running
from sunward.storage.state import State
from sunward.storage.store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.runtime import Runtime


def do_auto(runtime: "Runtime", words: "list[str]") -> None:
    running(runtime).orders.auto()


def do_goto(runtime: "Runtime", words: "list[str]") -> None:
    running(runtime).orders.goto([None if word == "-" else number(word) for word in words])


def do_jog(runtime: "Runtime", words: "list[str]") -> None:
    names = ("1", "2", "axis1", "axis2")
    if words[0].lower() not in names:
        raise ValueError("the axis must be 1 or 2")
    running(runtime).orders.jog(names.index(words[0].lower()) % 2, number(words[1]))


def do_home(runtime: "Runtime", words: "list[str]") -> None:
    running(runtime).orders.home()


def do_stow(runtime: "Runtime", words: "list[str]") -> "Reply":
    controller = running(runtime)
    kind = words[0].lower() if words else "wind"
    controller.orders.stow(kind)
    if controller.supervisor.state not in (kind, "manual"):
        yield "the state %s comes first" % controller.supervisor.state


def do_halt(runtime: "Runtime", words: "list[str]") -> "Reply":
    if runtime.controller:
        runtime.controller.orders.halt()
        state = runtime.controller.state
    else:  # the motors are off, but a restart may be on its way
        state = State(Store(runtime.board.files, runtime.faults))
        state.put("halted", True)
    if (state.dirty or "storage-failed" in runtime.faults.active) and not state.save():
        yield "halted, but that cannot be stored: a reset would end it"


def do_clear(runtime: "Runtime", words: "list[str]") -> "Reply":
    controller = running(runtime)
    if "strategy-error" in runtime.faults.active:  # starting it again is slow
        yield from at_rest(controller)
    controller.clear()
