"""The axes' positions on the flash. A move is written down ahead of itself, a few degrees at a
time, so that after a power cut the axis still knows within those degrees where it is.
"""

from sunward.axes.position import TIMED_FLAG
from sunward.compat import const, seldom
from sunward.storage import records
from sunward.vocabulary import CUT_RUNNING, CUT_STARTING, EXACT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.axes import Leg
    from sunward.axes.axis import Axis
    from sunward.storage.store import Store

_STRETCH_DEG = 2.5
_SHORTEST_STRETCH_S = 0.5  # of running
_OVERRUN_S = 0.4  # of running: a fast motor's travel between two looks
_OVERRUN_COASTS = const(2)
_ENTRY = '"%s": ["%s", "%s", %d, %d], "%s.detail": %s'
# A record with no detail has only a word for the trust.
_MARGINS_DEG = {"known": 0, "rough": 5, "timed": 7}
_SHORT_MOVE_DEG = const(10)
# The parts of an axis's detail.
_PACES_AT = const(3)
_POSITION_AT = const(7)
_DETAIL_LENGTH = const(13)


class PositionRecord:
    @seldom("start")
    def __init__(self, store: "Store", axes: "list[Axis]") -> None:
        self._store = store
        self._axes = axes
        self._legs: dict[str, Leg] = {}  # by axis: the leg that is written down,
        self._entries: dict[str, str] = {}  # what is written of it,
        self._renew_at: dict[str, int] = {}  # and the count at which to write more
        self._starting = ""  # the axis that started last, while it is in its first stretch
        self._body = ""

    @seldom("start")
    def load(self) -> bool:
        """Give the axes their positions. One that was reset in mid-move reports that.

        True if the reset came just after a motor started.
        """
        store, starting = self._store, None
        try:
            stored = store.read("position") or {}
            starting = stored.get("starting")
            for axis in self._axes:
                if axis.name in stored and _restore(axis, stored):
                    if starting == axis.name:
                        axis.reports.append((CUT_STARTING, "", ""))
                    elif not starting:  # else it was the other motor's doing
                        axis.reports.append((CUT_RUNNING, "", ""))
        except records.Damaged as error:
            store.report(error)
        # A full filesystem would have let a stale position be removed; a broken one may not have.
        self._body = self._text()
        if not store.write("position", self._packed()) and not store.full:
            for axis in self._axes:
                axis.position.forget()
        return bool(starting)

    def covers(self, axis: "Axis", leg: "Leg") -> bool:
        if self._legs.get(axis.name) is not leg:
            return False
        return (self._renew_at[axis.name] - axis.position.count) * leg.direction > 0

    def write_ahead(self, axis: "Axis", leg: "Leg") -> None:
        """Call before a leg starts, and whenever the record no longer `covers` it."""
        name, position = axis.name, axis.position
        linkage, starting = position.linkage, not axis.drive.powered
        stretch = int(_SHORTEST_STRETCH_S * linkage.pulses_per_s)
        # After one cut, the start is the likeliest moment for the next, and it has not moved then.
        careful = starting and position.knowledge() != EXACT
        if not careful:
            stretch = max(stretch, int(_STRETCH_DEG * linkage.pulses_per_deg))
        left = (leg.goal - position.count) * leg.direction
        reach = min(stretch, left) if left > 0 else stretch
        ahead = 0 if careful else reach // 2
        overrun = int(_OVERRUN_S * linkage.pulses_per_s + _OVERRUN_COASTS * linkage.coast)
        memory = position.memory(leg.direction * ahead, leg.direction * (reach + overrun))
        count, _, below, above, _, _ = memory
        self._entries[name] = _entry(axis, "moving", count - below, count + above, memory)
        self._legs[name] = leg
        self._renew_at[name] = position.count + leg.direction * stretch
        if starting or self._starting == name:
            self._starting = name if starting else ""
        self.save()

    def save(self) -> None:
        """Write the record, if it has changed."""
        for axis in self._axes:
            if not (axis.drive.leg or axis.ready()) and axis.name in self._legs:
                del self._legs[axis.name]
        body = self._text()
        if body != self._body:
            self._body = body
            if not self._store.write("position", self._packed()):
                self._body = ""
                self._store.remove("position")  # no position is better than a stale one

    def _packed(self) -> bytes:
        return records.pack("position", self._body.encode())

    def _text(self) -> str:
        entries = ['"starting": "%s"' % self._starting] if self._starting in self._legs else []
        for axis in self._axes:
            if axis.name in self._legs:
                entries.append(self._entries[axis.name])
            else:
                memory = axis.position.memory(0, 0)
                count, array = memory[:2]
                entries.append(_entry(axis, axis.position.trust(), count, array, memory))
        return "{%s}" % ", ".join(entries)


def _entry(axis: "Axis", trust: str, first: int, second: int, memory: "list[int]") -> str:
    linkage, drive = axis.position.linkage, axis.drive
    detail = [linkage.fingerprint, int(linkage.pulses_per_s), int(axis.heat.stored_ms) // 1000]
    detail += drive.pace.memory() + memory
    return _ENTRY % (axis.name, drive.parts.encoder, trust, first, second, axis.name, detail)


def _restore(axis: "Axis", stored: "dict[str, Any]") -> bool:
    """True if it was moving."""
    entry, detail = stored[axis.name], stored.get(axis.name + ".detail")
    if not _is_list_of(entry, [str, str, int, int]) or not (
        detail is None or _is_list_of(detail, [int] * _DETAIL_LENGTH)
    ):
        raise records.Damaged("position is damaged")
    encoder, trust, first, second = entry
    position = axis.position
    linkage = position.linkage
    if encoder != axis.drive.parts.encoder:
        pass
    elif detail is None:
        half = abs(first - second) // 2 + 1
        if trust == "moving" and 2 * half < _SHORT_MOVE_DEG * linkage.pulses_per_deg:
            middle = (first + second) // 2
            position.restore([middle, middle, half, half, 0, 0])
        elif trust in _MARGINS_DEG:
            margin = int(_MARGINS_DEG[trust] * linkage.pulses_per_deg)
            position.restore([first, second, margin, margin, 0, TIMED_FLAG * (trust == "timed")])
    else:
        fingerprint, rate, heat_s = detail[:_PACES_AT]
        if fingerprint == linkage.fingerprint:
            axis.heat.restore(1000 * heat_s)
            if rate == int(linkage.pulses_per_s):
                axis.drive.pace.restore(detail[_PACES_AT:_POSITION_AT])
            position.restore(detail[_POSITION_AT:])
    return bool(trust == "moving")


def _is_list_of(entry: object, kinds: "list[type]") -> bool:
    return isinstance(entry, list) and [type(item) for item in entry] == kinds
