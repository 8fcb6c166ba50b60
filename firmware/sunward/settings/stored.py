"""A board's settings: those that were flashed, overlaid by those changed on its console."""

from sunward.compat import borrow
from sunward.settings import SettingError
from sunward.storage import records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.settings.tables import Values
    from sunward.storage.store import Store


class Settings:
    """Raises SettingError, Damaged or Newer where the tracker cannot run on what is stored."""

    def __init__(self, store: "Store") -> None:
        flashed = store.read("settings")
        if flashed is None:
            raise SettingError("this board has no settings")
        self.flashed = flashed
        self._store = store
        try:
            self.changes = store.read("changes") or {}
            self.values = self.resolve(self.changes)
        except (records.Damaged, SettingError) as error:
            store.report(records.Damaged("changes ignored: %s" % error))
            self.changes = {}
            self.values = self.resolve({})

    def resolve(self, changes: "Values") -> "Values":
        """Every value, were these the changes."""
        given = self.flashed.copy()
        given.update(changes)
        values: Values = borrow("sunward.settings.resolve").resolve(given)
        return values

    def save(self) -> bool:
        return self._store.write("changes", records.pack_json("changes", self.changes))
