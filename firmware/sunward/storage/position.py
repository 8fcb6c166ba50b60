"""The axes' positions. A move is written down before it starts, so a cut cannot hide it."""

from sunward.axes import KNOWN, ROUGH, TIMED, UNKNOWN
from sunward.compat import seldom
from sunward.storage import records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.axis import Axis
    from sunward.storage.store import Store

_SHORT_MOVE_DEG = 10.0  # cut in a shorter move, the middle of it is good enough to stow from


class Positions:
    """An axis is stored as [encoder, trust, motor, array], or [encoder, "moving", from, to]."""

    def __init__(self, store: "Store", axes: "list[Axis]") -> None:
        self._store = store
        self._axes = axes
        self._spans: list[tuple[int, int] | None] = [None] * len(axes)
        self._body = ""

    @seldom("setup")
    def load(self) -> bool:
        """Give the axes their positions. True if the reset came in mid-move."""
        cut = False
        try:
            stored = self._store.read("position") or {}
            for axis in self._axes:
                entry = stored.get(axis.name)
                if entry is None:
                    continue
                if not isinstance(entry, list) or [type(x) for x in entry] != [str, str, int, int]:
                    raise records.Damaged("position is damaged")
                encoder, trust, first, second = entry
                if trust == "moving":
                    cut = True
                    span = abs(axis.linkage.angle(first) - axis.linkage.angle(second))
                    trust = ROUGH if span < _SHORT_MOVE_DEG else UNKNOWN
                    first = second = (first + second) // 2
                if encoder == axis.encoder and trust in (KNOWN, ROUGH, TIMED):
                    axis.place(trust, first, second)
        except records.Damaged as error:
            self._store.report(error)
        # A full filesystem would have let a stale position be removed; a broken one may not have.
        self._body = self._text()
        if not self._store.write("position", self._record()) and not self._store.full:
            for axis in self._axes:
                axis.place(UNKNOWN, 0, 0)
        return cut

    def mark(self) -> bool:
        """Call before a motor starts. True if it wrote, for every axis with somewhere to go."""
        changed = False
        for index, axis in enumerate(self._axes):
            wanted, span = axis.span(), self._spans[index]
            if wanted and not (span and span[0] <= wanted[0] and wanted[1] <= span[1]):
                span = span or wanted
                self._spans[index] = min(span[0], wanted[0]), max(span[1], wanted[1])
                changed = True
        if changed:
            self._write()
        return changed

    def save(self) -> None:
        """Call once every motor is at rest."""
        self._spans = [None] * len(self._axes)
        self._write()

    def _write(self) -> None:
        body = self._text()
        if body != self._body:
            self._body = body
            if not self._store.write("position", self._record()):
                self._body = ""
                self._store.remove("position")  # no position is better than a stale one

    def _record(self) -> bytes:
        return records.pack("position", self._body.encode())

    def _text(self) -> str:
        entries = []
        for axis, span in zip(self._axes, self._spans):
            if span:
                entry = (axis.name, axis.encoder, "moving") + span
            else:
                entry = (axis.name, axis.encoder, axis.trust, axis.drive.position, axis.array)
            entries.append('"%s": ["%s", "%s", %d, %d]' % entry)
        return "{%s}" % ", ".join(entries)
