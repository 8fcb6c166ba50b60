"""Lines in and lines out, with echo and backspace, and never a wait."""

from sunward.compat import borrow, const, seldom
from sunward.faults import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.console import Reply
    from sunward.services import Services

_LONGEST_LINE = const(200)
_BACKLOG_BYTES = const(1024)  # of typing that waits for a reply to end
_MOST_BACKLOG_BYTES = const(2048)
_BYTES_A_STEP = const(64)
_FULL_OUTPUT_BYTES = const(128)
_DEAF_MS = const(1000)  # a host that has taken nothing for this long is not reading
_URGENT_COMMANDS = (b"halt", b"stop")
_URGENT_BYTES = const(5)  # of one that has come but for its last byte

_LOST = const(0)  # stands for bytes that there was no room for
_BACKSPACE = const(8)
_TAB = const(9)
_LF = const(10)
_CR = const(13)
_ESC = const(27)
_SPACE = const(32)
_FIRST_LETTER = const(64)
_DELETE = const(127)


class Terminal:
    @seldom("setup")
    def __init__(self, services: "Services") -> None:
        self._services = services
        self._stream = services.board.console
        self._input = self._output = b""
        self._line = bytearray()
        self._line_error = ""
        self._in_escape = False
        self._last_byte = self._unread_ms = 0
        self._reply: Reply | None = None

    def say(self, line: str) -> None:
        self._output += line.encode() + b"\r\n"

    def step(self, ms: int) -> bool:
        """True if it had work. That takes time, and there may be more, so step again soon."""
        try:
            data = self._stream.read()
            if data or self._input or self._output or self._reply:
                self._work(data, ms)
                return True
        except Exception as error:
            self._services.faults.set("console-error", True, describe(error))
            self._input = self._output = b""
            self._end("")
        return False

    def _work(self, data: bytes, ms: int) -> None:
        if data:
            self._queue(data)
        if self._input and not self._reply and len(self._output) < _FULL_OUTPUT_BYTES:
            self._edit()
        while self._reply and len(self._output) < _FULL_OUTPUT_BYTES and self._answer(self._reply):
            pass
        if self._output:
            taken = self._stream.write(self._output)
            self._unread_ms = 0 if taken else min(self._unread_ms + ms, _DEAF_MS)
            self._output = b"" if self._unread_ms == _DEAF_MS else self._output[taken:]

    def _queue(self, data: bytes) -> None:
        before = (b"\n" + bytes(self._line[-_URGENT_BYTES:]) + self._input)[-_URGENT_BYTES:]
        lines = data.replace(b"\r", b"\n")
        for command in _URGENT_COMMANDS:  # they do not wait their turn, nor for code from the flash
            if b"\n" + command + b"\n" in (before.replace(b"\r", b"\n") + lines).lower():
                self._services.interrupt(command)
        if len(self._input) >= _BACKLOG_BYTES:
            # Bytes must go. The line that loses them is marked, and keeps its end if there is room.
            end = lines.find(b"\n")
            data = data[end:] if end >= 0 and len(self._input) < _MOST_BACKLOG_BYTES else b""
            if end and self._input[-1] != _LOST:
                self._input += bytes((_LOST,))
        self._input += data

    @seldom("typing")
    def _edit(self) -> None:
        """Take typed bytes, up to the end of a line."""
        line, used = self._line, 0
        for byte in self._input[:_BYTES_A_STEP]:
            used += 1
            last, self._last_byte = self._last_byte, byte
            if byte in (_LF, _CR):
                if last != _CR or byte == _CR:
                    self._enter()
                    break
            elif byte == _ESC or self._in_escape:  # an arrow key, say: ESC [ ... and a letter
                opens = last == _ESC and chr(byte) in "O["
                self._in_escape = not self._in_escape or byte < _FIRST_LETTER or opens
            elif byte in (_BACKSPACE, _DELETE):
                if line:
                    self._line = line = line[:-1]
                    self._output += b"\b \b"
            elif len(line) == _LONGEST_LINE:
                self._line_error = "the line is longer than %d characters" % _LONGEST_LINE
            elif byte == _LOST:
                self._line_error = "part of the line was lost, or is not plain ASCII"
            elif byte != _TAB and not _SPACE <= byte < _DELETE:
                self._line_error = "the line has characters that are not plain ASCII"
            else:
                line.append(_SPACE if byte == _TAB else byte)
                secret = bytes(line).lower().partition(b"password")[2][1:]
                self._output += b"*" if secret else bytes(line[-1:])
        self._input = self._input[used:]

    @seldom("typing")
    def _enter(self) -> None:
        words = bytes(self._line).decode().split()
        line_error, self._line_error = self._line_error, ""
        self._line, self._in_escape = bytearray(), False
        self.say("")
        if line_error or words:
            self._reply = self._run(line_error, words)

    def _run(self, line_error: str, words: "list[str]") -> "Reply":
        if line_error:
            raise ValueError(line_error)
        reply = _command(words)(self._services, words[1:])
        if reply:
            yield from reply

    def _answer(self, reply: "Reply") -> bool:
        """Add a line of the reply. False if it has none for now."""
        try:
            line = next(reply)
            if line is not None:
                self.say(line)
                return True
        except StopIteration:
            self._end("ok")
        except ValueError as error:
            self._end("error: %s" % error)
        except Exception as error:
            self._services.faults.set("console-error", True, describe(error))
            self._end("error: " + describe(error))
        return False

    def _end(self, line: str) -> None:
        self._reply = None
        self._services.hold_motors(False)
        if line:
            self.say(line)


def _command(words: "list[str]") -> "Any":
    """Not in a generator, whose frame would keep the table of commands on the heap."""
    return borrow("sunward.console.commands").find(words)
