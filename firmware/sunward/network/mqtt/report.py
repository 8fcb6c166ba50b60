"""The tracker's topics: its availability, its state, its commands and their replies."""

import json

from sunward.compat import borrow, const, seldom
from sunward.console import number
from sunward.dates.duration import parse_duration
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
_LAST_PRINTABLE = const(126)
_MOST_AXES = const(2)
_MOST_STOW_WORDS = const(2)


class Reporter:
    def __init__(self, wifi: "WifiLink") -> None:
        self._status, self._faults = wifi.status, wifi.services.faults
        # Its limit on orders outlasts a connection.
        self._remote = Remote(wifi.services, wifi.status, wifi.orders, "mqtt")
        self._base_topic = ""
        self._opening: Task | None = None
        self._reported: tuple[object, ...] = ()  # `_headlines`, as at the last report
        self._reported_ticks = 0
        self._reply = ""  # not yet sent

    def report(self, wifi: "WifiLink") -> "Task":
        """One connection, until it fails."""
        yield from wifi.until_motors_rest()
        session = self._begin(wifi)
        try:
            while wifi.joined:
                yield self._turn(wifi, session)
            raise OSError("Wi-Fi is down")
        finally:
            session.close()
            if self._opening:
                self._opening.close()

    def _begin(self, wifi: "WifiLink") -> Session:
        """Not in a generator, whose frame would keep the borrowed module on the heap."""
        session = Session(wifi)
        self._base_topic = "sunward/" + (self._status.settings()["mqtt.name"] or wifi.radio.serial)
        opening = borrow("sunward.network.mqtt.opening").begin
        self._opening = opening(wifi, session, self._base_topic, self._state)
        self._reported, self._reported_ticks, self._reply = (), 0, ""
        return session

    def _turn(self, wifi: "WifiLink", session: Session) -> int:
        if session.opened:
            session.check_alive()
            session.send()
            message = session.receive()
            if message:
                payload, retained = message
                self._reply = self._obey(payload, retained, session.is_prompt()) or self._reply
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
        elif self._reply:
            session.publish(self._base_topic + "/reply", self._reply, False)
            self._reply = ""
        else:
            session.ping_if_due()
        return _SOON_MS if session.more_to_read or not session.idle() else _POLL_MS

    def _headlines(self) -> "tuple[object, ...]":
        """What is reported as soon as it changes."""
        status = self._status
        return status.state(), status.order(), status.motors_busy(), self._faults.active[:]

    def _state(self) -> str:
        found = self._status.summary()
        found["order"] = self._status.order() or "auto"
        for name, value in self._status.readings():
            if isinstance(value, float):
                value = round(value, _READING_DECIMALS) + 0.0  # the sum has no minus zero
            found[name] = value
        return json.dumps(found)

    @seldom("commands")
    def _obey(self, payload: bytes, retained: bool, prompt: bool) -> str:
        """The reply, which ends as the console's does. It never quotes what it cannot read."""
        if not payload:  # someone has deleted a retained command
            return ""
        if retained:
            return "error: a retained command was ignored"
        try:
            words = payload.decode().lower().split() if max(payload) <= _LAST_PRINTABLE else []
            command, arguments = words[0] if words else "", words[1:]
            if command == "stow" and len(arguments) <= _MOST_STOW_WORDS:
                seconds = parse_duration(arguments[1]) if arguments[1:] else None
                self._remote.stow(arguments[0] if arguments else "wind", seconds, not prompt)
            elif not prompt:
                return "error: a late command was ignored"
            elif command == "auto" and not arguments:
                self._remote.auto()
            elif command == "home" and not arguments:
                self._remote.home()
            elif command == "release" and len(arguments) == 1:
                self._remote.release(arguments[0])
            elif command == "goto" and 1 <= len(arguments) <= _MOST_AXES:
                self._remote.goto([None if word == "-" else number(word) for word in arguments])
            else:
                return (
                    "error: the commands are auto, stow [KIND [DURATION]], release KIND, "
                    "goto ANGLE1 [ANGLE2] and home"
                )
        except ValueError as error:
            return "error: %s" % error
        return "ok"
