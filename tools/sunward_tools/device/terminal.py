"""The interactive console, with line editing and history where Python has readline."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sunward_sim.errors import InputError
from sunward_tools.device import calibration
from sunward_tools.device.client import Console


def interact(console: Console) -> None:
    print("Type help for the commands, halt to stop the motors, exit to leave.", file=sys.stderr)
    with _history(Path.home() / ".sunward_history"), suppress(EOFError, KeyboardInterrupt):
        while (line := input("sunward> ").strip()).lower() not in ("exit", "quit"):
            if calibration.begins_one(line):
                try:
                    calibration.say(calibration.follow(console, line))
                except InputError as failure:
                    print(f"error: {failure}")
            elif line:
                error = console.ask(line, print).error
                print("ok" if error is None else f"error: {error}")
    print("\nLeft the console; the tracker carries on.", file=sys.stderr)


@contextmanager
def _history(path: Path) -> Iterator[None]:
    try:
        import readline
    except ImportError:  # Windows, whose own terminal recalls lines
        yield
        return
    readline.set_history_length(500)
    with suppress(OSError):
        readline.read_history_file(path)
    try:
        yield
    finally:
        with suppress(OSError):
            path.touch(mode=0o600)  # a `set` may hold a password
            readline.write_history_file(path)
