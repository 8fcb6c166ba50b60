"""The topic `command`."""

from sunward.compat import borrow, const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.remote import Remote
    from sunward.status import Status

_LAST_PRINTABLE = const(126)
_MOST_AXES = const(2)
_MOST_STOW_WORDS = const(2)
_MOVE_WORDS = const(2)


@seldom("commands")
def obey(remote: "Remote", status: "Status", payload: bytes, retained: bool, prompt: bool) -> str:
    """The reply, which ends as the console's does. It never quotes what it cannot read."""
    if retained:
        return "error: a retained command was ignored"
    try:
        words = payload.decode().lower().split() if max(payload) <= _LAST_PRINTABLE else []
        command, arguments = words[0] if words else "", words[1:]
        if command == "stow" and len(arguments) <= _MOST_STOW_WORDS:
            seconds = _seconds(arguments[1]) if arguments[1:] else None
            remote.stow(arguments[0] if arguments else "wind", seconds, not prompt)
        elif not prompt:
            return "error: a late command was ignored"
        elif command == "auto" and not arguments:
            remote.auto()
        elif command == "home" and not arguments:
            remote.home()
        elif command == "release" and len(arguments) == 1:
            remote.release(arguments[0])
        elif command == "goto" and 1 <= len(arguments) <= _MOST_AXES:
            remote.goto([None if word == "-" else _number(word) for word in arguments])
        elif command == "move" and len(arguments) == _MOVE_WORDS and arguments[0] in ("1", "2"):
            # Unlike `goto - ANGLE`, it lets the other axis finish the move that it was given.
            target = list(status.ordered_target() or [None] * len(status.axes()))
            axis = int(arguments[0])
            target += [None] * (axis - len(target))
            target[axis - 1] = _number(arguments[1])
            remote.goto(target)
        else:
            return (
                "error: the commands are auto, stow [KIND [DURATION]], release KIND, "
                "goto ANGLE1 [ANGLE2], move AXIS ANGLE and home"
            )
    except ValueError as error:
        return "error: %s" % error
    return "ok"


def _number(word: str) -> float:
    value: float = borrow("sunward.console.common").number(word)
    return value


def _seconds(word: str) -> int:
    seconds: int = borrow("sunward.dates.duration").parse_duration(word)
    return seconds
