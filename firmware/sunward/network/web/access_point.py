"""The board's own network, for an owner who cannot reach it on another."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.network.tasks import Task, WifiLink
    from sunward.network.web.button import BoardButton
    from sunward_hal.board import AccessPoint

SHORTEST_PASSWORD = 8  # that WPA2 takes
_POLL_MS = const(1000)
_OPEN_AFTER_MS = const(60000)  # without a link
_CLOSE_AFTER_MS = const(120000)  # with one, in which the page can show the new address
_MOST_NETWORKS = const(12)
_SERIAL_DIGITS = const(4)


class Fallback:
    def __init__(
        self, wifi: "WifiLink", access_point: "AccessPoint", button: "BoardButton"
    ) -> None:
        self.name = "sunward-" + wifi.radio.serial[-_SERIAL_DIGITS:]
        self.is_open = False
        self.networks: list[str] = []  # that were in reach when it opened, the strongest first
        self._wifi, self._access_point, self._button = wifi, access_point, button

    def keep(self) -> "Task":
        """Open it when it is needed, and close it when it is not."""
        wifi = self._wifi
        was_joined, changed_ticks = False, wifi.radio.ticks_ms()
        while True:
            if wifi.joined != was_joined:
                was_joined, changed_ticks = wifi.joined, wifi.radio.ticks_ms()
                if wifi.joined:
                    wifi.services.log.add("network", "page at http://%s/" % wifi.radio.address())
            wanted = self._is_wanted(wifi.ms_since(changed_ticks))
            if self.is_open and not wanted:
                yield from self._slowly(self._close)
            elif wanted and not self.is_open:
                if len(wifi.status.settings()["web.password"]) < SHORTEST_PASSWORD:
                    raise OSError("web.password is too short to protect an access point")
                yield from self._slowly(self._open)
                yield from self._slowly(self._scan)  # only now, and never at the page's request
            if self.is_open or wifi.joined:
                wifi.services.faults.set("web-offline", False)
            yield _POLL_MS

    def _is_wanted(self, link_unchanged_ms: int) -> bool:
        if self._button.asks_for_access_point() or not self._wifi.status.settings()["wifi.ssid"]:
            return True
        if self._wifi.joined:
            return self.is_open and link_unchanged_ms < _CLOSE_AFTER_MS
        return self.is_open or link_unchanged_ms > _OPEN_AFTER_MS

    def _slowly(self, call: "Callable[[], None]") -> "Task":
        yield from self._wifi.until_safe_to_block()
        self._wifi.mark_slow_call(True)
        try:
            call()
        finally:
            self._wifi.mark_slow_call(False)
        yield _POLL_MS

    @seldom("page")
    def _open(self) -> None:
        address = self._access_point.open(self.name, self._wifi.status.settings()["web.password"])
        self.is_open = True
        self._wifi.services.log.add("network", "access point %s at %s" % (self.name, address))

    def _scan(self) -> None:
        self.networks = self._access_point.scan()[:_MOST_NETWORKS]

    def _close(self) -> None:
        self._access_point.close()
        self.is_open = False
