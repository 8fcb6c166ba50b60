"""What each address answers, and to whom."""

from sunward.compat import const
from sunward.network.web.request import Rejected
from sunward.network.web.server import PLAIN_TEXT, head, short_reply, whole_reply

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Protocol

    from sunward.network.web.login import Login
    from sunward.network.web.request import Request
    from sunward.network.web.server import Handler, Response
    from sunward_hal.board import Files

    class Answer(Protocol):
        """The reply to a console line, as it comes."""

        ended: bool

        def take(self) -> bytes: ...

        def cancel(self) -> None: ...


PAGE_FILE = "page.gz"
_PIECE_BYTES = const(800)  # one segment on a Pico W
_LONGEST_BODY = const(256)
_PAGE_HEADERS = "Content-Encoding: gzip\r\nContent-Length: %d\r\n"


class Routes:
    """Another module may add to `handlers`, and stream a body with the request's `read_body`."""

    def __init__(
        self, files: "Files", login: "Login", start: "Callable[[list[str]], Answer]"
    ) -> None:
        self._files, self._login, self._start = files, login, start
        self.handlers: dict[bytes, tuple[bytes, Handler]] = {
            b"/": (b"GET", self._send_page),
            b"/api/login": (b"POST", self._log_in),
            b"/api/command": (b"POST", self._run_command),
        }

    def handle(self, request: "Request") -> "Response":
        _refuse_other_sites(request)
        if request.path not in self.handlers:
            raise Rejected("404 Not Found", "there is no such address")
        method, handler = self.handlers[request.path]
        if request.method != method:
            raise Rejected("405 Method Not Allowed", "this address takes " + method.decode())
        return handler(request)

    def _send_page(self, request: "Request") -> "Response":
        size = self._files.size(PAGE_FILE)
        if not size:
            raise Rejected("404 Not Found", "the board has no page; run sunward flash")
        yield head("200 OK", "text/html; charset=utf-8", _PAGE_HEADERS % size)
        for offset in range(0, size, _PIECE_BYTES):
            yield self._files.read(PAGE_FILE, offset, _PIECE_BYTES)

    def _log_in(self, request: "Request") -> "Response":
        password = yield from _short_body(request)
        yield short_reply("200 OK", self._login.enter(password))

    def _run_command(self, request: "Request") -> "Response":
        self._login.require(request.headers.get(b"authorization", b""))
        line = yield from _short_body(request)
        if not line.strip() or min(line) < ord(" ") or max(line) > ord("~"):
            raise Rejected("400 Bad Request", "a command is one line of plain ASCII text")
        words = line.decode().split()
        answer = self._start(words)
        try:
            if words[0] == "hold":
                # A jog has no time for new connections: on a Pico W each can wait for 250 ms.
                request.keep_open_if_asked()
                while not answer.ended:
                    yield b""
                yield whole_reply("200 OK", answer.take(), request.stays_open)
                return
            yield head("200 OK", PLAIN_TEXT)
            while not answer.ended:
                yield answer.take()
            yield answer.take()
        finally:
            answer.cancel()


def _short_body(request: "Request") -> "Generator[None, None, bytes]":
    if request.unread_bytes > _LONGEST_BODY:
        raise Rejected("413 Too Large", "the body is too long")
    body = request.read_body()
    while request.unread_bytes:
        yield None
        body += request.read_body()
    return body.rstrip(b"\r\n")


def _refuse_other_sites(request: "Request") -> None:
    """Another site can point a name of its own at the board, but not a number or a local name."""
    host = request.headers.get(b"host", b"").lower()
    name = host.partition(b":")[0]
    if not (name.replace(b".", b"").isdigit() or name == b"localhost" or name.endswith(b".local")):
        raise Rejected("403 Forbidden", "open the tracker by its address in numbers")
    own_origin = b"http://" + host
    if request.headers.get(b"origin", own_origin) != own_origin:
        raise Rejected("403 Forbidden", "another site may not use this tracker")
