"""The serial console.

A command is a generator function of the runtime and the words typed after its name. It yields
its reply a line at a time, or None to be resumed later, and raises ValueError to refuse.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import TypeAlias

    from sunward.controller import Controller
    from sunward.runtime import Runtime

    Reply: TypeAlias = Iterator[str | None]

# Each command's module, and how many words it takes, at least and at most.
COMMANDS = {
    "help": ("manual", 0, 1),
    "status": ("reports", 0, 1),
    "sensors": ("reports", 0, 0),
    "sun": ("sky", 0, 0),
    "time": ("sky", 0, 3),
    "get": ("configuring", 0, 1),
    "set": ("configuring", 1, 40),
    "save": ("configuring", 0, 0),
    "auto": ("moving", 0, 0),
    "goto": ("moving", 1, 2),
    "jog": ("moving", 2, 2),
    "home": ("moving", 0, 0),
    "stow": ("moving", 0, 1),
    "halt": ("moving", 0, 0),
    "clear": ("moving", 0, 0),
    "mark": ("aligning", 0, 0),
    "align": ("aligning", 0, 1),
    "log": ("system", 0, 1),
    "version": ("system", 0, 0),
    "maintenance": ("system", 0, 1),
    "reboot": ("system", 0, 0),
}


def running(runtime: "Runtime") -> "Controller":
    if runtime.controller is None:
        raise ValueError("motors off: " + runtime.problem)
    return runtime.controller


def at_rest(controller: "Controller") -> "Reply":
    """Pause the motors for something too slow to do while watching them."""
    motion = controller.motion
    while motion.busy:
        if controller.supervisor.stowing and [a for a in motion.axes if a.leg]:
            raise ValueError("the array is stowing; try again when it has stopped")
        motion.held = True  # until the reply ends
        yield None


def number(word: str) -> float:
    try:
        value = float(word)
        if -1e9 < value < 1e9:  # false for NaN
            return value
    except ValueError:
        pass
    raise ValueError("%s is not a number" % word[:20])
