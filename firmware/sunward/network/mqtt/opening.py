"""The start of a connection, from the broker's name to the last announcement."""

from struct import pack

from sunward.compat import borrow, const
from sunward.network.mqtt.session import string

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from sunward.network.mqtt.session import Session
    from sunward.network.tasks import Task, WifiLink
    from sunward.status import Status
    from sunward.values import Values

_CONNECT = const(0x10)
_CONNACK = const(0x20)
_SUBSCRIBE = const(0x82)
_SUBACK = const(0x90)
_PROTOCOL_LEVEL = const(4)  # MQTT 3.1.1
_CLEAN_SESSION = const(0x02)
_RETAINED_WILL_AT_QOS_1 = const(0x2C)
_HAS_PASSWORD = const(0x40)
_HAS_USERNAME = const(0x80)
_SUBSCRIPTION_ID = b"\0\x01"
_QOS_0 = b"\0"
_PLAIN_PORT = const(1883)
_TLS_PORT = const(8883)
_KEEP_ALIVE_S = const(30)
_POLL_MS = const(250)
_SOON_MS = const(20)


def begin(
    wifi: "WifiLink",
    session: "Session",
    base_topic: str,
    state: "Callable[[], str]",
    dropped_for_subscribing: bool,
) -> "Task":
    """Queues a packet at each turn, which comes once the last is acknowledged."""
    yield from _connect(wifi, session, base_topic)
    session.finish_opening()
    yield _SOON_MS
    faults, values = wifi.services.faults, wifi.status.settings()
    refused: list[str] = []  # of the topics that the settings rely on
    faults.set("mqtt-offline", False)
    wifi.services.log.add("network", "reporting to " + base_topic)
    if values["wind.sensor"] == "mqtt":  # first, as the array may stow for want of it
        yield from _subscribe(session, base_topic + "/wind", refused)
    yield from _announce(wifi, session, base_topic, state)
    # This late, so that a flood of commands cannot hold up the announcements.
    if values["mqtt.control"]:
        yield from _subscribe(session, base_topic + "/command", refused)
    elif not dropped_for_subscribing:  # it listens only to say that control is off
        yield from _subscribe(session, base_topic + "/command", [])
    faults.set("mqtt-refused", bool(refused), "this login may not read " + " or ".join(refused))
    session.publish(base_topic + "/availability", "online", True)
    yield _SOON_MS


def _connect(wifi: "WifiLink", session: "Session", base_topic: str) -> "Task":
    """Give the session its socket, with the login on its way."""
    status, values = wifi.status, wifi.status.settings()
    host, secure = values["mqtt.host"].strip(), bool(values["mqtt.ca_file"])
    while secure and status.utc() is None:  # a certificate has dates
        yield _POLL_MS
    address = yield from borrow("sunward.network.dns").look_up(wifi, host)
    tls = None
    if secure:
        yield from wifi.until_safe_to_block()
        authority = wifi.services.board.files.read("mqtt_ca")
        if not authority:
            raise OSError("mqtt.ca_file is not on the board; run sunward flash")
        tls = (host, authority, status.utc() or 0)
    port = values["mqtt.port"] or (_TLS_PORT if tls else _PLAIN_PORT)
    socket = wifi.radio.tcp(address, port, tls)
    session.attach(socket)
    session.queue(_CONNECT, _login(values, base_topic), _CONNACK)
    while not socket.connected():
        session.check_alive()
        yield _POLL_MS
    if secure:
        yield from _shake_hands(wifi, session)


def _announce(
    wifi: "WifiLink", session: "Session", base_topic: str, state: "Callable[[], str]"
) -> "Task":
    session.publish(base_topic + "/state", state(), True)
    yield _SOON_MS
    if wifi.status.settings()["mqtt.discovery_prefix"]:
        for topic, text in _discovery(wifi.status, base_topic.partition("/")[2]):
            session.publish(topic, text, True)
            yield _SOON_MS


def _subscribe(session: "Session", topic: str, refused: "list[str]") -> "Task":
    session.queue(_SUBSCRIBE, _SUBSCRIPTION_ID + string(topic) + _QOS_0, _SUBACK)
    yield _SOON_MS
    if session.subscription_refused:
        refused.append(topic)


def _discovery(status: "Status", name: str) -> "Any":
    """The readings come first, so that their code has left the heap when this is loaded."""
    sensors = [key for key, _ in status.readings()]
    return borrow("sunward.network.mqtt.discovery").messages(status.settings(), sensors, name)


def _login(values: "Values", base_topic: str) -> bytes:
    """A clean session, so that no command is kept for us. The will is a retained `offline`."""
    flags, login = _CLEAN_SESSION | _RETAINED_WILL_AT_QOS_1, b""
    if values["mqtt.username"]:
        flags, login = flags | _HAS_USERNAME, string(values["mqtt.username"])
        if values["mqtt.password"]:
            flags, login = flags | _HAS_PASSWORD, login + string(values["mqtt.password"])
    head = string("MQTT") + pack(">BBH", _PROTOCOL_LEVEL, flags, _KEEP_ALIVE_S)
    client_id = string(base_topic.replace("/", "-"))
    return head + client_id + string(base_topic + "/availability") + string("offline") + login


def _shake_hands(wifi: "WifiLink", session: "Session") -> "Task":
    """Until the first packet is out, any write may spend seconds on the handshake's arithmetic."""
    try:
        while session.unsent:
            yield from wifi.until_safe_to_block()
            session.check_alive()
            wifi.mark_slow_call(True)
            session.send()
            yield _POLL_MS
    finally:
        wifi.mark_slow_call(False)
