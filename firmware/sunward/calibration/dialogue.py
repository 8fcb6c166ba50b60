"""What the owner is told and asked, as console lines. docs/calibrate.md describes them."""

from sunward.calibration import Ended
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from sunward.calibration import Work

_POLL_MS = const(1000)
_PATIENCE_MINUTES = const(30)


class Dialogue:
    def __init__(self) -> None:
        self.ms = 0  # since the work was last resumed
        self.notes: list[str] = []  # what has been found since the last answer
        self.answered: Any = None
        self._prompt: list[str] = []
        self._parse: Callable[[list[str]], Any] | None = None

    def tick(self, ms: int) -> None:
        self.ms = ms

    def lines(self) -> "list[str]":
        return self.notes + self._prompt

    def note(self, text: str) -> None:
        self.notes.append("note " + text)

    def tell(self, text: str) -> None:
        """Say what is going on, and ask nothing."""
        self._prompt, self._parse, self.answered = ["wait " + text], None, None

    def withdraw(self, text: str) -> None:
        """Close an open question, if there is one."""
        if self._parse or self.answered:
            self.tell(text)

    def pose(self, topic: str, text: str, form: str, parse: "Callable[[list[str]], Any]") -> None:
        """Open a question. `answered` is None until `parse` has accepted some words."""
        self._prompt = ["ask %s: %s" % (topic, text), ("answer " + form).strip()]
        self._parse, self.answered = parse, None

    def answer(self, words: "list[str]") -> None:
        """Raises ValueError, and leaves the question open, for words that do not answer it."""
        if not self._parse:
            raise ValueError("nothing is being asked just now; type calibrate status")
        try:
            self.answered = self._parse([word.lower() for word in words])
        except (ValueError, IndexError):
            raise ValueError("that does not answer the question; type " + self._prompt[-1])
        self.notes, self._prompt, self._parse = [], ["wait Working."], None

    def ask(
        self, topic: str, text: str, form: str, parse: "Callable[[list[str]], Any]"
    ) -> "Work[Any]":
        self.pose(topic, text, form, parse)
        waited_ms = 0
        while self.answered is None:
            if waited_ms > _PATIENCE_MINUTES * 60000:
                raise Ended("nobody answered for %d minutes" % _PATIENCE_MINUTES)
            yield _POLL_MS
            waited_ms += self.ms
        return self.answered

    def choose(self, topic: str, text: str, options: "Sequence[str]") -> "Work[str]":
        choice: str = yield from self.ask(
            topic, text, "|".join(options), lambda words: one_of(" ".join(words), options)
        )
        return choice

    def confirm(self, topic: str, text: str) -> "Work[None]":
        yield from self.ask(topic, text, "", key_press)


def key_press(words: "list[str]") -> bool:
    if words not in ([], ["yes"], ["y"], ["ok"]):
        raise ValueError
    return True


def one_of(word: str, options: "Sequence[str]") -> str:
    """The option that a word is, or is the start of."""
    found = [option for option in options if word and option.startswith(word)]
    if len(found) != 1:
        raise ValueError
    return found[0]


def degrees(word: str, low: float, high: float) -> float:
    value = float(word.replace(",", "."))
    if not low <= value <= high:  # also true for NaN
        raise ValueError
    return value
