"""The console's orders, less those that nobody out of sight of the array may give."""

from sunward.compat import const, seldom
from sunward.orders import PROTECTIVE_STOWS, Refused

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
        """End this link's stows and manual control. Other sources' stows stay."""
        self._admit()
        if not self._orders.stows_of(self.source):
            self._require_no_wind_order()
        if self._orders.has_any_to_end(self.source):
            self._require_quota()
            self._orders.auto(self.source)
            self._count_order()

    def stow(self, kind: str, seconds: "int | None" = None, late: bool = False) -> None:
        """A stow against the weather is taken even if it comes `late` or too often.

        It then ends and shortens nothing.
        """
        self._admit()
        orders, source = self._orders, self.source
        if kind not in PROTECTIVE_STOWS:
            self._require_no_wind_order()
            if late:
                raise Refused("a late command was ignored")
        if seconds is None and orders.stow_is_in_force(kind, source):
            return
        runaway = self._quota_is_spent()
        if runaway and seconds:  # or brief stows could wear out the flash and the motors
            seconds += -seconds % _RUNAWAY_STOW_S
        if kind not in PROTECTIVE_STOWS or not late and orders.ends_a_stow(kind, seconds, source):
            self._require_quota()
        self._count_order(orders.stow(kind, seconds, source, late or runaway))

    def release(self, kind: str) -> None:
        self._admit()
        if kind in self._orders.stows_of(self.source):
            self._require_quota()
        if self._orders.release(kind, self.source):
            self._count_order()

    def goto(self, target: "Target") -> None:
        self._admit()
        self._require_no_wind_order()
        if self._status.order() != "manual" or target != self._status.ordered_target():
            self._require_quota()
            self._orders.goto(target, self.source)
            self._count_order()

    def home(self) -> None:
        self._admit()
        self._require_no_wind_order()
        if self._status.state() != "homing":
            self._require_quota()
            self._orders.home_unwatched(self.source)
            self._count_order()

    def _admit(self) -> None:
        self.require_control()
        if not self._status.takes_remote_orders():
            raise Refused("it is halted or not commissioned; only its console can end that")

    def _require_no_wind_order(self) -> None:
        self._orders.require_no_other_source("wind", self.source)
        if self._status.order() == "wind":
            raise Refused("it is stowed for wind; only auto can end that")

    def _quota_is_spent(self) -> bool:
        used_s = self._quota_used_until_s - self._status.uptime_s()
        return used_s > (_BURST_ORDERS - 1) * _S_PER_ORDER

    def _require_quota(self) -> None:
        if self._quota_is_spent():
            raise Busy("too many orders; wait %d s" % _S_PER_ORDER)

    def _count_order(self, logged: bool = True) -> None:
        if not self._quota_is_spent():
            now_s = self._status.uptime_s()
            self._quota_used_until_s = max(self._quota_used_until_s, now_s) + _S_PER_ORDER
        if logged:
            self._log.add("remote", self.source)
