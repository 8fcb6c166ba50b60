"""Records on a filesystem that may be full or damaged."""

from sunward.compat import const, seldom
from sunward.storage import records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.faults import Faults
    from sunward_hal.board import Files

_ENOSPC = const(28)


class Store:
    @seldom("start")
    def __init__(self, files: "Files", faults: "Faults") -> None:
        self._files = files
        self.faults = faults
        self._unwritten_names: set[str] = set()
        self.full = False  # why the last write that failed did

    def read(self, name: str) -> "dict[str, Any] | None":
        """None if there is no such record. Raises Damaged or Newer."""
        try:
            data = self._files.read(name)
        except OSError:
            raise records.Damaged(name + " cannot be read")
        return None if data is None else records.unpack_json(name, data)

    def refuse_newer(self, name: str) -> None:
        try:
            self.read(name)
        except records.Damaged:
            pass

    def write(self, name: str, data: bytes) -> bool:
        """Store a packed record, giving up the log to make room. False if that fails too."""
        for spare in ("", "log.old", "log"):
            try:
                if spare:
                    self._files.remove(spare)
                self._files.write(name, data)
            except OSError as error:
                self.full = error.args[:1] == (_ENOSPC,)
                if not self.full:
                    break
            else:
                if self._unwritten_names:
                    self._unwritten_names.discard(name)
                    self.faults.set("storage-failed", bool(self._unwritten_names))
                return True
        if name in ("state", "position"):  # of any other, its writer is told; nothing tries again
            self._unwritten_names.add(name)
            self.faults.set("storage-failed", True, "cannot write " + name)
        return False

    def failing(self, name: str) -> bool:
        return name in self._unwritten_names

    def remove(self, name: str) -> None:
        try:
            self._files.remove(name)
        except OSError:
            self.faults.set("storage-failed", True, "cannot remove " + name)

    def report(self, error: records.Damaged) -> None:
        self.faults.set("storage-damaged", True, str(error))
