"""One MQTT 3.1.1 connection, over a socket that never waits.

Only one packet is ever unacknowledged. A Pico W's write blocks once its TCP memory is full, and
this way it cannot fill. Each acknowledgement also times the link, which tells a stale message.
"""

from struct import pack

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.tasks import WifiLink
    from sunward_hal.board import Connection

_PING_PERIOD_MS = const(5000)
_LATE_ANSWER_MS = const(3000)
_NO_ANSWER_MS = const(20000)
_LONGEST_BODY_BYTES = const(200)  # a longer packet is skipped
_PACKETS_A_TURN = const(4)

# A packet is its kind, the size of its body in digits of seven bits, and the body.
_CONNACK = const(0x20)
_PUBLISH = const(0x30)
_PUBACK = const(0x40)
_SUBACK = const(0x90)
_PINGREQ = const(0xC0)
_PINGRESP = const(0xD0)
_RETAIN = const(0x01)
_QOS_1 = const(0x02)
_KIND_AND_QOS_MASK = const(0xF6)
_DIGIT_BITS = const(7)
_DIGIT_MASK = const(0x7F)
_MORE_DIGITS = const(0x80)
_LONGEST_HEAD_BYTES = const(5)
_WORD_BYTES = const(2)  # a packet's identifier, a string's length, or all of a CONNACK
_LAST_PACKET_ID = const(0xFFFF)
_SUBSCRIPTION_REFUSED = b"\x80"
_REFUSALS = ("MQTT 3.1.1", "this mqtt.name", "for now", "the login", "the login")  # from code 1


def string(text: str) -> bytes:
    data = text.encode()
    return pack(">H", len(data)) + data


class Session:
    """Send only while `idle`. Any trouble raises OSError, and ends the session."""

    def __init__(self, wifi: "WifiLink") -> None:
        self.opened = False  # the socket is connected, and no slow call is left
        self.unsent = b""
        self.more_to_read = False  # or there may be
        self.subscription_refused = False  # the latest one
        self._wifi = wifi
        self._socket: Connection | None = None
        self._received = b""
        self._bytes_to_skip = 0
        self._awaited_kind = 0  # of the acknowledgement that is due, if one is
        self._packet_id = 0
        self._sent_ticks = wifi.radio.ticks_ms()
        self._last_answer_late = False

    def attach(self, socket: "Connection") -> None:
        self._socket = socket

    def finish_opening(self) -> None:
        self.opened = True

    def idle(self) -> bool:
        return not self._awaited_kind

    def subscribing(self) -> bool:
        return self._awaited_kind == _SUBACK

    def is_prompt(self) -> bool:
        """Whether what arrives now can only have been sent in the last few seconds."""
        limit_ms = _LATE_ANSWER_MS + (0 if self._awaited_kind else _PING_PERIOD_MS)
        return not self._last_answer_late and self._ms_since_sent() <= limit_ms

    def queue(self, kind: int, body: bytes, answer_kind: int) -> None:
        size = len(body)  # always under 16384, which two digits can tell
        low, high = size & _DIGIT_MASK, size >> _DIGIT_BITS
        head = (kind, low | _MORE_DIGITS, high) if high else (kind, low)
        self.unsent, self._awaited_kind = bytes(head) + body, answer_kind
        self._sent_ticks = self._wifi.radio.ticks_ms()

    def publish(self, topic: str, text: str, retain: bool) -> None:
        self._packet_id = self._packet_id % _LAST_PACKET_ID + 1
        body = string(topic) + pack(">H", self._packet_id) + text.encode()
        self.queue(_PUBLISH | _QOS_1 | (_RETAIN if retain else 0), body, _PUBACK)

    def ping_if_due(self) -> None:
        if self._last_answer_late or self._ms_since_sent() >= _PING_PERIOD_MS:
            self.queue(_PINGREQ, b"", _PINGRESP)

    def close(self) -> None:
        if self._socket:
            self._socket.close()

    def check_alive(self) -> None:
        if self._awaited_kind and self._ms_since_sent() > _NO_ANSWER_MS:
            raise OSError("the broker does not answer")

    def send(self) -> None:
        if self._socket and self.unsent:
            self.unsent = self.unsent[self._socket.write(self.unsent) :]

    def receive(self) -> "tuple[bytes, bytes, bool] | None":
        """Read a little. If a message came: its topic, its payload and whether it was retained."""
        has_room = len(self._received) < _LONGEST_HEAD_BYTES + _LONGEST_BODY_BYTES
        data = self._socket.read() if self._socket and has_room else b""
        self._received, self.more_to_read = self._received + data, bool(data)
        for _ in range(_PACKETS_A_TURN):
            packet = self._take_packet()
            if packet is None:
                break
            kind, body = packet
            if kind & _KIND_AND_QOS_MASK == _PUBLISH and len(body) >= _WORD_BYTES:
                topic_end = _WORD_BYTES + (body[0] << 8 | body[1])
                return body[_WORD_BYTES:topic_end], body[topic_end:], bool(kind & _RETAIN)
            self._take_acknowledgement(kind, body)
        return None

    def _ms_since_sent(self) -> int:
        return self._wifi.ms_since(self._sent_ticks)

    def _take_packet(self) -> "tuple[int, bytes] | None":
        skipped_bytes = min(self._bytes_to_skip, len(self._received))
        self._bytes_to_skip -= skipped_bytes
        self._received = data = self._received[skipped_bytes:]
        body_bytes = 0
        for at in range(1, min(len(data), _LONGEST_HEAD_BYTES)):
            body_bytes |= (data[at] & _DIGIT_MASK) << _DIGIT_BITS * (at - 1)
            if not data[at] & _MORE_DIGITS:
                end = at + 1 + body_bytes
                if body_bytes > _LONGEST_BODY_BYTES:
                    self._bytes_to_skip, self.more_to_read = end, True
                elif end <= len(data):
                    self._received, self.more_to_read = data[end:], True
                    return data[0], data[at + 1 : end]
                return None
        if len(data) >= _LONGEST_HEAD_BYTES:
            raise OSError("the broker breaks the protocol")
        return None

    def _take_acknowledgement(self, kind: int, body: bytes) -> None:
        too_short = kind != _PINGRESP and len(body) < _WORD_BYTES
        if kind != self._awaited_kind or self.unsent or too_short:
            raise OSError("the broker breaks the protocol")
        if kind == _CONNACK and body[1]:
            raise OSError("the broker refuses " + _REFUSALS[min(body[1], len(_REFUSALS)) - 1])
        if kind == _SUBACK:
            self.subscription_refused = body[_WORD_BYTES:] == _SUBSCRIPTION_REFUSED
        self._awaited_kind = 0
        self._last_answer_late = self._ms_since_sent() > _LATE_ANSWER_MS
