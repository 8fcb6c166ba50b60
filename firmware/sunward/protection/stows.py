"""The stow requests. Each source has its own, of each kind.

A board keeps this code only while there is a request.
"""

from sunward.compat import const
from sunward.protection import priorities as why
from sunward.vocabulary import BUTTONS, CONSOLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_AT_THE_ARRAY = (CONSOLE, BUTTONS)  # every other source is a link
_ANY_LINK = "remote"  # the source of a stow that was stored without its link's name
_BY_PRIORITY = ("wind", "hail", "snow", "cleaning")
_REASONS = {"wind": why.WIND, "hail": why.HAIL, "snow": why.SNOW}  # else, MANUAL
_STORED_STEP_S = const(120)  # the time left is stored rounded up to this, to spare the flash


class Stows:
    """It never changes: each change gives another.

    A row is a kind, a source, and the seconds that are left, or 0 if the request has no end.
    """

    def __init__(self, rows: "Iterable[tuple[str, str, int]]") -> None:
        self.rows = tuple(sorted(rows))  # so that the same requests are always stored alike
        self.reasons = 0
        for kind, _, _ in self.rows:
            self.reasons |= _REASONS.get(kind, why.MANUAL)

    def order(self, manual: bool) -> str:
        """The one in force. A cleaning stow ends manual control, so beside one that came later."""
        for kind in _BY_PRIORITY[:-1]:
            if self.reasons & _REASONS[kind]:
                return kind
        return "manual" if manual else "cleaning"

    def hail_may_outrank_wind(self) -> bool:
        """Only if it was asked for at the array: nothing from a network prevents a wind stow."""
        return any("hail" in self.of(source) for source in _AT_THE_ARRAY)

    def memory(self) -> "tuple[tuple[str, str, int], ...]":
        rounded = [(kind, by, left_s + -left_s % _STORED_STEP_S) for kind, by, left_s in self.rows]
        return tuple(rounded)

    def of(self, source: str) -> "dict[str, int]":
        """The seconds left of each kind that this source asks for."""
        return {kind: left_s for kind, holder, left_s in self.rows if _owns(source, holder)}

    def other_holder(self, kind: str, source: str) -> str:
        """Another source that asks for this stow; empty if none does."""
        for held_kind, holder, _ in self.rows:
            if held_kind == kind and not _owns(source, holder):
                return holder
        return ""

    def hiding(self, kind: str, source: str) -> "list[str]":
        """The source's own stows that a later one ends, if none of them has a time.

        A link ends its wind stow only by saying so.
        """
        own, first = self.of(source), 0 if source in _AT_THE_ARRAY else 1
        higher = _BY_PRIORITY[first : _BY_PRIORITY.index(kind)] if kind in _BY_PRIORITY else ()
        return [each for each in higher if own.get(each) == 0]

    def after(self, seconds: int) -> "Stows":
        running = [row for row in self.rows if not 0 < row[2] <= seconds]
        return Stows([(kind, by, left_s and left_s - seconds) for kind, by, left_s in running])

    def released(self, source: str, kinds: "Iterable[str]" = _BY_PRIORITY) -> "Stows":
        return Stows([row for row in self.rows if not (row[0] in kinds and _owns(source, row[1]))])

    def added(self, source: str, kind: str, seconds: int) -> "Stows":
        """With this request, and with no other ended or shortened."""
        left_s = self.of(source).get(kind, seconds)
        longest_s = max(left_s, seconds) if left_s and seconds else 0
        return Stows(self.released(source, [kind]).rows + ((kind, source, longest_s),))

    def stated(self, source: str, kind: str, seconds: int) -> "Stows":
        """With this request, as the source's latest word."""
        replaced = [kind] + ([] if seconds else self.hiding(kind, source))
        return self.released(source, replaced).added(source, kind, seconds)


def _owns(source: str, holder: str) -> bool:
    return holder == source or holder == _ANY_LINK and source not in _AT_THE_ARRAY
