"""Ask at a terminal, and ask again until the answer makes sense."""

import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import typer

from sunward.settings import SettingError
from sunward_sim.errors import InputError

Answer = TypeVar("Answer")
_WIDTH = 79


def heading(question: str) -> None:
    print("\n" + textwrap.fill(question, _WIDTH))


def ask(label: str, read: Callable[[str], Answer], default: str | None = None) -> Answer:
    """`read` turns the typed text into the answer, or raises an error that says what is wrong."""
    while True:
        try:
            return read(typer.prompt(label, default=default).strip())
        except (InputError, SettingError) as error:
            print(textwrap.fill(str(error), _WIDTH))


def choose(question: str, options: Mapping[str, str], default: str | None = None) -> str:
    """The key of one option, which is typed as its number or as that key."""
    keys = _show(question, options)
    number = keys.index(default) + 1 if default else 1
    return ask("Your choice", lambda text: _key(text, keys), str(number))


def choose_several(
    question: str, options: Mapping[str, str], default: Sequence[str]
) -> tuple[str, ...]:
    keys = _show(question, options)

    def read(text: str) -> tuple[str, ...]:
        if text.lower() in ("0", "none"):
            return ()
        chosen = {_key(word, keys) for word in re.split(r"[\s,]+", text.strip(","))}
        return tuple(key for key in keys if key in chosen)

    numbers = " ".join(str(keys.index(key) + 1) for key in default)
    return ask("Their numbers, or 0 for none", read, numbers)


def _show(question: str, options: Mapping[str, str]) -> list[str]:
    heading(question)
    for number, text in enumerate(options.values(), 1):
        print(
            textwrap.fill(text, _WIDTH, initial_indent=f"{number:3}. ", subsequent_indent=" " * 5)
        )
    return list(options)


def _key(text: str, keys: Sequence[str]) -> str:
    meanings = {str(number): key for number, key in enumerate(keys, 1)} | {key: key for key in keys}
    if (key := meanings.get(text.lower().rstrip("."))) is None:
        raise InputError(f"Please type a number from 1 to {len(keys)}.")
    return key
