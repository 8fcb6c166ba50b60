"""The event log: lines of `<time> <event> <details>` in two files that take turns."""

from sunward.compat import const, seldom
from sunward.dates.calendar import iso

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward_hal.board import Files

_MOST_FILE_BYTES = const(16384)
_MOST_PENDING_LINES = const(24)
_LONGEST_DETAILS = const(120)


class Log:
    @seldom("setup")
    def __init__(self, files: "Files") -> None:
        self.files = files
        self._read_utc: Callable[[], int | None] | None = None
        self.pending: list[str] = []  # a flash write holds up the loop, so they wait for rest
        self.listener: Callable[[str, str], None] | None = None

    def stamp_with(self, utc: "Callable[[], int | None]") -> None:
        self._read_utc = utc

    def add(self, event: str, details: str = "") -> None:
        utc = self._read_utc() if self._read_utc else None
        details = " ".join(details[:_LONGEST_DETAILS].split())
        line = "%s %s %s" % ("-" if utc is None else iso(utc), event, details)
        self.pending.append(line.strip() + "\n")
        if len(self.pending) > _MOST_PENDING_LINES:
            self.pending.pop(_MOST_PENDING_LINES // 2)  # keep the cause and the outcome
        if self.listener:
            self.listener(event, details)

    def flush(self) -> bool:
        """Write what is pending, or drop it and return False: the log must never stop the loop."""
        lines, self.pending = self.pending, []
        try:
            data = "".join(lines).encode()
            if self.files.size("log") + len(data) > _MOST_FILE_BYTES:
                self.files.rename("log", "log.old")
            self.files.append("log", data)
        except Exception:
            return False
        return True
