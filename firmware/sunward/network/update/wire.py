"""The board's end of the connection. No call waits, and a silent client raises OSError."""

import json
from binascii import hexlify
from os import urandom

from sunward.compat import const
from sunward.network.update.channel import (
    BOARD,
    GREETING,
    HEAD_BYTES,
    MESSAGE,
    NONCE_BYTES,
    Channel,
    frame_bytes,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from sunward.network.tasks import Task, WifiLink
    from sunward_hal.board import Socket

_SOON_MS = const(20)
_STRANGER_PATIENCE_MS = const(3000)  # while it waits for one, nobody else is served
_PATIENCE_MS = const(30000)


class Wire:
    def __init__(self, wifi: "WifiLink", socket: "Socket") -> None:
        self.trusted = False  # the client has shown that it has the key
        self._wifi, self._socket = wifi, socket
        self._channel: Channel | None = None
        self._received = b""

    def greet(self, key: bytes, trials: int) -> "Task":
        """With the count of trials, no update can be replayed even if a nonce comes twice."""
        nonce = hexlify(urandom(NONCE_BYTES)).decode()
        greeting = ("%s %s %d %s\n" % (GREETING, self._wifi.radio.serial, trials, nonce)).encode()
        yield from self._write(greeting)
        yield from self._await(NONCE_BYTES)
        self._channel = Channel(key, greeting, self._take(NONCE_BYTES), BOARD)

    def receive(self) -> "Generator[int, None, tuple[bytes, bytes]]":
        """The next frame's kind and body. It may raise Forged."""
        assert self._channel
        yield from self._await(HEAD_BYTES)
        size = frame_bytes(self._received)
        yield from self._await(size)
        found = self._channel.unseal(self._take(size))
        self.trusted = True
        return found

    def send(self, kind: bytes, body: bytes) -> "Task":
        assert self._channel
        return self._write(self._channel.seal(kind, body))

    def tell(self, message: "dict[str, Any]") -> "Task":
        return self.send(MESSAGE, json.dumps(message).encode())

    def _take(self, size: int) -> bytes:
        data, self._received = self._received[:size], self._received[size:]
        return data

    def _await(self, size: int) -> "Task":
        began_ticks = self._wifi.radio.ticks_ms()
        while len(self._received) < size:
            data = self._socket.read()
            self._received += data
            if not data:
                yield self._pause(began_ticks)

    def _write(self, data: bytes) -> "Task":
        began_ticks = self._wifi.radio.ticks_ms()
        while data := data[self._socket.write(data) :]:
            yield self._pause(began_ticks)

    def _pause(self, began_ticks: int) -> int:
        patience_ms = _PATIENCE_MS if self.trusted else _STRANGER_PATIENCE_MS
        if self._wifi.ms_since(began_ticks) > patience_ms:
            raise OSError("the client is silent")
        return _SOON_MS
