"""The console's orders, less those that nobody out of sight of the array may give."""

from sunward.compat import const, seldom
from sunward.orders import Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.controller import Controller
    from sunward.geometry import Target

# Every order writes to the flash and may start a motor, so a runaway sender is slowed down.
_BURST = const(20)
_ORDER_S = const(10)


class Busy(Refused):
    """Too many orders; the same one may be given again later."""


@seldom("remote")
class Remote:
    """Each order raises Refused, or is followed. One that is in force already changes nothing."""

    def __init__(self, controller: "Controller", link: str) -> None:
        self._controller = controller
        self._stored = controller.state.values
        self._stored.setdefault("remote", False)  # the order in force came by a link
        self._link = link
        self._paid_until = 0

    def require_control(self) -> None:
        if not self._controller.values[self._link + ".control"]:
            raise Refused("remote control is off; set %s.control" % self._link)

    def auto(self) -> None:
        self._admit(self._stored["remote"])
        if self._stored["order"]:
            self._follow(self._controller.orders.auto)

    def stow(self, kind: str) -> None:
        self._admit(kind == "wind")
        cancelled = kind == "cleaning" and self._controller.supervisor.ordered is None
        if kind != self._stored["order"] or cancelled:
            self._follow(lambda: self._controller.orders.stow(kind), kind == "wind")

    def goto(self, target: "Target") -> None:
        self._admit(False)
        if self._stored["order"] != "manual" or target != self._controller.supervisor.ordered:
            self._follow(lambda: self._controller.orders.goto(target))

    def home(self) -> None:
        """As the weekly homing does: unlike the owner's, it takes no obstacle for the end stop."""
        controller = self._controller
        self._admit(False)
        if controller.supervisor.stowing or not controller.wind.calm():
            raise Refused("it is stowed, or too windy to find home")
        if controller.supervisor.state != "homing":
            self._follow(controller.orders.auto)
            for axis in controller.axes:
                axis.homing = True
            controller.decide()

    def _admit(self, despite_wind_order: bool) -> None:
        stored = self._stored
        self.require_control()
        if stored["halted"] or not stored["commissioned"]:
            raise Refused("it is halted or not commissioned; only its console can end that")
        if stored["order"] == "wind" and not despite_wind_order:
            ending = "auto" if stored["remote"] else "its console"
            raise Refused("it is stowed for wind; only %s can end that" % ending)

    def _follow(self, order: "Callable[[], None]", urgent: bool = False) -> None:
        now = self._controller.clock.now
        if self._paid_until - now > (_BURST - 1) * _ORDER_S and not urgent:
            raise Busy("too many orders; wait %d s" % _ORDER_S)
        order()
        self._controller.state.put("remote", True)
        self._paid_until = max(self._paid_until, now) + _ORDER_S
        self._controller.log.add("remote", self._link)
