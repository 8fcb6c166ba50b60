"""One MQTT 3.1.1 connection, over a socket that never waits.

Only one packet is ever unacknowledged. A Pico W's write blocks once its TCP memory is full, and
this way it cannot fill. Each acknowledgement also times the link, which tells a stale message.
"""

from struct import pack

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.wifi import Wifi
    from sunward_hal.board import Connection

_CONNACK = const(0x20)
_PUBLISH = const(0x30)
_PUBACK = const(0x40)
_SUBACK = const(0x90)
_PINGREQ = const(0xC0)
_PINGRESP = const(0xD0)
_PING_MS = const(5000)
_LATE_MS = const(3000)
_DEAD_MS = const(20000)
_LONGEST = const(200)  # of a packet that is read; a longer one is skipped
_PACKETS_A_TURN = const(4)
_REFUSALS = ("MQTT 3.1.1", "this mqtt.name", "for now", "the login", "the login")


def string(text: str) -> bytes:
    data = text.encode()
    return pack(">H", len(data)) + data


class Session:
    """Send only while `idle`. Any trouble raises OSError, and ends the session."""

    socket: "Connection"

    def __init__(self, wifi: "Wifi") -> None:
        self.open = False  # the socket is connected, and no slow call is left
        self.unsent = b""
        self.backlog = False  # more may be waiting to be read
        self._wifi = wifi
        self._input = b""
        self._awaited = self._skip = self._number = 0
        self._sent_at = wifi.radio.ticks_ms()
        self._was_late = False

    def idle(self) -> bool:
        return not self._awaited

    def prompt(self) -> bool:
        """Whether what arrives now can only have been sent in the last few seconds."""
        return not self._was_late and self._wifi.since(self._sent_at) <= (
            _LATE_MS if self._awaited else _PING_MS + _LATE_MS
        )

    def queue(self, kind: int, body: bytes, answer: int) -> None:
        """`answer` is the first byte of the packet that acknowledges this one."""
        size = len(body)  # always under 16384, which two bytes can tell
        head = (kind, size) if size < 128 else (kind, size & 127 | 128, size >> 7)
        self.unsent, self._awaited = bytes(head) + body, answer
        self._sent_at = self._wifi.radio.ticks_ms()

    def publish(self, topic: str, text: str, retain: bool) -> None:
        body = string(topic) + self._next_number() + text.encode()
        self.queue(_PUBLISH | 2 | retain, body, _PUBACK)

    def ping_if_due(self) -> None:
        if self._was_late or self._wifi.since(self._sent_at) >= _PING_MS:
            self.queue(_PINGREQ, b"", _PINGRESP)

    def close(self) -> None:
        if hasattr(self, "socket"):
            self.socket.close()

    def check(self) -> None:
        if self._awaited and self._wifi.since(self._sent_at) > _DEAD_MS:
            raise OSError("the broker does not answer")

    def send(self) -> None:
        if self.unsent:
            self.unsent = self.unsent[self.socket.write(self.unsent) :]

    def receive(self) -> "tuple[bytes, bool] | None":
        """Read a little. Returns a message's payload and whether it was retained, if one came."""
        data = self.socket.read() if len(self._input) < _LONGEST + 5 else b""
        self._input, self.backlog = self._input + data, bool(data)
        for _ in range(_PACKETS_A_TURN):
            packet = self._packet()
            if packet is None:
                break
            kind, body = packet
            if kind & 0xF6 == _PUBLISH and len(body) >= 2:
                return body[2 + (body[0] << 8 | body[1]) :], bool(kind & 1)
            self._acknowledged(kind, body)
        return None

    def _packet(self) -> "tuple[int, bytes] | None":
        data = self._input
        self._input, self._skip = data[self._skip :], max(self._skip - len(data), 0)
        data, size = self._input, 0
        for at in range(1, min(len(data), 5)):
            size |= (data[at] & 127) << 7 * (at - 1)
            if data[at] < 128:
                end = at + 1 + size
                if size > _LONGEST:
                    self._skip, self.backlog = end, True
                elif end <= len(data):
                    self._input, self.backlog = data[end:], True
                    return data[0], data[at + 1 : end]
                return None
        if len(data) >= 5:
            raise OSError("the broker breaks the protocol")
        return None

    def _acknowledged(self, kind: int, body: bytes) -> None:
        if kind != self._awaited or self.unsent or len(body) < (0 if kind == _PINGRESP else 2):
            raise OSError("the broker breaks the protocol")
        if kind == _CONNACK and body[1]:
            raise OSError("the broker refuses " + _REFUSALS[min(body[1], 5) - 1])
        if kind == _SUBACK and body[2:] == b"\x80":
            raise OSError("the broker refuses the command topic")
        self._awaited = 0
        self._was_late = self._wifi.since(self._sent_at) > _LATE_MS

    def _next_number(self) -> bytes:
        self._number = self._number % 0xFFFF + 1
        return pack(">H", self._number)
