"""Ask the owner, and ask again until the answer is one of those offered."""

from collections.abc import Callable

from sunward_tools.device import keyboard
from sunward_tools.device.calibration import say

POLL_S = 0.5


def choose(question: str, *options: str) -> str:
    """An option may be typed as its first letters."""
    print()
    say(question)
    while True:
        keyboard.prompt(f"[{'|'.join(options)}] ")
        while (typed := keyboard.typed_within(POLL_S)) is None:
            pass
        found = [option for option in options if typed and option.startswith(typed.lower())]
        if len(found) == 1:
            return found[0]
        say(f"Please type {' or '.join(options)}.")


def agrees(question: str) -> bool:
    return choose(question, "yes", "no") == "yes"


def await_or_give_up(request: str, happened: Callable[[], bool], may_skip: bool = True) -> str:
    """Returns "happened", or the owner's "skip" or "failed"."""
    print()
    options = ("failed", "skip") if may_skip else ("failed",)
    skipping = ", or skip to leave this unchecked" * may_skip
    say(f"{request} If this question does not go away, type failed{skipping}.")
    keyboard.prompt(f"[{'|'.join(options)}] ")
    while not happened():
        typed = (keyboard.typed_within(POLL_S) or "").lower()
        for option in options:
            if typed and option.startswith(typed):
                return option
    print()
    return "happened"
