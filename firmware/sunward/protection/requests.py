"""The standing orders, and the reasons that they give."""

from sunward.compat import borrow, seldom
from sunward.protection import priorities as why

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry import Target
    from sunward.protection.stows import Stows
    from sunward.values import Values


class Requests:
    @seldom("start")
    def __init__(self, stored: "Values") -> None:
        self.commissioned: bool = stored["commissioned"]  # the owner has typed `home` or `auto`
        self.halted: bool = stored["halted"]
        self.stopped: bool = stored["stopped"]  # by `stop`, so it does not even look for home
        self.target: Target | None = None  # of a manual move
        self.manual: bool = stored["manual"]
        self.stows: Stows | None = None
        self.order = ""  # the one in force: manual, a kind of stow, or empty
        rows = stored["stows"]
        self.hold(borrow("sunward.protection.stows").Stows(rows) if rows else None)
        self.heads_for_cleaning = False  # no move outlasts a reset

    def memory(self) -> "Values":
        return {
            "commissioned": self.commissioned,
            "halted": self.halted,
            "order": self.order,
            "manual": self.manual,
            "stows": self.stows.memory() if self.stows else (),
            "stopped": self.stopped,
        }

    def halt(self) -> None:
        self.halted = True

    def steer(self, manual: bool, target: "Target | None", stopped: bool = False) -> None:
        """Take manual control, or give it up. Either way the stow requests stay."""
        self.manual, self.target, self.stopped = manual, target, stopped
        self.order = ""  # so that a cleaning stow begins again
        self.hold(self.stows)

    def hold(self, stows: "Stows | None") -> None:
        """Put these stow requests in the place of all earlier ones."""
        self.stows = stows = stows if stows and stows.rows else None
        order = stows.order(self.manual) if stows else "manual" if self.manual else ""
        if order != self.order:
            self.heads_for_cleaning = order == "cleaning"
        self.order = order

    def commission(self) -> None:
        self.commissioned, self.halted = True, False

    @seldom("rare")
    def hold_still(self) -> None:
        """As `stop`. On a new board it also ends a halt, since `auto` would set that homing."""
        self.steer(True, None, stopped=True)
        self.halted = self.halted and self.commissioned

    def cancel_move(self) -> None:
        self.target, self.heads_for_cleaning = None, False

    def reasons(self, others: int) -> int:
        """Its own reasons, and those of the others that may act."""
        own = why.HALTED if self.halted else 0
        if not self.commissioned:  # the wiring is unproven, and hands may be in the frame
            return own | why.MANUAL
        own |= (why.MANUAL if self.manual else 0) | (self.stows.reasons if self.stows else 0)
        return own | (others & ~why.HOMING if self.stopped else others)
