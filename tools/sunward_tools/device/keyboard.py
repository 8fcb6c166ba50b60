"""Lines from the owner, read without losing sight of the board."""

import os
import select
import sys
import time

from sunward_sim.errors import InputError

_LOOK_S = 0.02


def typed_within(seconds: float) -> str | None:
    """A line, or None if none is complete in that time."""
    sys.stdout.flush()
    if sys.platform == "win32":
        import msvcrt

        end = time.monotonic() + seconds
        while sys.stdin.isatty() and not msvcrt.kbhit():
            if time.monotonic() > end:
                return None
            time.sleep(_LOOK_S)
        line = sys.stdin.readline()
    elif select.select([sys.stdin], [], [], seconds)[0]:
        data = b""  # a byte at a time, as a buffer would hide the next line from `select`
        while not data.endswith(b"\n") and (byte := os.read(sys.stdin.fileno(), 1)):
            data += byte
        line = data.decode(errors="replace")
    else:
        return None
    if not line:
        raise InputError("the input ended before the last question was answered")
    return line.strip()


def prompt(text: str) -> None:
    """Show a question. A key that was pressed before it must not answer it, and start a motor."""
    while sys.stdin.isatty() and typed_within(0) is not None:
        pass
    print(text, end="", flush=True)
