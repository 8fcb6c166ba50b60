"""The console's orders, less those that nobody out of sight of the array may give."""

from sunward.compat import const, seldom
from sunward.orders import PROTECTIVE_STOWS, Refused
from sunward.vocabulary import CONSOLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry import Target
    from sunward.orders import Orders
    from sunward.services import Services
    from sunward.status import Status

# Every order writes to the flash and may start a motor, so a runaway sender is slowed down.
_BURST_ORDERS = const(20)
_S_PER_ORDER = const(10)
_RUNAWAY_STOW_S = const(240)  # a runaway's timed stow is rounded up to a multiple of this
# A sender may repeat a timed stow all the time. It counts only when it adds this many seconds,
# or this part of a brief stow's.
_LEAST_RENEWAL_S = const(20)
_RENEWALS_IN_A_STOW = const(4)


class Busy(Refused):
    """Too many orders; the same one may be given again later."""


@seldom("remote")
class Remote:
    """Each order raises Refused, or is followed. One that is in force already changes nothing.

    `source` is the link's name: it holds the link's stows, and its settings have `control`.
    """

    def __init__(
        self, services: "Services", status: "Status", orders: "Orders", source: str
    ) -> None:
        self.source = source
        self._orders, self._status = orders, status
        self._log = services.log
        self._quota_used_until_s = 0  # in uptime

    def require_control(self) -> None:
        if not self._status.settings()[self.source + ".control"]:
            raise Refused("remote control is off; set %s.control" % self.source)

    def auto(self) -> None:
        """End this link's stows, and manual control. Other sources' stows stay."""
        self._admit()
        stows = self._orders.stow_requests()
        if not stows.of(self.source):
            self._require_no_wind_order()
            if not self._status.under_manual_control():
                return
            if stows.other_holder("cleaning", self.source):
                return
        self._require_quota()
        self._orders.auto(self.source)
        self._count_order(True)

    def stow(
        self, kind: str, seconds: "int | None" = None, late: bool = False, only_add: bool = False
    ) -> None:
        """With `only_add`, it ends and shortens none of this link's earlier stows.

        A stow against the weather is taken in that way even if it comes `late` or too often.
        """
        self._admit()
        stows, source = self._orders.stow_requests(), self.source
        only_add = only_add or late
        ends_another = not (only_add or seconds) and bool(stows.hiding(kind, source))
        in_force = _repeats(stows.of(source).get(kind), seconds) and not ends_another
        if kind not in PROTECTIVE_STOWS:
            if late:
                raise Refused("a late command was ignored")
            self._require_no_wind_order()
            if self._status.cleaning_was_cancelled() and not stows.other_holder(kind, source):
                in_force = False
        if in_force:
            return
        if ends_another or kind not in PROTECTIVE_STOWS:
            self._require_quota()
        if self._quota_is_spent():
            only_add = True
            if seconds:  # or brief stows could wear out the flash and the motors
                seconds += -seconds % _RUNAWAY_STOW_S
        self._count_order(self._orders.stow(kind, seconds, source, only_add))

    def release(self, kind: str) -> None:
        self._admit()
        if kind in self._orders.stow_requests().of(self.source):
            self._require_quota()
        if self._orders.release(kind, self.source):
            self._count_order(True)

    def goto(self, target: "Target") -> None:
        self._admit()
        self._require_no_wind_order()
        if self._status.order() != "manual" or target != self._status.ordered_target():
            self._require_quota()
            self._orders.goto(target, self.source)
            self._count_order(True)

    def home(self) -> None:
        self._admit()
        self._require_no_wind_order()
        if self._status.state() != "homing":
            self._require_quota()
            self._orders.home_unwatched(self.source)
            self._count_order(True)

    def _admit(self) -> None:
        self.require_control()
        if not self._status.takes_remote_orders():
            raise Refused("it is halted or not commissioned; only its console can end that")

    def _require_no_wind_order(self) -> None:
        if self._status.order() == "wind":
            holder = self._orders.stow_requests().other_holder("wind", self.source)
            ending = {"": "auto", CONSOLE: "its console"}.get(holder, holder + " or its console")
            raise Refused("it is stowed for wind; only %s can end that" % ending)

    def _quota_is_spent(self) -> bool:
        used_s = self._quota_used_until_s - self._status.uptime_s()
        return used_s > (_BURST_ORDERS - 1) * _S_PER_ORDER

    def _require_quota(self) -> None:
        if self._quota_is_spent():
            raise Busy("too many orders; wait %d s" % _S_PER_ORDER)

    def _count_order(self, logged: bool) -> None:
        """However many stows a runaway has sent, one pause lets its next order through."""
        now_s = self._status.uptime_s()
        used_s = max(self._quota_used_until_s - now_s, 0) + _S_PER_ORDER
        self._quota_used_until_s = now_s + min(used_s, _BURST_ORDERS * _S_PER_ORDER)
        if logged:
            self._log.add("remote", self.source)


def _repeats(left_s: "int | None", seconds: "int | None") -> bool:
    """Whether a stow asks for what is held already, or for hardly longer."""
    if seconds is None or not left_s:
        return seconds is None and left_s == 0
    return 0 <= seconds - left_s < min(_LEAST_RENEWAL_S, seconds // _RENEWALS_IN_A_STOW)
