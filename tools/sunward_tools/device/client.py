"""Talk to the firmware's console."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

from sunward_sim.errors import InputError
from sunward_tools.device.ports import NoBoard, close_port, open_port

# Ends whatever another program left half typed; the control character keeps it from running.
_FRESH_LINE = b"\x15\r"
_REPL = b">>> "


@dataclass(frozen=True)
class Reply:
    lines: list[str]
    error: str | None = None

    def checked(self) -> list[str]:
        """The lines, or an InputError with the board's cause."""
        if self.error is not None:
            raise InputError(self.error)
        return self.lines


class Console:
    """`timeout` is how many seconds the board may be silent in a reply."""

    def __init__(self, port: str, timeout: float) -> None:
        self._name, self._timeout = port, timeout
        self._port = open_port(port)
        self._received = bytearray()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        close_port(self._port)

    def ask(self, command: str, on_line: Callable[[str], None] | None = None) -> Reply:
        command = command.strip()
        if not (command and command.isascii() and command.isprintable()):
            # A control character could interrupt the firmware, or start a second command.
            return Reply([], "a command is one line of plain ASCII text; try help")
        try:
            self._port.reset_input_buffer()
            self._received.clear()
            self._port.write(_FRESH_LINE + command.encode() + b"\r")
            self._skip_echo(command)
            lines: list[str] = []
            while (line := self._line(self._timeout)) != "ok":
                if line.startswith("error:"):
                    return Reply(lines, line.removeprefix("error:").strip())
                lines.append(line)
                if on_line:
                    on_line(line)
        except OSError as error:
            raise NoBoard(f"lost the board on {self._name}: {error}") from error
        return Reply(lines)

    def status(self) -> dict[str, Any]:
        text = "".join(self.ask("status json").checked())
        try:
            return dict(json.loads(text))
        except (ValueError, TypeError) as error:
            raise InputError(f"the board on {self._name} sent a garbled status") from error

    def _skip_echo(self, command: str) -> None:
        """What comes before the echo belongs to an earlier conversation."""
        end = time.monotonic() + self._timeout
        # The board stops echoing an overlong line, and masks a password.
        start = command[:32][: len(command.lower().partition("password")[0]) + len("password")]
        while not self._line(end - time.monotonic()).startswith(start):
            pass

    def _line(self, seconds: float) -> str:
        end = time.monotonic() + seconds
        while b"\n" not in self._received:
            if self._received.startswith(_REPL):
                raise NoBoard(
                    f"the board on {self._name} is at the MicroPython prompt. Run `mpremote reset` "
                    "to restart Sunward, or `sunward flash` if it is not fully installed"
                )
            if time.monotonic() > end:
                raise NoBoard(
                    f"no answer from {self._name} in {self._timeout:g} s; check the port, "
                    "and that `sunward flash` has run"
                )
            self._received += self._port.read(self._port.in_waiting or 1)
        line, _, self._received = self._received.partition(b"\n")
        return line.decode(errors="replace").rstrip("\r")
