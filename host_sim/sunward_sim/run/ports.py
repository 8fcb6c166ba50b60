"""Serial ports for the virtual tracker: a pseudo-terminal, or a socket on loopback."""

import os
import socket
from contextlib import suppress

from sunward_sim.hardware.line import Line

_CHUNK = 4096


class Port:
    """Carries bytes between a line and whoever opens `name` with pyserial."""

    name: str

    def __init__(self, line: Line) -> None:
        self.line = line

    def fileno(self) -> int:
        """For `select`."""
        raise NotImplementedError

    def receive(self) -> bytes:
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def send(self) -> None:
        """Pass on as much of what the board wrote as the host will take."""
        if self.line.to_host:
            with suppress(BlockingIOError):
                del self.line.to_host[: self._write(bytes(self.line.to_host))]

    def _write(self, data: bytes) -> int:
        raise NotImplementedError


class Terminal(Port):
    def __init__(self, line: Line) -> None:
        import tty

        super().__init__(line)
        # Holding the far end open keeps the terminal alive between clients.
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        self.name = os.ttyname(self._far)

    def fileno(self) -> int:
        return self._near

    def receive(self) -> bytes:
        try:
            return os.read(self._near, _CHUNK)
        except BlockingIOError:
            return b""

    def close(self) -> None:
        os.close(self._near)
        os.close(self._far)

    def _write(self, data: bytes) -> int:
        return os.write(self._near, data)


class Socket(Port):
    """Serves one client at a time."""

    def __init__(self, line: Line) -> None:
        super().__init__(line)
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.setblocking(False)
        self._client: socket.socket | None = None
        self.name = f"socket://127.0.0.1:{self._server.getsockname()[1]}"

    def fileno(self) -> int:
        return (self._client or self._server).fileno()

    def receive(self) -> bytes:
        try:
            if self._client is None:
                self._client = self._server.accept()[0]
                self._client.setblocking(False)
            if data := self._client.recv(_CHUNK):
                return data
        except BlockingIOError:
            return b""
        except ConnectionError:
            pass
        self._hang_up()
        return b""

    def close(self) -> None:
        self._hang_up()
        self._server.close()

    def _write(self, data: bytes) -> int:
        try:
            return self._client.send(data) if self._client else len(data)
        except ConnectionError:
            self._hang_up()
            return len(data)

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client = None


def open_port(line: Line, use_socket: bool) -> Port:
    if not use_socket and hasattr(os, "openpty"):
        with suppress(OSError):
            return Terminal(line)
    return Socket(line)
