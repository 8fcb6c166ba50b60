"""What a reset must not cancel: orders, holds, faults with their retries, and suspicions."""

from sunward.compat import seldom
from sunward.storage import records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.storage.store import Store
    from sunward.values import Values

_PHASES = "sound stowing timing waiting parked miswired"


def _fresh() -> "Values":
    values: Values = {
        "commissioned": False,
        "halted": False,
        "order": "",
        "manual": False,
        "stows": (),
        "stopped": False,
        "wind": False,
        "wind.calm_s": 0,
        "weather": 0,
        "anemometer_dead": False,
        "wind.unknown": False,
        "wind.silent_s": 0,
        "wind.before_mm_s": 0,
        "wind.steady_s": 0,
        "time": 0,  # the last trusted time; the clock cannot be earlier
        "homed": 0,
    }
    for kind in ("rain", "snow"):
        values[kind + ".wet_s"] = values[kind + ".contradicted_s"] = 0
    for axis in ("axis1", "axis2"):
        values[axis + ".phase"], values[axis + ".fault"] = "sound", ""
        values[axis + ".retries"] = values[axis + ".cuts"] = values[axis + ".waited_s"] = 0
    return values


def _migrate(stored: "Values") -> None:
    """A record with no phases has flags in their place, and one count of resets for both axes."""
    cuts = stored.pop("cut_short", 0)
    for axis in ("axis1", "axis2"):
        fault = stored.get(axis + ".fault")
        may_stow, blind = stored.pop(axis + ".may_stow", 0), stored.pop(axis + ".blind", 0)
        if axis + ".phase" not in stored:
            phase = ("timing" if blind else "stowing") if may_stow else "waiting"
            phase = "miswired" if fault == "motor-reversed" else phase
            stored[axis + ".phase"], stored[axis + ".cuts"] = phase if fault else "sound", cuts
        if stored[axis + ".phase"] not in _PHASES.split():
            raise records.Damaged("state is damaged")


def _read_stows(stored: "Values") -> None:
    """A record that has only `order`, or disagrees with it, is from firmware with one order."""
    try:
        stows = [(kind, source, left_s) for kind, source, left_s in stored.get("stows", ())]
        if [stow for stow in stows if list(map(type, stow)) != [str, str, int] or stow[2] < 0]:
            raise ValueError
    except (TypeError, ValueError):
        raise records.Damaged("state is damaged")
    order, source = stored.get("order", ""), "remote" if stored.pop("remote", 0) else "console"
    asked = [stow[0] for stow in stows] + (["manual"] if stored.get("manual") else [])
    if order not in (asked or [""]):
        stored["manual"] = order == "manual"
        stows = [] if order in ("", "manual") else [(order, source, 0)]
    stored["stows"] = tuple(stows)


class State:
    @seldom("start")
    def __init__(self, store: "Store") -> None:
        self.values = _fresh()
        self.dirty = False
        self._store = store
        try:
            stored = store.read("state") or {}
            _migrate(stored)
            _read_stows(stored)
            for name, value in stored.items():
                if name in self.values and type(value) is not type(self.values[name]):
                    raise records.Damaged("state is damaged")
            self.values.update(stored)
        except records.Damaged as error:
            # It may have been in a storm.
            store.report(error)
            self.update({"commissioned": True, "wind": True})

    def put(self, name: str, value: object) -> None:
        """The controller saves the change before the step ends."""
        if self.values[name] != value:
            self.values[name] = value
            self.dirty = True

    def update(self, values: "Values") -> None:
        for name, value in values.items():
            self.put(name, value)

    def save_again(self) -> None:
        self.dirty = True

    def saved(self) -> bool:
        """Save now if need be. False if the flash does not hold it."""
        return not (self.dirty or self._store.failing("state")) or self.save()

    def save(self) -> bool:
        self.dirty = False
        return self._store.write("state", records.pack_json("state", self.values))
