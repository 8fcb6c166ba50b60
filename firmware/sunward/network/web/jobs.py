"""Console lines from the page. They are stepped apart from their connections, because one that
pauses the motors must end whether or not its client reads."""

from sunward.compat import borrow, const
from sunward.faults import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.console import Reply
    from sunward.network.web.commands import Context

_FULL_REPLY_BYTES = const(512)
_URGENT_COMMANDS = ("stop", "stow", "hold")  # they do not wait for a long reply to end
_REPORTS = ("status", "sensors", "sun", "get", "log")
_PAUSING_COMMANDS = ("set", "save", "join", "align", "clear", "calibrate")


class Job:
    def __init__(self, context: "Context", words: "list[str]") -> None:
        self.ended = False
        self._context, self._words = context, [words[0].lower()] + words[1:]
        self._pauses_motors = self._words[0] in _PAUSING_COMMANDS
        self._reply: Reply | None = None
        self._permit: Callable[[Context, list[str]], None] | None = None
        self._output = b""

    def take(self) -> bytes:
        """Nothing until there is a good piece, since each costs a packet."""
        if not self.ended and len(self._output) < _FULL_REPLY_BYTES:
            return b""
        output, self._output = self._output, b""
        return output

    def cancel(self) -> None:
        if self._reply and self._pauses_motors:
            self._context.services.hold_motors(False)
        self.ended, self._reply, self._permit = True, None, None

    def advance(self) -> None:
        try:
            if not self._reply:
                self._reply = self._begin()
                if self._words[0] in _REPORTS:  # loading one took long enough for a step
                    return
            elif self._permit and not self._output:  # the wind may have risen while it waited
                self._permit(self._context, self._words)
            while self._pauses_motors or len(self._output) < _FULL_REPLY_BYTES:
                line = next(self._reply)
                if line is None:
                    return
                self._output += line.encode() + b"\n"
        except StopIteration:
            self._end("ok")
        except ValueError as error:
            self._end("error: %s" % error)
        except Exception as error:
            self._context.services.faults.set("web-error", True, describe(error))
            self._end("error: " + describe(error))

    def _begin(self) -> "Reply":
        context, words = self._context, self._words
        if words == ["hold"]:  # it comes several times a second, and so loads nothing
            context.jog.renew()
            return iter(["pose " + " ".join(["%.1f" % angle for angle in context.pose()])])
        permit = borrow("sunward.network.web.permissions").permit
        permit(context, words)
        if self._pauses_motors:
            self._permit = permit
        reply: Reply | None = borrow("sunward.network.web.commands").begin(context, words)
        return reply or iter(())

    def _end(self, line: str) -> None:
        self._output += line.encode() + b"\n"
        self.cancel()


class Jobs:
    """One runs at a time, to spare the heap, and beside it one that is urgent."""

    def __init__(self, context: "Context") -> None:
        self._context = context
        self._ordinary: list[Job] = []
        self._urgent: list[Job] = []
        self._queues = [self._ordinary, self._urgent]

    def start(self, words: "list[str]") -> Job:
        job = Job(self._context, words)
        (self._urgent if words[0].lower() in _URGENT_COMMANDS else self._ordinary).append(job)
        return job

    def next_due(self) -> "Job | None":
        """The two queues take turns."""
        self._queues.reverse()
        for queue in self._queues:
            while queue and queue[0].ended:
                queue.pop(0)
            if queue:
                return queue[0]
        return None
