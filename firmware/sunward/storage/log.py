"""The event log: lines of `<time> <event> <details>` in two files that take turns."""

from sunward.compat import const
from sunward.timekeeping.calendar import iso

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.timekeeping.clock import Clock
    from sunward_hal.board import Files

_FILE_BYTES = const(16384)
_PENDING = const(24)
_DETAILS = const(120)


class Log:
    def __init__(self, files: "Files") -> None:
        self.files = files
        self.clock: Clock | None = None
        self.pending: list[str] = []  # a flash write holds up the loop, so they wait for rest
        self.listener: Callable[[str, str], None] | None = None

    def add(self, event: str, details: str = "") -> None:
        utc = self.clock.utc() if self.clock else None
        details = " ".join(details[:_DETAILS].split())
        line = "%s %s %s" % ("-" if utc is None else iso(utc), event, details)
        self.pending.append(line.strip() + "\n")
        if len(self.pending) > _PENDING:
            self.pending.pop(_PENDING // 2)  # the first tell the cause, the last the outcome
        if self.listener:
            self.listener(event, details)

    def flush(self) -> bool:
        """Write what is pending, or drop it and return False: the log must never stop the loop."""
        lines, self.pending = self.pending, []
        try:
            data = "".join(lines).encode()
            if self.files.size("log") + len(data) > _FILE_BYTES:
                self.files.rename("log", "log.old")
            self.files.append("log", data)
        except Exception:
            return False
        return True
