"""What a reset must not cancel: orders, the wind hold, faults and their retries."""

from sunward.compat import seldom
from sunward.storage import records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.storage.store import Store


def _fresh() -> "dict[str, Any]":
    values: dict[str, Any] = {
        "commissioned": False,  # the owner has typed `home` or `auto`
        "halted": False,
        "order": "",  # manual, or a stow
        "wind": False,  # a wind hold is running
        "anemometer_dead": False,
        "time": 0,  # the last trusted time; the clock cannot be earlier
        "homed": 0,
        "cut_short": 0,  # resets in mid-move since a move last ended
    }
    for axis in ("axis1", "axis2"):
        values[axis + ".fault"] = ""
        values[axis + ".blind"] = False
        values[axis + ".retries"] = 0
        values[axis + ".may_stow"] = False
    return values


class State:
    @seldom("setup")
    def __init__(self, store: "Store") -> None:
        self.values = _fresh()
        self.dirty = False
        self._store = store
        try:
            stored = store.read("state") or {}
            for name, value in stored.items():
                if name in self.values and type(value) is not type(self.values[name]):
                    raise records.Damaged("state is damaged")
            self.values.update(stored)
        except records.Damaged as error:
            # It may have been in a storm.
            store.report(error)
            self.put("commissioned", True)
            self.put("wind", True)

    def put(self, name: str, value: object) -> None:
        """The controller saves the change before the step ends."""
        if self.values[name] != value:
            self.values[name] = value
            self.dirty = True

    def save(self) -> bool:
        self.dirty = False
        return self._store.write("state", records.pack_json("state", self.values))
