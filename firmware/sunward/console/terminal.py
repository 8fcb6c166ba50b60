"""Lines in and lines out, with echo and backspace, and never a wait."""

from sunward.compat import borrow, const, seldom
from sunward.faults import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.console import Reply
    from sunward.runtime import Runtime

_LINE = const(200)
_BACKLOG = const(1024)  # of typing that waits for a reply to end
_BYTES_A_STEP = const(64)
_OUTPUT = const(128)
_DEAF_MS = const(1000)  # a host that has taken nothing for this long is not reading


class Terminal:
    @seldom("setup")
    def __init__(self, runtime: "Runtime") -> None:
        self._runtime = runtime
        self._stream = runtime.board.console
        self._input = self._output = b""
        self._line = bytearray()
        self._junk = ""
        self._escape = self._last = self._stuck_ms = 0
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
            self._runtime.faults.set("console-error", True, describe(error))
            self._input = self._output = b""
            self._end("")
        return False

    def _work(self, data: bytes, ms: int) -> None:
        if data:
            self._queue(data)
        if not self._reply and len(self._output) < _OUTPUT:
            self._edit()
        while self._reply and len(self._output) < _OUTPUT and self._answer(self._reply):
            pass
        if self._output:
            taken = self._stream.write(self._output)
            self._stuck_ms = 0 if taken else min(self._stuck_ms + ms, _DEAF_MS)
            self._output = b"" if self._stuck_ms == _DEAF_MS else self._output[taken:]

    def _queue(self, data: bytes) -> None:
        controller = self._runtime.controller
        before = (b"\n" + bytes(self._line[-6:]) + self._input[-6:])[-6:]
        if controller and b"\nhalt\n" in (before + data).lower().replace(b"\r", b"\n"):
            controller.orders.halt()  # it does not wait its turn, nor for code from the flash
        if len(self._input) < _BACKLOG:
            self._input += data
        elif self._input[-1]:
            self._input += b"\0"  # spoils the line that lost bytes

    def _edit(self) -> None:
        """Take typed bytes, up to the end of a line."""
        line, used = self._line, 0
        for byte in self._input[:_BYTES_A_STEP]:
            used += 1
            last, self._last = self._last, byte
            if byte in (10, 13):
                if last != 13 or byte == 13:
                    self._enter()
                    break
            elif byte == 27 or self._escape:  # an arrow key, say: ESC [ ... and a final letter
                ends = self._escape and byte >= 64 and not (last == 27 and byte in (79, 91))
                self._escape = 0 if ends else 1
            elif byte in (8, 127):
                if line:
                    self._line = line = line[:-1]
                    self._output += b"\b \b"
            elif byte != 9 and not 32 <= byte < 127:
                self._junk = "the line has characters that are not plain ASCII"
            elif len(line) == _LINE:
                self._junk = "the line is longer than %d characters" % _LINE
            else:
                line.append(32 if byte == 9 else byte)
                secret = bytes(line).lower().partition(b"password")[2][1:]
                self._output += b"*" if secret else bytes(line[-1:])
        self._input = self._input[used:]

    def _enter(self) -> None:
        words = bytes(self._line).decode().split()
        junk, self._junk, self._line, self._escape = self._junk, "", bytearray(), 0
        self.say("")
        if junk or words:
            self._reply = self._run(junk, words)

    def _run(self, junk: str, words: "list[str]") -> "Reply":
        if junk:
            raise ValueError(junk)
        reply = _command(words)(self._runtime, words[1:])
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
            self._runtime.faults.set("console-error", True, describe(error))
            self._end("error: " + describe(error))
        return False

    def _end(self, line: str) -> None:
        self._reply = None
        controller = self._runtime.controller
        if controller and controller.motion.held:
            controller.motion.held = False
            controller.motion.busy = True
        if line:
            self.say(line)


def _command(words: "list[str]") -> "Any":
    """Not in a generator, whose frame would keep the table of commands on the heap."""
    return borrow("sunward.console.commands").find(words)
