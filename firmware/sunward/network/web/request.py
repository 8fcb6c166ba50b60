"""One HTTP request, read a little at a time. docs/page.md states the limits."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_hal.board import Socket

_LONGEST_KEPT_LINE = const(256)  # other headers, such as cookies, may be longer
_MOST_HEAD_BYTES = const(4096)
_MOST_LENGTH_DIGITS = const(8)
_KEPT_HEADERS = b"host origin authorization content-length transfer-encoding connection"


class Rejected(Exception):
    """Its arguments are the HTTP status, and a sentence for the sender."""


class Request:
    """Reading raises Rejected for what is not understood, and OSError once the client has gone."""

    def __init__(self, socket: "Socket") -> None:
        self.method = self.path = b""
        self.headers: dict[bytes, bytes] = {}  # only those that are used, by lower-case name
        self.unread_bytes = 0  # of the body
        self.stays_open = False  # its connection will take another request
        self._socket = socket
        self._unparsed = b""
        self._head_bytes = 0

    def read_head(self) -> bool:
        """Take what has arrived. True once the head is whole."""
        while True:
            data = self._socket.read()
            if not data:
                return False
            self._head_bytes += len(data)
            if self._take_lines(data):
                self.unread_bytes = self._body_length()
                return True
            if self._head_bytes >= _MOST_HEAD_BYTES:
                raise Rejected("431 Too Large", "the headers are too long")

    def read_body(self) -> bytes:
        """The next piece, so that a body of any size can be streamed. Empty if none has come."""
        if not self.unread_bytes:
            return b""
        piece = (self._unparsed or self._socket.read())[: self.unread_bytes]
        self._unparsed = b""
        self.unread_bytes -= len(piece)
        return piece

    def keep_open_if_asked(self) -> None:
        self.stays_open = self.headers.get(b"connection", b"").lower() == b"keep-alive"

    def _take_lines(self, data: bytes) -> bool:
        """True at the empty line."""
        while True:
            part, line_end, data = data.partition(b"\n")
            line = (self._unparsed + part)[: _LONGEST_KEPT_LINE + 1]
            self._unparsed = b"" if line_end else line
            if not line_end:
                return False
            if not self.method:
                self._take_first_line(line)
            elif line in (b"", b"\r"):
                self._unparsed = data
                return True
            else:
                self._take_header(line)

    def _take_first_line(self, line: bytes) -> None:
        if len(line) > _LONGEST_KEPT_LINE:
            raise Rejected("414 Too Long", "the address is too long")
        words = line.split()
        if len(words) != 3 or words[2] not in (b"HTTP/1.0", b"HTTP/1.1"):
            raise Rejected("400 Bad Request", "this is not HTTP/1")
        self.method, self.path = words[0], words[1].partition(b"?")[0]

    def _take_header(self, line: bytes) -> None:
        name, colon, value = line.partition(b":")
        name = name.lower()
        if not colon or name.split() != [name] or name in self.headers:
            raise Rejected("400 Bad Request", "a header is malformed or repeated")
        if name in _KEPT_HEADERS.split():
            if len(line) > _LONGEST_KEPT_LINE:
                raise Rejected("431 Too Large", "a header is too long")
            self.headers[name] = value.strip()

    def _body_length(self) -> int:
        if b"transfer-encoding" in self.headers:
            raise Rejected("411 Length Required", "send Content-Length, and no chunks")
        digits = self.headers.get(b"content-length", b"0")
        if not digits.isdigit():
            raise Rejected("400 Bad Request", "Content-Length is not a number")
        if len(digits) > _MOST_LENGTH_DIGITS:
            raise Rejected("413 Too Large", "the body is too long")
        return int(digits.decode())
