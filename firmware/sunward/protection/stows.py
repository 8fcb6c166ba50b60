"""How an order changes the stow requests. Each source has its own, of each kind.

A board loads this only with the orders.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.protection.requests import Stows

CONSOLE = "console"
BUTTONS = "buttons"
_AT_THE_ARRAY = (CONSOLE, BUTTONS)  # every other source is a link
_ANY_LINK = "remote"  # the source of a stow that was stored without its link's name
_BY_PRIORITY = ("wind", "hail", "snow", "cleaning")


def owns(source: str, holder: str) -> bool:
    """Whether this source may end a request that the holder made."""
    return holder == source or holder == _ANY_LINK and source not in _AT_THE_ARRAY


def released(stows: "Stows", source: str, kind: "str | None" = None) -> "Stows":
    """Without this source's request of this kind, or of any kind."""
    return tuple([s for s in stows if not (owns(source, s[1]) and kind in (None, s[0]))])


def added(stows: "Stows", source: str, kind: str, seconds: int) -> "Stows":
    """With this request, and with no other ended or shortened. 0 seconds is without end."""
    for held_kind, holder, left_s in stows:
        if held_kind == kind and owns(source, holder) and seconds:
            seconds = left_s and max(left_s, seconds)
    return _with(stows, source, kind, seconds)


def stated(stows: "Stows", source: str, kind: str, seconds: int) -> "Stows":
    """With this request, as the source's latest word.

    One without a time ends those of the source's own that would hide it and have no time either.
    A link ends its wind stow only by saying so.
    """
    hiding = () if seconds else _BY_PRIORITY[: _BY_PRIORITY.index(kind)]
    for held_kind, holder, left_s in stows:
        may_end = owns(source, holder) and (held_kind != "wind" or source in _AT_THE_ARRAY)
        if held_kind in hiding and not left_s and may_end:
            stows = released(stows, source, held_kind)
    return _with(stows, source, kind, seconds)


def _with(stows: "Stows", source: str, kind: str, seconds: int) -> "Stows":
    """Sorted, so that the same requests are always stored alike."""
    return tuple(sorted(released(stows, source, kind) + ((kind, source, seconds),)))
