"""See the console's `calibrate` through with the owner, a line at a time."""

import sys
import textwrap
import time
from contextlib import suppress

from sunward_sim.errors import InputError
from sunward_tools.device import keyboard
from sunward_tools.device.client import Console

_POLL_S = 0.5
_WIDTH = 88
_STOPS = ("stop", "halt")


def begins_one(line: str) -> bool:
    words = line.lower().split()
    return words[:1] == ["calibrate"] and words[1:] != ["status"]


def say(text: str) -> None:
    print(textwrap.fill(text, _WIDTH), flush=True)


def follow(console: Console, command: str) -> str:
    """Returns the board's last words, or raises InputError with them. No motor is left on."""
    lines = console.ask(command).checked()
    try:
        outcome, _, text = _converse(console, lines).partition(" ")
    except BaseException:
        with suppress(InputError):
            console.ask("stop")
        raise
    if outcome != "done":
        raise InputError(text or "the board restarted, and nothing was stored")
    return text


def _converse(console: Console, lines: list[str]) -> str:
    """Returns the last line."""
    shown: list[str] = []
    while True:
        notes = [line for line in lines if line.startswith("note ")]
        kind, _, text = lines[len(notes)].partition(" ")
        for note in (note for note in notes if note not in shown):
            say(note.removeprefix("note "))
        if kind not in ("ask", "wait"):
            return lines[len(notes)]
        if lines[len(notes)] not in shown:
            _show(kind, text, lines[-1])
        shown = lines
        typed = _listen(kind)
        if typed is not None and typed.lower() in _STOPS:
            console.ask(typed)
        elif typed is not None and kind == "ask":
            reply = console.ask("answer " + typed.replace("°", " "))
            if reply.error:
                say(reply.error.replace("type answer", "type").removesuffix("; type"))
            shown = notes if reply.error else []
        lines = console.ask("calibrate status").checked()


def _show(kind: str, text: str, last_line: str) -> None:
    if kind == "wait":
        say(text)
        return
    print()
    say(text.partition(": ")[2])
    keyboard.prompt(f"[{last_line.removeprefix('answer').strip() or 'Enter'}] ")


def _listen(kind: str) -> str | None:
    if kind == "ask" or sys.stdin.isatty():
        return keyboard.typed_within(_POLL_S)
    time.sleep(_POLL_S)  # piped lines are answers, and wait for their questions
    return None
