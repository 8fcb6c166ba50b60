"""A port on this computer's loopback, on which the virtual tracker serves real clients."""

import os
import socket
from weakref import WeakSet

from sunward_sim.errors import InputError

LOOPBACK = "127.0.0.1"
_CHUNK = 256


class HostClient:
    def __init__(self, connection: socket.socket) -> None:
        connection.setblocking(False)
        self._socket = connection

    def read(self) -> bytes:
        try:
            data = self._socket.recv(_CHUNK)
        except BlockingIOError:
            return b""
        if not data:
            raise OSError("the connection was closed")
        return data

    def write(self, data: bytes, /) -> int:
        try:
            return self._socket.send(data)
        except BlockingIOError:
            return 0

    def close(self) -> None:
        self._socket.close()


class HostListener:
    """It keeps its port, which its user has been told, however often the board closes it."""

    def __init__(self, port: int) -> None:
        """Port 0 is any free one."""
        try:
            self._socket = socket.create_server((LOOPBACK, port))
        except OSError as error:
            cause = os.strerror(error.errno or 0).lower()
            raise InputError(f"cannot listen on port {port}: {cause}; set another") from None
        self._socket.setblocking(False)
        self._clients: WeakSet[HostClient] = WeakSet()
        self.name = f"{LOOPBACK}:{self._socket.getsockname()[1]}"

    def accept(self) -> HostClient | None:
        try:
            client = HostClient(self._socket.accept()[0])
        except (BlockingIOError, ConnectionError):
            return None
        self._clients.add(client)
        return client

    def close(self) -> None:
        """Hang up on every client."""
        for client in self._clients:
            client.close()

    def release(self) -> None:
        self.close()
        self._socket.close()
