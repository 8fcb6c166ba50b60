"""One line as it is typed, with echo and backspace. A board holds this code only meanwhile."""

from sunward.compat import const

_LONGEST_LINE = const(200)

_LOST = const(0)  # stands for bytes that there was no room for
_BACKSPACE = const(8)
_TAB = const(9)
_LF = const(10)
_CR = const(13)
_ESC = const(27)
_SPACE = const(32)
_FIRST_LETTER = const(64)
_DELETE = const(127)


class LineEditor:
    def __init__(self) -> None:
        self.line = bytearray()
        self.error = ""  # why the line cannot be used
        self.ended = False
        self._in_escape = False
        self._last_byte = 0

    def take(self, data: bytes) -> "tuple[int, bytes]":
        """Returns how many of these bytes belong to the line, and their echo."""
        used, echo = 0, b""
        for byte in data:
            used += 1
            if byte in (_LF, _CR):
                self.ended = True
                return used, echo + b"\r\n"
            echo += self._type(byte)
        return used, echo

    def _type(self, byte: int) -> bytes:
        line, last, self._last_byte = self.line, self._last_byte, byte
        if byte == _ESC or self._in_escape:  # an arrow key, say: ESC [ ... and a letter
            opens = last == _ESC and chr(byte) in "O["
            self._in_escape = not self._in_escape or byte < _FIRST_LETTER or opens
        elif byte in (_BACKSPACE, _DELETE):
            self.line = line[:-1]
            return b"\b \b" if line else b""
        elif len(line) == _LONGEST_LINE:
            self.error = "the line is longer than %d characters" % _LONGEST_LINE
        elif byte == _LOST:
            self.error = "part of the line was lost, or is not plain ASCII"
        elif byte != _TAB and not _SPACE <= byte < _DELETE:
            self.error = "the line has characters that are not plain ASCII"
        else:
            line.append(_SPACE if byte == _TAB else byte)
            secret = bytes(line).lower().partition(b"password")[2][1:]
            return b"*" if secret else bytes(line[-1:])
        return b""
