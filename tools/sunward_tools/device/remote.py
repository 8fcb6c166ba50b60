"""A board at its raw REPL, reached through mpremote."""

import ast
import base64
import hashlib
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from sunward_sim.errors import InputError
from sunward_tools.device.interpreter.identity import Identity
from sunward_tools.device.ports import NoBoard, await_port, close_port, open_port

_CHUNK = 1536  # bytes a call: a fraction of a second, and of an ESP32's heap
_DRAFT = "/.flashing"

# Only PSRAM gives an ESP32 a megabyte of heap in one piece.
_IDENTIFY = """
import binascii, os, sys
def ask(question, otherwise):
    try:
        return question()
    except Exception:
        return otherwise
i = sys.implementation
print(repr((
    i.name, i.version[:3], os.uname().machine, getattr(i, '_mpy', 0) & 255,
    ask(lambda: binascii.hexlify(__import__('machine').unique_id()).decode(), ''),
    ask(lambda: bool(__import__('network').WLAN), False),
    ask(lambda: max(__import__('esp32').idf_heap_info(4))[0] > 1000000, False),
)))
"""
# A watchdog may be running, and nothing can ask or stop it. So it is started, and every call
# feeds it; if the host goes away, the board resets.
_HELPERS = """
import binascii, hashlib, machine, os
feed = machine.WDT(timeout=8000).feed
def blocks(path):
    with open(path, 'rb') as file:
        while True:
            feed()
            block = file.read(768)
            if not block:
                return
            yield block
def digest(path):
    try:
        total = hashlib.sha256()
        for block in blocks(path):
            total.update(block)
        return binascii.hexlify(total.digest()[:8]).decode()
    except OSError:
        return ''
def walk(folder):
    for entry in os.ilistdir(folder):
        path = folder + '/' + entry[0]
        if entry[1] == 0x4000:
            yield from walk(path)
        else:
            yield path
def prune(folder):
    feed()
    for entry in list(os.ilistdir(folder)):
        if entry[1] == 0x4000:
            prune(folder + '/' + entry[0])
    if not os.listdir(folder):
        os.rmdir(folder)
def put(path, mode, text):
    with open(path, mode) as file:
        file.write(binascii.a2b_base64(text))
def make(folder):
    try:
        os.stat(folder or '/')
    except OSError:
        make(folder[: folder.rfind('/')])
        os.mkdir(folder)
def place(draft, path, wanted):
    if digest(draft) == wanted:
        make(path[: path.rfind('/')])
        os.rename(draft, path)
        return True
"""


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def _literal(reply: bytes) -> Any:
    try:
        return ast.literal_eval(reply.decode().strip())
    except (ValueError, SyntaxError) as error:
        raise TransportError("a garbled reply") from error


class _Transport(SerialTransport):  # type: ignore[misc]
    """mpremote's transport on a port that is already open, with one timeout for every wait."""

    def __init__(self, name: str, timeout: float) -> None:
        super().__init__("loop://", exclusive=False)
        self.serial = open_port(name)
        self.serial.timeout = timeout

    def read_until(self, least: int, ending: bytes, *_: object, **options: Any) -> Any:
        seconds = self.serial.timeout
        return super().read_until(least, ending, seconds, None, options.get("timeout_overall"))


class Remote:
    """Paths are from the root, without its slash."""

    def __init__(self, transport: _Transport, port: str = "") -> None:
        self._transport = transport
        self.port = port
        self._leaving = "reset"

    def leave_for_bootloader(self) -> None:
        """Instead of restarting at the end, wait for another MicroPython."""
        self._leaving = "bootloader"

    def leave(self) -> None:
        self._transport.exec_raw_no_follow(f"import machine; machine.{self._leaving}()")

    def _run(self, code: str) -> bytes:
        output: bytes = self._transport.exec(code)
        return output

    def _value(self, expression: str) -> Any:
        return _literal(self._run(f"feed(); print(repr({expression}))"))

    def identify(self) -> Identity:
        return Identity(*_literal(self._run(_IDENTIFY)))

    def take_over(self) -> None:
        """Needed before any of the calls below."""
        self._run(_HELPERS)

    def names(self, folder: str = "") -> list[str]:
        """What lies directly in a folder."""
        return list(self._value(f"os.listdir({'/' + folder!r})"))

    def walk(self, folder: str) -> list[str]:
        return [path[1:] for path in self._value(f"list(walk({'/' + folder!r}))")]

    def digest(self, path: str) -> str:
        """Empty for a file that is missing or unreadable."""
        return str(self._value(f"digest({'/' + path!r})"))

    def read(self, path: str) -> bytes:
        data = b"".join(self._value(f"list(blocks({'/' + path!r}))"))
        if digest(data) != self.digest(path):  # or a bad line would pass for a damaged record
            raise TransportError("a garbled reply")
        return data

    def write(self, path: str, data: bytes, progress: Callable[[int], None]) -> None:
        """The file is replaced only once its copy has been read back whole."""
        for start in range(0, len(data) or 1, _CHUNK):
            chunk = data[start : start + _CHUNK]
            self._value(f"put({_DRAFT!r}, '{'a' if start else 'w'}b', {base64.b64encode(chunk)!r})")
            progress(len(chunk))
        if not self._value(f"place({_DRAFT!r}, {'/' + path!r}, {digest(data)!r})"):
            raise InputError(f"{path} was damaged on its way; check the cable and flash again")

    def rename(self, old: str, new: str) -> None:
        self._value(f"os.rename({'/' + old!r}, {'/' + new!r})")

    def remove(self, path: str) -> None:
        self._value(f"os.remove({'/' + path!r})")

    def prune(self, folder: str) -> None:
        """Remove the folders in it that hold no file, and itself if it is one of them."""
        self._value(f"prune({'/' + folder!r})")


@contextmanager
def connect(port: str | None, timeout: float, patience_s: float = 0) -> Iterator[Remote]:
    """Stop whatever the board runs. It is reset afterwards, whatever happened.

    A board that is restarting has `patience_s` for its port to come back.
    """
    name = await_port(port, patience_s)
    transport = _Transport(name, timeout)
    try:
        with redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
            _interrupt(transport, name, timeout)
            board = Remote(transport, name)
            try:
                yield board
            except (TransportError, OSError) as error:
                raise InputError(_failure(error)) from error
            finally:
                with suppress(TransportError, OSError):
                    transport.serial.timeout = min(timeout, 2)
                    board.leave()
    finally:
        close_port(transport.serial)


def _interrupt(transport: _Transport, port: str, timeout: float) -> None:
    # Twice: opening the port can reset an ESP32, which then misses the first Ctrl-C.
    for _ in range(2):
        with suppress(TransportError, OSError):
            transport.enter_raw_repl(timeout_overall=timeout)
            return
    raise NoBoard(f"MicroPython does not answer on {port}")


def _failure(error: Exception) -> str:
    cause = (str(error).strip().splitlines() or ["no answer"])[-1]
    if cause in ("OSError: 28", "OSError: [Errno 28] ENOSPC"):
        cause = "the board's filesystem is full; free some of it with mpremote"
    return f"flashing stopped ({cause}). Settings and position are safe; repeat sunward flash"
