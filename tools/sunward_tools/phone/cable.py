"""The page on this computer's loopback, for a board at the end of a USB cable.

The firmware's own server and login run here, and each line goes on to the board's console.
"""

import secrets
import time
from typing import Self

from sunward.network.web.jog import HeldJog
from sunward.network.web.login import Login
from sunward.network.web.routes import PAGE_FILE, Routes
from sunward.network.web.server import Server
from sunward_sim.hardware.files import MemoryFiles
from sunward_sim.site.listener import HostListener
from sunward_tools.device.client import Console, Reply
from sunward_tools.phone.build import compressed_page

_IDLE_S, _BUSY_S = 0.02, 0.002
_KEY_BYTES = 16


class _Answered:
    ended = True

    def __init__(self, reply: Reply) -> None:
        last = "ok" if reply.error is None else f"error: {reply.error}"
        self._text = "".join(f"{line}\n" for line in (*reply.lines, last))

    def take(self) -> bytes:
        return self._text.encode()

    def cancel(self) -> None:
        pass


class CablePage:
    """`url` holds a password made for this run, which keeps out the computer's other users."""

    def __init__(self, console: Console) -> None:
        key = secrets.token_hex(_KEY_BYTES)
        files = MemoryFiles()
        files.write(PAGE_FILE, compressed_page())
        routes = Routes(files, Login(lambda: key, _ticks_ms), self._answer)
        self._console = console
        self._jog = HeldJog(_ticks_ms, self._stop)
        self._listener = HostListener(0)
        self._server = Server(self._listener, _ticks_ms, routes.handle)
        self.url = f"http://{self._listener.name}/#key={key}"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._listener.release()
        if self._jog.running:
            self._stop()

    def serve(self) -> None:
        """Until Ctrl-C, or the loss of the board."""
        while True:
            self._jog.watch()
            time.sleep(_BUSY_S if self._server.step() else _IDLE_S)

    def _answer(self, words: list[str]) -> _Answered:
        return _Answered(self._reply(words))

    def _reply(self, words: list[str]) -> Reply:
        """The console knows nothing of the page's own commands."""
        match words:
            case ["page"]:
                return Reply(["{}"])
            case ["history"]:
                return Reply([])
            case ["hold"] if self._jog.running:
                self._jog.renew()
                return Reply([])
            case ["hold"]:
                return Reply([], "the jog has ended")
            case ["hold", *move]:
                reply = self._console.ask(" ".join(["jog", *move]))
                if reply.error is None:
                    self._jog.begin()
                return reply
        return self._console.ask(" ".join(words))

    def _stop(self) -> None:
        self._console.ask("stop")


def _ticks_ms() -> int:
    return int(1000 * time.monotonic()) % 2**30
