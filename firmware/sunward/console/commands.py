"""Find the command that a line names."""

from sunward.compat import borrow
from sunward.console.common import LONGEST_QUOTE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.console import Reply
    from sunward.services import Services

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
    "stop": ("moving", 0, 0),
    "home": ("moving", 0, 0),
    "stow": ("moving", 0, 2),
    "release": ("moving", 1, 1),
    "halt": ("moving", 0, 0),
    "clear": ("moving", 0, 0),
    "calibrate": ("calibrating", 0, 1),
    "answer": ("calibrating", 0, 2),
    "checklist": ("calibrating", 0, 1),
    "mark": ("aligning", 0, 0),
    "align": ("aligning", 0, 1),
    "log": ("system", 0, 1),
    "version": ("system", 0, 0),
    "maintenance": ("system", 0, 1),
    "reboot": ("system", 0, 0),
}


def find(words: "list[str]") -> "Callable[[Services, list[str]], Reply | None]":
    """Raises ValueError for an unknown name, or a wrong number of words."""
    name = words[0].lower()
    if name not in COMMANDS:
        guess = borrow("sunward.settings.schema").nearest(name, COMMANDS)
        advice = "did you mean %s? Type help for a list" % guess
        name = "".join(name[:LONGEST_QUOTE].partition("password")[:2])
        raise ValueError("unknown command %s; %s" % (name, advice))
    module, fewest, most = COMMANDS[name]
    if not fewest <= len(words) - 1 <= most:
        raise ValueError("usage: " + borrow("sunward.console.manual").usage(name))
    return getattr(borrow("sunward.console." + module), "do_" + name)  # type: ignore[no-any-return]
