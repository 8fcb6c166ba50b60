"""Spans of time in which something could not be expected of any firmware."""

from dataclasses import dataclass

import numpy as np

from sunward_sim.hardware import Timer
from sunward_sim.pv import Floats
from sunward_sim.weather.conditions import Mask

FOR_EVER = 2**62

# What is excused. An axis's name excuses that axis from moving.
SEEING_WIND = "seeing the wind"
MOVING = "moving"
KNOWING_POSITION = "knowing the position"
TRACKING = "tracking"
STOWING_FOR_WIND = "stowing for wind"


@dataclass
class _Span:
    subject: str
    first_ms: int
    last_ms: int


class Excuses:
    def __init__(self, timer: Timer) -> None:
        self._timer = timer
        self._spans: list[_Span] = []
        self._latest: dict[tuple[str, str], _Span] = {}

    def set(self, subject: str, cause: str, holds: bool, linger_ms: int = 0) -> None:
        """Open or close the span that has this cause."""
        span = self._latest.get((subject, cause))
        is_open = span is not None and span.last_ms == FOR_EVER
        if holds and not is_open:
            self._open(subject, cause, FOR_EVER)
        elif span and is_open and not holds:
            span.last_ms = self._timer.ms + linger_ms

    def grant(self, subject: str, cause: str, ms: int, past_ms: int = 0) -> None:
        """Excuse the next `ms`, and the last `past_ms`."""
        span, now = self._latest.get((subject, cause)), self._timer.ms
        if span and span.last_ms >= now:
            span.last_ms = max(span.last_ms, now + ms)
        else:
            self._open(subject, cause, now + ms)
            self._spans[-1].first_ms -= past_ms

    def cover(self, subjects: tuple[str, ...], times: Floats, linger_ms: float | Floats) -> Mask:
        """Which of these times fall in a span of one of these subjects, or soon after it."""
        covered = np.zeros(len(times), dtype=bool)
        for span in self._spans if len(times) else ():
            if span.subject in subjects and span.first_ms <= times[-1]:
                covered |= (times >= span.first_ms) & (times <= span.last_ms + linger_ms)
        return covered

    def _open(self, subject: str, cause: str, last_ms: int) -> None:
        span = self._latest[subject, cause] = _Span(subject, self._timer.ms, last_ms)
        self._spans.append(span)
