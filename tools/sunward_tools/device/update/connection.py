"""The computer's end of the connection to a board."""

import json
import re
import secrets
from collections.abc import Callable
from typing import Any, Protocol

from sunward.network.update import channel
from sunward_sim.errors import InputError

_GREETING = re.compile(rb"%s (\w{1,32}) \d+ [0-9a-f]+\n" % channel.GREETING.encode())
_LONGEST_GREETING = 120
_LONGEST_FILE_BYTES = 65536


class Stream(Protocol):
    """What is used of a socket."""

    def sendall(self, data: bytes, /) -> None: ...

    def recv(self, size: int, /) -> bytes: ...

    def close(self) -> None: ...


class Refused(InputError):
    """The board has answered with an error, and hung up."""


class Connection:
    """A lost link raises OSError. `on_wait` is told what the board is waiting for."""

    def __init__(
        self, stream: Stream, find_key: Callable[[str], bytes], on_wait: Callable[[str], None]
    ) -> None:
        self._stream, self._on_wait = stream, on_wait
        self._key_is_right = False
        greeting = b""
        while not greeting.endswith(b"\n") and len(greeting) < _LONGEST_GREETING:
            greeting += self._take(1)
        found = _GREETING.fullmatch(greeting)
        if not found:
            raise InputError("what answers there is not a tracker that this version can update")
        self.serial = found[1].decode()
        nonce = secrets.token_bytes(channel.NONCE_BYTES)
        self._channel = channel.Channel(find_key(self.serial), greeting, nonce, channel.HOST)
        stream.sendall(nonce)

    def ask(self, request: str, **details: object) -> dict[str, Any]:
        reply: dict[str, Any] = json.loads(self._request(request, details))
        return reply

    def read(self, name: str, offset: int = 0) -> bytes:
        """One of the board's stored files, from that offset on. It is empty if there is none."""
        data = b""
        while len(data) < _LONGEST_FILE_BYTES:
            piece = self._request("read", {"name": name, "offset": offset + len(data)})
            if not piece:
                break
            data += piece
        return data

    def store(self, data: bytes, secret: bool) -> None:
        self._exchange(channel.SECRET if secret else channel.PLAIN, data)

    def close(self) -> None:
        self._stream.close()

    def _request(self, request: str, details: dict[str, object]) -> bytes:
        return self._exchange(channel.MESSAGE, json.dumps({"do": request} | details).encode())

    def _exchange(self, kind: bytes, body: bytes) -> bytes:
        self._stream.sendall(self._channel.seal(kind, body))
        while True:
            kind, body = self._receive()
            message = json.loads(body) if kind == channel.MESSAGE else {}
            if "error" in message:
                raise Refused(f"the tracker refused: {message['error']}")
            if "waiting" not in message:
                return body
            self._on_wait(message["waiting"])

    def _receive(self) -> tuple[bytes, bytes]:
        try:
            head = self._take(channel.HEAD_BYTES)
            found = self._channel.unseal(head + self._take(channel.frame_bytes(head) - len(head)))
        except channel.Forged:
            if self._key_is_right:
                raise OSError("its answer was damaged on its way") from None
            raise Refused(
                f"the key is not that of the board {self.serial}; sunward flash over USB fetches it"
            ) from None
        self._key_is_right = True
        return found

    def _take(self, size: int) -> bytes:
        data = b""
        while len(data) < size:
            piece = self._stream.recv(size - len(data))
            if not piece:
                raise OSError("it hung up")
            data += piece
        return data
