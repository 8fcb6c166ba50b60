"""A TCP server's sockets, whose calls never wait for the other end."""

import errno
import socket
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_READ_BYTES = 256
_BACKLOG = 2
_NOBODY_WAITING = (errno.EAGAIN, errno.ECONNABORTED, errno.ECONNRESET)
_SPARE_BYTES = 2400  # of a Pico W's 8000 for packets: a write's overhead, and room for MQTT
_FLASH_ADDRESS = 0x10000000
_NOWHERE = ("127.0.0.1", 9)  # a Pico W has no loopback, so there is no route to it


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
        if sys.platform == "rp2" and not _lwip_has_room(len(data) + _SPARE_BYTES):
            return 0
        return self._socket.write(data) or 0

    def close(self) -> None:
        self._socket.close()


def _lwip_has_room(size: int) -> bool:
    """Clients that take nothing fill the memory that all of a Pico W's connections share. A write
    then waits for up to 10 s, even on a non-blocking socket (`lwip_tcp_send` in modlwip.c).

    A datagram asks for the same memory, but fails at once. This one is never sent.
    """
    from uctypes import bytearray_at

    probe = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        probe.sendto(bytearray_at(_FLASH_ADDRESS, size), _NOWHERE)  # any bytes will do
    except OSError as error:
        return bool(error.args[0] != errno.ENOMEM)
    finally:
        probe.close()
    return True
