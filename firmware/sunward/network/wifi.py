"""The Wi-Fi link, and the tasks that use it. One that fails is restarted, after a growing wait."""

from os import urandom

from sunward.compat import borrow, const, load
from sunward.faults import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    from sunward.network.tasks import Task
    from sunward.services import Services

    Work: TypeAlias = Callable[["Wifi"], Task]

_TICKS_MASK = const(0x3FFFFFFF)
_IDLE_MS = const(1000)
_POLL_MS = const(250)
_SOON_MS = const(20)
_JOIN_TIMEOUT_MS = const(30000)
_FIRST_RETRY_MS = const(1000)
_FIRST_NTP_RETRY_MS = const(16000)
_LONGEST_RETRY_MS = const(300000)
_JITTER_DIVISOR = const(1024)  # a random byte over this is up to a quarter
_STEADY_MS = const(60000)  # a link that lasted this long is retried as after a first failure
_PAUSE_AFTER_HANG_MS = const(600000)
_LEAST_LOGGED_HOLD_UP_MS = const(250)
_RECORD_MARGIN_DIVISOR = const(4)  # the next hold-up to be logged must be a quarter longer
_NTP_PERIOD_S = const(3600)
_CALM_SHARE_OF_GUST_LIMIT = 0.7
_NEED_NO_LINK = ("wifi", "web", "update")


