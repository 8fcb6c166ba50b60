"""The tracker's topics: its availability, its state, its commands and their replies."""

import json

from sunward.compat import borrow, const, load
from sunward.network.mqtt.commands import obey
from sunward.network.mqtt.session import Session
from sunward.network.remote import Remote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.tasks import Task, WifiLink

_POLL_MS = const(250)
_SOON_MS = const(20)
_LEAST_REPORT_GAP_MS = const(1000)
_MS_PER_S = const(1000)
_READING_DECIMALS = const(2)
_MOST_WAITING_REPLIES = const(4)


class Reporter:
    def __init__(self, wifi: "WifiLink") -> None:
        self._status, self._faults = wifi.status, wifi.services.faults
        # Its limit on orders outlasts a connection.
        self._remote = Remote(wifi.services, wifi.status, wifi.orders, "mqtt")
        self._base_topic = ""
        self._opening: Task | None = None
        self._reported: tuple[object, ...] = ()  # `_headlines`, as at the last report
        self._reported_ticks = 0
        self._replies: list[str] = []  # not yet sent
        self._dropped_for_subscribing = False  # as some brokers do, where others refuse
        self._take_wind = None
        if wifi.status.settings()["wind.sensor"] == "mqtt":
            self._take_wind = load("sunward.network.mqtt.wind").take_reading

    def report(self, wifi: "WifiLink") -> "Task":
        """One connection, until it fails."""
        yield from wifi.until_motors_rest()
        session = self._begin(wifi)
        try:
            while wifi.joined:
                yield self._turn(wifi, session)
            raise OSError("Wi-Fi is down")
        finally:
            self._dropped_for_subscribing |= session.subscribing()
            session.close()
            if self._opening:
                self._opening.close()

    def _begin(self, wifi: "WifiLink") -> Session:
        """Not in a generator, whose frame would keep the borrowed module on the heap."""
        session = Session(wifi)
        self._base_topic = "sunward/" + (self._status.settings()["mqtt.name"] or wifi.radio.serial)
        opening = borrow("sunward.network.mqtt.opening").begin
        self._opening = opening(
            wifi, session, self._base_topic, self._state, self._dropped_for_subscribing
        )
        self._reported, self._reported_ticks, self._replies = (), 0, []
        return session

    def _turn(self, wifi: "WifiLink", session: Session) -> int:
        if session.opened:
            session.check_alive()
            session.send()
            message = session.receive()
            if message:
                self._take(wifi, message, session.is_prompt())
            if not session.idle():
                return _SOON_MS if session.more_to_read else _POLL_MS
        if self._opening:
            for wait_ms in self._opening:
                return wait_ms
            self._opening = None
        headlines, age_ms = self._headlines(), wifi.ms_since(self._reported_ticks)
        changed = headlines != self._reported and age_ms >= _LEAST_REPORT_GAP_MS
        period_ms = _MS_PER_S * self._status.settings()["mqtt.period_s"]
        if changed or not self._reported or age_ms >= period_ms:
            self._reported, self._reported_ticks = headlines, wifi.radio.ticks_ms()
            session.publish(self._base_topic + "/state", self._state(), True)
        elif self._replies:
            session.publish(self._base_topic + "/reply", self._replies.pop(0), False)
        else:
            session.ping_if_due()
        return _SOON_MS if session.more_to_read or not session.idle() else _POLL_MS

    def _take(self, wifi: "WifiLink", message: "tuple[bytes, bytes, bool]", prompt: bool) -> None:
        topic, payload, retained = message
        if self._take_wind and topic.endswith(b"/wind"):
            self._take_wind(wifi, payload, prompt and not retained)
        elif payload:  # an empty one only deletes a retained command
            self._replies.append(obey(self._remote, self._status, payload, retained, prompt))
            del self._replies[:-_MOST_WAITING_REPLIES]

    def _headlines(self) -> "tuple[object, ...]":
        """What is reported as soon as it changes."""
        status = self._status
        orders = status.order(), status.ordered_target(), [stow[:2] for stow in status.stows()]
        return status.state(), orders, status.motors_busy(), self._faults.active[:]

    def _state(self) -> str:
        status = self._status
        found = status.summary()
        found["order"] = status.order() or "auto"
        # A tracker that is halted, or not yet commissioned, does not stow in a storm.
        found["problem"] = bool(found["faults"]) or not status.takes_remote_orders()
        for shown, axis, (low, high) in zip(found["axes"], status.axes(), status.mount().limits):
            target_deg = min(max(round(axis[1], _READING_DECIMALS), low), high)
            shown["target"] = None if shown["angle"] is None else target_deg
        for name, value in status.readings():
            if isinstance(value, float):
                value = round(value, _READING_DECIMALS) + 0.0  # the sum has no minus zero
            found[name] = value
        return json.dumps(found)
