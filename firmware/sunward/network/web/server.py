"""A few HTTP connections. A step serves one of them, and never waits.

A handler is a generator function of the request. It yields bytes to send, empty bytes while it is
working, or None while it waits for the client. Until it has sent something, it may raise Rejected.
"""

from sunward.compat import const
from sunward.network.web import elapsed_ms
from sunward.network.web.request import Rejected, Request

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import TypeAlias

    from sunward_hal.board import Listener, Socket

    Response: TypeAlias = Generator[bytes | None, None, None]
    Handler: TypeAlias = Callable[[Request], Response]

PLAIN_TEXT = "text/plain; charset=utf-8"
_MOST_CONNECTIONS = const(3)  # a Pico W has five, and MQTT needs one
_PATIENCE_MS = const(4000)  # for a whole request, and for each piece of a reply to be taken
_CROWDED_PATIENCE_MS = const(300)  # when another client wants its place
_LINGER_MS = const(500)


def head(status: str, content_type: str, more_headers: str = "", stays_open: bool = False) -> bytes:
    return (
        "HTTP/1.1 %s\r\nContent-Type: %s\r\n%sConnection: %s\r\nCache-Control: no-store\r\n"
        "X-Content-Type-Options: nosniff\r\nX-Frame-Options: DENY\r\n\r\n"
        % (status, content_type, more_headers, "keep-alive" if stays_open else "close")
    ).encode()


def short_reply(status: str, line: str) -> bytes:
    return whole_reply(status, line.encode() + b"\n", False)


def whole_reply(status: str, body: bytes, stays_open: bool) -> bytes:
    return head(status, PLAIN_TEXT, "Content-Length: %d\r\n" % len(body), stays_open) + body


class Server:
    def __init__(
        self, listener: "Listener", ticks_ms: "Callable[[], int]", handler: "Handler"
    ) -> None:
        self._listener, self._ticks_ms, self._handler = listener, ticks_ms, handler
        self._connections: list[Connection] = []  # in the order of their turns

    def step(self) -> bool:
        """True while it has a client."""
        self._admit()
        if not self._connections:
            return False
        connection = self._connections.pop(0)
        goes_on = False
        try:
            goes_on = connection.advance()
        finally:
            if goes_on:
                self._connections.append(connection)
            else:
                connection.close()
        return True

    def _admit(self) -> None:
        """A client that has stalled must not keep a new one out."""
        stalled = None
        if len(self._connections) == _MOST_CONNECTIONS:
            stalled = max(self._connections, key=Connection.stalled_ms)
            if stalled.stalled_ms() < _CROWDED_PATIENCE_MS:
                return
        socket = self._listener.accept()
        if socket:
            if stalled:
                self._connections.remove(stalled)
                stalled.close()
            self._connections.append(Connection(socket, self._ticks_ms, self._handler))


class Connection:
    def __init__(self, socket: "Socket", ticks_ms: "Callable[[], int]", handler: "Handler") -> None:
        self._socket, self._ticks_ms = socket, ticks_ms
        self._progress_ticks = ticks_ms()
        self._unsent = b""
        self._response = self._respond(handler)

    def stalled_ms(self) -> int:
        return elapsed_ms(self._ticks_ms(), self._progress_ticks)

    def advance(self) -> bool:
        """False once the connection is over."""
        try:
            if not self._unsent:
                piece = next(self._response)
                if piece is not None:
                    self._unsent, self._progress_ticks = piece, self._ticks_ms()
            if self._unsent:
                self._unsent = self._unsent[self._socket.write(self._unsent) :]
        except (StopIteration, OSError):
            return False
        return self.stalled_ms() < _PATIENCE_MS

    def close(self) -> None:
        self._response.close()
        self._socket.close()

    def _respond(self, handler: "Handler") -> "Response":
        try:
            while True:
                request = Request(self._socket)
                while not request.read_head():
                    yield None
                yield from handler(request)
                if not request.stays_open:
                    return
        except Rejected as rejection:
            yield short_reply(rejection.args[0], "error: " + rejection.args[1])
            # To close with bytes unread would reset the connection, and lose the reply.
            while self.stalled_ms() < _LINGER_MS:
                self._socket.read()
                yield None
