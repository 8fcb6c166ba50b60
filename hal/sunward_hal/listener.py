"""A TCP server's sockets, whose calls never wait for the other end."""

import errno
import socket

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_READ_BYTES = 256
_BACKLOG = 2
_NOBODY_WAITING = (errno.EAGAIN, errno.ECONNABORTED, errno.ECONNRESET)


class Listener:
    def __init__(self, address: str, port: int) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_STREAM)
        try:
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            self._socket.bind(socket.getaddrinfo(address, port)[0][-1])
            self._socket.listen(_BACKLOG)
            self._socket.setblocking(False)
        except OSError:
            self.close()
            raise

    def accept(self) -> "Accepted | None":
        try:
            return Accepted(self._socket.accept()[0])
        except OSError as error:
            if error.args[0] in _NOBODY_WAITING:
                return None
            raise

    def close(self) -> None:
        self._socket.close()


class Accepted:
    def __init__(self, connection: "Any") -> None:
        connection.setblocking(False)
        self._socket = connection

    def read(self) -> bytes:
        data: "bytes | None" = self._socket.read(_READ_BYTES)
        if data == b"":
            raise OSError("the connection was closed")
        return data or b""

    def write(self, data: bytes) -> int:
        return self._socket.write(data) or 0

    def close(self) -> None:
        self._socket.close()
