"""The standing orders, and the reasons that they give."""

from sunward.compat import const, seldom
from sunward.protection import priorities as why

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from sunward.geometry import Target
    from sunward.values import Values

    # Each request's kind, its source, and the seconds that it has left; 0 if it has no end.
    Stows: TypeAlias = tuple[tuple[str, str, int], ...]

# The first that anybody asks for is the order in force. A cleaning stow ends manual control, so
# where both hold, manual control came later.
_ORDERS = (
    ("wind", why.WIND),
    ("hail", why.HAIL),
    ("snow", why.SNOW),
    ("manual", why.MANUAL),
    ("cleaning", why.MANUAL),
)
_STORED_STEP_S = const(120)  # the time left is stored rounded up to this, to spare the flash


class Requests:
    """`stows.py` says how an order changes the stow requests."""

    @seldom("setup")
    def __init__(self, stored: "Values") -> None:
        self.commissioned: bool = stored["commissioned"]  # the owner has typed `home` or `auto`
        self.halted: bool = stored["halted"]
        self.stopped: bool = stored["stopped"]  # by `stop`, so it does not even look for home
        self.target: Target | None = None  # of a manual move
        self.manual = self.heads_for_cleaning = False
        self.stows: Stows = ()
        self.order = ""  # the one in force: manual, a kind of stow, or empty
        self._reasons = 0
        self.hold(stored["stows"], stored["manual"])
        self.cancel_move()

    def memory(self) -> "Values":
        stows = [
            (kind, source, left_s + -left_s % _STORED_STEP_S) for kind, source, left_s in self.stows
        ]
        return {
            "commissioned": self.commissioned,
            "halted": self.halted,
            "order": self.order,
            "manual": self.manual,
            "stows": tuple(stows),
            "stopped": self.stopped,
        }

    def halt(self) -> None:
        self.halted = True

    def stop(self) -> None:
        self.steer(True, None)
        self.stopped = True

    def steer(self, manual: bool, target: "Target | None") -> None:
        """Take manual control, or give it up. Either way the stow requests stay."""
        self.target, self.stopped = target, False
        self.hold(self.stows, manual)
        self.heads_for_cleaning = self.order == "cleaning"

    def hold(self, stows: "Stows", manual: bool) -> None:
        """Put these requests in the place of all earlier ones."""
        self.stows, self.manual = stows, manual
        asked = [stow[0] for stow in stows] + ["manual"] * manual
        order, self._reasons = "", 0
        for name, reason in _ORDERS:
            if name in asked:
                order = order or name
                self._reasons |= reason
        if order != self.order:
            self.order, self.heads_for_cleaning = order, order == "cleaning"

    def count_down(self, seconds: int) -> bool:
        """True if a stow request has run out."""
        before = self.stows
        left = [
            (kind, source, left_s and left_s - seconds)
            for kind, source, left_s in before
            if not 0 < left_s <= seconds
        ]
        self.hold(tuple(left), self.manual)
        return len(left) < len(before)

    def commission(self) -> None:
        self.commissioned, self.halted = True, False

    def cancel_move(self) -> None:
        self.target, self.heads_for_cleaning = None, False

    def reasons(self, others: int) -> int:
        """Its own reasons, and those of the others that may act."""
        own = why.HALTED if self.halted else 0
        if not self.commissioned:  # the wiring is unproven, and hands may be in the frame
            return own | why.MANUAL
        return own | self._reasons | (others & ~why.HOMING if self.stopped else others)
