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
