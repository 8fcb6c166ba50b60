"""A board's settings: those that were flashed, overlaid by those changed on its console."""

from sunward.compat import borrow, seldom
from sunward.storage import records
from sunward.values import SettingError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.storage.store import Store
    from sunward.values import Values


class Settings:
    """Raises SettingError, Damaged or Newer where the tracker cannot run on what is stored."""

    @seldom("start")
    def __init__(self, store: "Store") -> None:
        self._store = store
        self.flashed()  # their damage must not pass for that of the changes
        try:
            self.changes = store.read("changes") or {}
            self.values = self.resolve(self.changes)
        except (records.Damaged, SettingError) as error:
            store.report(records.Damaged("changes ignored: %s" % error))
            self.changes = {}
            self.values = self.resolve({})

    def flashed(self) -> "Values":
        """Read each time, to spare the heap."""
        given = self._store.read("settings")
        if given is None:
            raise SettingError("this board has no settings")
        return given

    # These three are not `seldom`: with a stub's frame for each, `set` overflows a Pico W's stack.
    def resolve(self, changes: "Values") -> "Values":
        """Every value, were these the changes."""
        given = self.flashed()
        given.update(changes)
        values: Values = borrow("sunward.settings.resolve").resolve(given)
        return values

    def with_changes(self, changes: "Values") -> "Values":
        """Every value, were these changes made too."""
        merged = self.changes.copy()
        merged.update(changes)
        return self.resolve(merged)

    def change(self, changes: "Values", resolved: "Values") -> None:
        """`resolved` is what `with_changes` gave for them."""
        self.values = resolved
        self.changes.update(changes)

    @seldom("rare")
    def save(self) -> bool:
        return self._store.write("changes", records.pack_json("changes", self.changes))