class Wifi:
    def __init__(self, services: "Services") -> None:
        self.services = services
        # The tasks share these two: on a board, each call loads another copy of the code.
        self.status = status = services.status()
        self.orders = services.orders()
        self.radio = services.board.radio()
        self.joined = False
        self._radio_started = False
        self._values = values = status.settings()
        self._was_reset_in_slow_call: bool = status.stored("network_busy", False)
        self._report_to_broker: Work | None = None
        self._serve_modbus: Work | None = None
        self._page: Any = None
        self._hold_up_to_log_ms = _LEAST_LOGGED_HOLD_UP_MS
        # Each link's section of the settings, its work, and the wait before its first retry.
        self._links: list[tuple[str, Work, int]] = [
            ("wifi", Wifi._stay_joined, _FIRST_RETRY_MS),
            ("ntp", Wifi._keep_time, _FIRST_NTP_RETRY_MS),
        ]
        if values.get("mqtt.enabled"):
            self._links.append(("mqtt", Wifi._report, _FIRST_RETRY_MS))
        if values.get("modbus_tcp.enabled"):
            self._links.append(("modbus_tcp", Wifi._serve, _FIRST_RETRY_MS))
        self._access_point = None
        if values.get("web.enabled"):
            self._access_point = self.radio.access_point(services.pins.values())
            self._links.append(("web", Wifi._offer_page, _FIRST_RETRY_MS))
        if values.get("update.enabled"):
            self._links.append(("update", Wifi._take_updates, _FIRST_RETRY_MS))
        self._tasks = [self._keep_trying(*link) for link in self._links]

    def step(self) -> int:
        if self.status.settings() is not self._values:
            self._restart_changed_links()
        ticks_ms, delay_ms = self.services.board.ticks_ms, _IDLE_MS
        began_ticks = ticks_ms()
        for task in self._tasks:
            delay_ms = min(delay_ms, next(task))
        if self._page:
            delay_ms = min(delay_ms, self._page.step())
        took_ms = (ticks_ms() - began_ticks) & _TICKS_MASK
        if took_ms > self._hold_up_to_log_ms:  # only a real radio can tell its owner this
            self._hold_up_to_log_ms = took_ms + took_ms // _RECORD_MARGIN_DIVISOR
            self.services.log.add("network", "held up the loop for %d ms" % took_ms)
        return delay_ms

    def ms_since(self, ticks: int) -> int:
        return (self.radio.ticks_ms() - ticks) & _TICKS_MASK

    def wait_uptime(self, seconds: int) -> "Task":
        """By the tracker's clock, which in a simulation runs ahead of the network's."""
        due_s = self.status.uptime_s() + seconds
        while self.status.uptime_s() < due_s:
            yield _IDLE_MS

    def until_safe_to_block(self) -> "Task":
        """Wait until the loop can be held up: no motor runs, and no stow is near."""
        while not self._safe_to_block():
            yield _POLL_MS

    def no_stow_is_near(self) -> bool:
        status = self.status
        gust_m_s = status.gust_m_s()
        if status.wind_hold() or gust_m_s is None:
            return True
        calm_m_s: float = _CALM_SHARE_OF_GUST_LIMIT * status.settings()["wind.gust_m_s"]
        return gust_m_s < calm_m_s and not status.wind_near_limit()

    def until_motors_rest(self) -> "Task":
        """Wait until no motor runs, as before loading a module."""
        while self.status.motors_busy():
            yield _POLL_MS

    def mark_slow_call(self, under_way: bool) -> None:
        """Note slow calls on the flash, so that one that trips the watchdog is no reset loop."""
        self.orders.store("network_busy", under_way, under_way)

    def _wait(self, ms: int) -> "Task":
        began_ticks = self.radio.ticks_ms()
        while self.ms_since(began_ticks) < ms:
            yield _IDLE_MS

    def _safe_to_block(self) -> bool:
        status, bus = self.status, self.services.bus
        if status.motors_busy() or (bus and not bus.sent()):  # or it would jam the bus
            return False
        return self.no_stow_is_near()

    def _keep_trying(self, name: str, work: "Work", first_retry_ms: int) -> "Task":
        faults, fault = self.services.faults, name + "-offline"
        retry_ms, logged_cause = first_retry_ms, ""
        if self._was_reset_in_slow_call and name in _NEED_NO_LINK:
            faults.set(fault, True, "the board was reset in a slow call; waiting 10 min")
            self.mark_slow_call(False)
            yield from self._wait(_PAUSE_AFTER_HANG_MS)
        while True:
            while name not in _NEED_NO_LINK and not self.joined:
                retry_ms = first_retry_ms
                yield _IDLE_MS
            began_ticks = self.radio.ticks_ms()
            try:
                yield from work(self)
            except Exception as error:
                cause = _cause(error)
                was_steady = fault not in faults.active and self.ms_since(began_ticks) > _STEADY_MS
                lost_link = name not in _NEED_NO_LINK and not self.joined  # no fault of its server
                if was_steady or lost_link:
                    retry_ms = first_retry_ms
                if fault in faults.active and cause != logged_cause:
                    faults.log.add("fault", "%s %s" % (fault, cause))
                faults.set(fault, True, cause)
                logged_cause = cause
            # Partly at random, so that a field does not come back all at once.
            yield from self._wait(retry_ms + retry_ms * urandom(1)[0] // _JITTER_DIVISOR)
            retry_ms = min(2 * retry_ms, _LONGEST_RETRY_MS)

    def _restart_changed_links(self) -> None:
        old, self._values = self._values, self.status.settings()
        changed = [name.split(".")[0] for name in old if old[name] != self._values[name]]
        for index, (name, work, first_retry_ms) in enumerate(self._links):
            if name in changed:
                self._was_reset_in_slow_call = False
                self._tasks[index].close()
                self.services.faults.set(name + "-offline", False)
                self._tasks[index] = self._keep_trying(name, work, first_retry_ms)

    def _keep_time(self) -> "Task":
        while True:
            if self.status.settings()["ntp.server"]:
                yield from self.until_motors_rest()
                yield from borrow("sunward.network.ntp").take_time(self)
            yield from self.wait_uptime(_NTP_PERIOD_S)

    def _report(self) -> "Task":
        # It is loaded only now, as start-up needs the heap for its own code.
        if not self._report_to_broker:
            yield from self.until_motors_rest()
            reporter = load("sunward.network.mqtt.report").Reporter(self)
            self._report_to_broker = reporter.report
            yield _SOON_MS
        yield from self._report_to_broker(self)

    def _serve(self) -> "Task":
        if not self._serve_modbus:
            yield from self.until_motors_rest()
            self._serve_modbus = load("sunward.network.modbus.tcp").Server(self).serve
            yield _SOON_MS
        yield from self._serve_modbus(self)

    def _offer_page(self) -> "Task":
        if not self._page:
            yield from self.until_motors_rest()
            self._page = load("sunward.network.web.link").Page(self, self._access_point)
            yield _SOON_MS
        yield from self._page.fallback.keep()

    def _take_updates(self) -> "Task":
        while not (self.joined or self._page and self._page.fallback.is_open):
            yield _IDLE_MS
        yield from self.until_motors_rest()
        yield from load("sunward.network.update.link").serve(self)

    def _stay_joined(self) -> "Task":
        radio, status = self.radio, self.status
        while self._access_point and not status.settings()["wifi.ssid"]:  # it has its own network
            yield _IDLE_MS
        yield from self.until_safe_to_block()
        self.mark_slow_call(not self._radio_started)  # the first call loads the radio's firmware
        self._radio_started = True
        try:
            radio.join(status.settings()["wifi.ssid"], status.settings()["wifi.password"])
        finally:
            self.mark_slow_call(False)
        began_ticks = radio.ticks_ms()
        while radio.problem():
            if self.ms_since(began_ticks) > _JOIN_TIMEOUT_MS:
                raise OSError(radio.problem())
            yield _POLL_MS
        self.services.faults.set("wifi-offline", False)
        self.joined = True
        try:
            while not radio.problem():
                yield _IDLE_MS
        finally:
            self.joined = False
        raise OSError("the link was lost")


def _cause(error: Exception) -> str:
    """On one line, for the log."""
    message = error.args[0] if error.args else None
    return " ".join(message.split()) if isinstance(message, str) else describe(error)
