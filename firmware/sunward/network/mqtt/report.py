"""The tracker's topics: its availability, its state, its commands and their replies."""

import json

from sunward.compat import borrow, const
from sunward.console import number
from sunward.network.dns import look_up
from sunward.network.mqtt.session import Session
from sunward.network.remote import Remote
from sunward.status import readings, status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from sunward.controller import Controller
    from sunward.network.wifi import Task, Wifi

CA_FILE = "mqtt_ca"
_POLL_MS = const(250)
_SOON_MS = const(20)
_LEAST_GAP_MS = const(1000)


class Reporter:
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._remote = Remote(controller, "mqtt")  # its limit on orders outlasts a connection

    def report(self, wifi: "Wifi") -> "Task":
        """One connection, until it fails."""
        controller = self._controller
        values = controller.values
        name = values["mqtt.name"] or wifi.radio.serial
        base, host, secure = "sunward/" + name, values["mqtt.host"], bool(values["mqtt.ca_file"])
        while secure and controller.clock.offset is None:  # a certificate has dates
            yield _POLL_MS
        address = yield from look_up(wifi, host)
        tls = None
        if secure:
            yield from wifi.lull()
            authority = controller.board.files.read(CA_FILE)
            if not authority:
                raise OSError("mqtt.ca_file is not on the board; run sunward flash")
            tls = (host, authority, controller.clock.utc() or 0)
        socket = wifi.radio.tcp(address, values["mqtt.port"] or (8883 if secure else 1883), tls)
        tls = authority = None
        try:
            session = Session(wifi, socket)
            login = values["mqtt.username"], values["mqtt.password"]
            session.connect("sunward-" + name, login[0], login[1], base + "/availability")
            while not socket.connected():
                session.check()
                yield _POLL_MS
            if secure:
                yield from _shake_hands(wifi, session)
            yield from self._serve(wifi, session, name)
        finally:
            socket.close()

    def _serve(self, wifi: "Wifi", session: Session, name: str) -> "Task":
        controller, base = self._controller, "sunward/" + name
        opening: Iterator[None] | None = self._open(session, name)
        reply, told, told_at = "", None, wifi.radio.ticks_ms()
        while wifi.up:
            session.check()
            session.send()
            message = session.receive()
            if message:
                reply = self._obey(message[0], message[1], session.prompt()) or reply
            sending = session.idle()
            if sending and opening:
                try:
                    next(opening)
                except StopIteration:
                    opening = None
            elif sending:
                news, age_ms = self._news(), wifi.since(told_at)
                due = age_ms >= 1000 * controller.values["mqtt.period_s"]
                if due or news != told and (age_ms >= _LEAST_GAP_MS or not told):
                    told, told_at = news, wifi.radio.ticks_ms()
                    session.publish(base + "/state", self._state(), True)
                elif reply:
                    session.publish(base + "/reply", reply, False)
                    reply = ""
                else:
                    session.ping_if_due()
            fresh = sending and not session.idle()
            yield _SOON_MS if fresh or session.backlog else _POLL_MS
        raise OSError("Wi-Fi is down")

    def _open(self, session: Session, name: str) -> "Iterator[None]":
        """Queues a packet at each turn."""
        controller, base = self._controller, "sunward/" + name
        session.subscribe(base + "/command")
        yield None
        controller.faults.set("mqtt-offline", False)
        controller.log.add("network", "reporting to " + base)
        session.publish(base + "/state", self._state(), True)  # or an old one would pass for new
        yield None
        session.publish(base + "/availability", "online", True)
        yield None
        if controller.values["mqtt.discovery_prefix"]:
            while controller.motion.busy:  # loading a module is slow
                session.ping_if_due()
                yield None
            for topic, text in borrow("sunward.network.mqtt.discovery").messages(controller, name):
                session.publish(topic, text, True)
                yield None

    def _news(self) -> "tuple[object, ...]":
        controller = self._controller
        return (
            controller.supervisor.state,
            controller.state.values["order"],
            controller.motion.busy,
            controller.faults.active[:],
        )

    def _state(self) -> str:
        found = status(self._controller)
        found["order"] = self._controller.state.values["order"] or "auto"
        for name, value in readings(self._controller):
            found[name] = round(value, 2) + 0.0 if isinstance(value, float) else value
        return json.dumps(found)

    def _obey(self, payload: bytes, retained: bool, prompt: bool) -> str:
        """The reply, which ends as the console's does. It never quotes what it cannot read."""
        if not payload:  # someone has deleted a retained command
            return ""
        if retained or not prompt:
            return "error: a %s command was ignored" % ("retained" if retained else "late")
        try:
            plain = max(payload) < 127
            words = payload.decode().lower().split() if plain else []
            if words == ["auto"]:
                self._remote.auto()
            elif words == ["home"]:
                self._remote.home()
            elif words[:1] == ["stow"] and len(words) <= 2:
                self._remote.stow((words + ["wind"])[1])
            elif words[:1] == ["goto"] and 2 <= len(words) <= 3:
                self._remote.goto([None if word == "-" else number(word) for word in words[1:]])
            else:
                return "error: the commands are auto, stow [KIND], goto ANGLE1 [ANGLE2] and home"
        except ValueError as error:
            return "error: %s" % error
        return "ok"


def _shake_hands(wifi: "Wifi", session: Session) -> "Task":
    """Until the first packet is out, any write may spend seconds on the handshake's arithmetic."""
    try:
        while session.unsent:
            yield from wifi.lull()
            session.check()
            wifi.mark(True)
            session.send()
            yield _POLL_MS
    finally:
        wifi.mark(False)
