"""One quantity of the weather, as a sensor meets it in time."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from sunward_sim.hardware import Timer

T = TypeVar("T")


class Column(Generic[T]):
    def __init__(self, timer: Timer, before: T) -> None:
        self._timer, self.values = timer, [before]

    def load(self, start_ms: int, row_ms: int, rows: Sequence[T]) -> None:
        # The first row is doubled, to serve the very moment at which it starts.
        self.values = [rows[0], *rows]
        self._origin_ms, self._row_ms = start_ms + 1 - row_ms, row_ms

    def now(self) -> T:
        """The row that ends at or after now, so that a step at its end sees no further."""
        return self.values[(self._timer.ms - self._origin_ms) // self._row_ms]
