"""The virtual tracker's radio, which reaches a real broker and serves real clients."""

import errno
import os
import select
import socket
import ssl
import time
from collections.abc import Callable
from concurrent.futures import Future
from threading import Thread

from sunward.network.web import PORT as PAGE_PORT
from sunward_sim.hardware import Timer
from sunward_sim.site.listener import HostListener
from sunward_sim.site.radio import SimulatedRadio

_CHUNK = 256
_NOT_YET = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)


class HostConnection:
    def __init__(self, address: str, port: int, tls: tuple[str, bytes, int] | None) -> None:
        self._tls = tls
        self._socket = socket.socket()
        self._socket.setblocking(False)
        self._failure = self._socket.connect_ex((address, port))

    def connected(self) -> bool:
        if self._failure in (0, errno.EINPROGRESS, errno.EWOULDBLOCK):
            if not any(select.select([], [self._socket], [self._socket], 0)):
                return False
            self._failure = self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
        if self._failure:
            raise OSError(os.strerror(self._failure).lower())
        return True

    def read(self) -> bytes:
        try:
            data = self._socket.recv(_CHUNK)
        except _NOT_YET:
            return b""
        if not data:
            raise OSError("the connection was closed")
        return data

    def write(self, data: bytes, /) -> int:
        if self._tls:
            (host, authority, _), self._tls = self._tls, None
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
            context.load_verify_locations(cadata=authority)
            self._socket = context.wrap_socket(
                self._socket, server_hostname=host, do_handshake_on_connect=False
            )
        try:
            return self._socket.send(data)
        except _NOT_YET:
            return 0
        except ssl.SSLCertVerificationError as error:
            raise OSError(f"the broker's certificate: {error.verify_message}") from None

    def close(self) -> None:
        self._socket.close()


class HostRadio(SimulatedRadio):
    """It has no real time server, which would put the clock out of the weather's year.

    Its ticks follow the wall clock, because a broker answers no sooner for `--speed`.
    """

    def __init__(self, timer: Timer, broker: Callable[[], str]) -> None:
        super().__init__(timer)
        self._broker = broker
        self._lookups: dict[str, Future[str]] = {}
        self._connection: HostConnection | None = None
        self._opened_s: float | None = None
        self._listener: HostListener | None = None
        self._page_listener: HostListener | None = None
        self._update_listeners: dict[int, HostListener] = {}  # by the board's port

    def open(self) -> None:
        """Start the network's time. Until then, Wi-Fi is still joining."""
        self._opened_s = time.monotonic()

    def ticks_ms(self) -> int:
        if self._opened_s is None:
            return 0
        return int((time.monotonic() - self._opened_s) * 1000) % 2**30

    def problem(self) -> str:
        return "no link" if self._opened_s is None else super().problem()

    def tcp(self, address: str, port: int, tls: tuple[str, bytes, int] | None) -> HostConnection:
        if self._connection:
            self._connection.close()
        self._connection = HostConnection(address, port, tls)
        return self._connection

    def reserve_port(self, port: int) -> str:
        """Where clients will reach the board, whichever port it listens on. 0 is any free one."""
        self._listener = HostListener(port)
        return self._listener.name

    def reserve_page_port(self) -> str:
        self._page_listener = HostListener(0)
        return self._page_listener.name

    def reserve_update_port(self, board_port: int, port: int) -> str:
        self._update_listeners[board_port] = listener = HostListener(port)
        return listener.name

    def listen(self, port: int) -> HostListener:
        if port in self._update_listeners:
            return self._update_listeners[port]
        if port == PAGE_PORT and self._page_listener:
            return self._page_listener
        if not self._listener:
            raise OSError("no port is reserved")
        return self._listener

    def hang_up(self) -> None:
        """As when the board loses power."""
        for link in (self._connection, *self._listeners()):
            if link:
                link.close()

    def close(self) -> None:
        self.hang_up()
        for listener in self._listeners():
            listener.release()

    def _listeners(self) -> list[HostListener]:
        reserved = (self._listener, self._page_listener, *self._update_listeners.values())
        return [listener for listener in reserved if listener]

    def address_of(self, name: str) -> str | None:
        if name != self._broker().strip().rstrip(".").lower():
            return super().address_of(name)
        if name not in self._lookups:
            self._lookups[name] = Future()
            Thread(target=_look_up, args=(name, self._lookups[name]), daemon=True).start()
        return self._lookups.pop(name).result() if self._lookups[name].done() else None


def _look_up(name: str, result: Future[str]) -> None:
    try:
        result.set_result(socket.gethostbyname(name))
    except (OSError, UnicodeError):
        result.set_result("")
