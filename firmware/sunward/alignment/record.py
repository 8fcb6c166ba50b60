"""The sightings on flash, as times and pulses, so that they outlast a change of settings."""

from sunward.compat import const
from sunward.storage import records
from sunward.storage.store import Store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.controller import Controller

_NAME = "sightings"
_MOST = const(16)


class Record:
    """A row is the UTC second, hundredths of a degree right and up, then each axis's pulses."""

    def __init__(self, controller: "Controller") -> None:
        self.rows: list[list[int]] = []
        self.marked = False  # they are the owner's, not the head's
        self._controller = controller
        self._store = Store(controller.board.files, controller.faults)
        self._mount: str = controller.values["mount.type"]
        try:
            stored = self._store.read(_NAME)
        except records.Damaged as error:
            self._store.report(error)
            self.forget()
            return
        if stored and stored["mount"] == self._mount:
            self.rows, self.marked = stored["rows"], stored["marked"]

    def add(self, utc: int, right: float, up: float, angles: "list[float]") -> bool:
        """Store one, in place of the oldest if need be. Call with the motors at rest."""
        pulses = [axis.linkage.pulses(a) for axis, a in zip(self._controller.axes, angles)]
        self.rows = self.rows[1 - _MOST :] + [[utc, round(100 * right), round(100 * up)] + pulses]
        body = {"mount": self._mount, "marked": self.marked, "rows": self.rows}
        return self._store.write(_NAME, records.pack_json(_NAME, body))

    def forget(self) -> None:
        self._store.remove(_NAME)
