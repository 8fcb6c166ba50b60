"""The LED, as an eye sees it, and the push buttons, whose contacts bounce."""

from collections import deque
from collections.abc import Callable
from functools import partial

from sunward_sim.boards.roles import BUTTONS
from sunward_sim.hardware import Timer

_BOUNCE_MS = 15  # for this long after a change, a contact flips every few milliseconds
_FLIP_MS = 3
_REMEMBERED_EDGES = 100


class Faceplate:
    def __init__(self, timer: Timer) -> None:
        self.levels: dict[str, Callable[[], int]] = {
            f"button_{name}": partial(self._level, name) for name in BUTTONS
        }
        self._timer = timer
        self._held = dict.fromkeys(BUTTONS, (-_BOUNCE_MS, -_BOUNCE_MS))  # from, and until, in ms
        self._edges = deque([(0, False)], _REMEMBERED_EDGES)

    def press(self, name: str, ms: int, after_ms: int = 0) -> None:
        start_ms = self._timer.ms + after_ms
        self._held[name] = start_ms, start_ms + ms

    def light(self, level: float) -> None:
        if bool(level) != self._edges[-1][1]:
            self._edges.append((self._timer.ms, bool(level)))

    def lit_at(self, ms: int) -> bool:
        """For a moment of the last few seconds."""
        return next((lit for since_ms, lit in reversed(self._edges) if since_ms <= ms), False)

    def film(self, frames: int, frame_ms: int) -> str:
        """The LED until now, a character to a frame: "#" is lit and "." is dark."""
        moments = (self._timer.ms - frame_ms * back for back in reversed(range(frames)))
        return "".join("#" if self.lit_at(ms) else "." for ms in moments)

    def _level(self, name: str) -> int:
        now_ms, (first_ms, last_ms) = self._timer.ms, self._held[name]
        if 0 <= now_ms - first_ms < _BOUNCE_MS or 0 <= now_ms - last_ms < _BOUNCE_MS:
            return now_ms // _FLIP_MS % 2
        return int(not first_ms <= now_ms < last_ms)
