"""The faults that hold now. Each is logged when it starts and when it ends."""

from sunward.compat import seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.log import Log


class Faults:
    @seldom("setup")
    def __init__(self, log: "Log") -> None:
        self.log = log
        self.active: list[str] = []

    def set(self, name: str, holds: bool, details: str = "") -> None:
        if holds and name not in self.active:
            self.active.append(name)
            self.log.add("fault", name + " " + details)
        elif not holds and name in self.active:
            self.active.remove(name)
            self.log.add("cleared", name)


def describe(error: BaseException) -> str:
    return "%s: %s" % (type(error).__name__, error)
