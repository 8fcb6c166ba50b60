"""Lines in and lines out, and never a wait."""

from sunward.compat import borrow, const, seldom
from sunward.faults import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.console import Reply
    from sunward.console.editor import LineEditor
    from sunward.services import Services

_BACKLOG_BYTES = const(1024)  # of typing that waits for a reply to end
_MOST_BACKLOG_BYTES = const(2048)
_BYTES_A_STEP = const(64)
_FULL_OUTPUT_BYTES = const(128)
_DEAF_MS = const(1000)  # a host that has taken nothing for this long is not reading
_URGENT_COMMANDS = (b"halt", b"stop")
_URGENT_BYTES = const(5)  # of one that has come but for its last byte

_LOST = const(0)  # stands for bytes that there was no room for
_LF = const(10)
_CR = const(13)


class Terminal:
    @seldom("setup")
    def __init__(self, services: "Services") -> None:
        self._services = services
        self._stream = services.board.console
        self._input = self._output = b""
        self._editor: LineEditor | None = None  # while a line is being typed
        self._tail = b"\n"  # the last bytes that came
        self._after_cr = False
        self._unread_ms = 0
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
        before, self._tail = self._tail, (self._tail + data)[-_URGENT_BYTES:]
        if self._editor:  # which has applied any backspace
            before = (b"\n" + bytes(self._editor.line) + self._input)[-_URGENT_BYTES:]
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

    def _edit(self) -> None:
        """Take typed bytes, up to the end of a line. The editor is kept only until then."""
        if self._after_cr and self._input[0] == _LF:  # the rest of the last line's end
            self._after_cr, self._input = False, self._input[1:]
            if not self._input:
                return
        editor = self._editor = self._editor or borrow("sunward.console.editor").LineEditor()
        used, echo = editor.take(self._input[:_BYTES_A_STEP])
        self._after_cr = self._input[used - 1] == _CR
        self._input, self._output = self._input[used:], self._output + echo
        if editor.ended:
            self._editor, words = None, bytes(editor.line).decode().split()
            if editor.error or words:
                self._reply = self._run(editor.error, words)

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
