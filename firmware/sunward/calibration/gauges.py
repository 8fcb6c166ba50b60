"""What an axis's feedback shows while its scale is unknown: whether it moves, and a raw place.

A gauge notches each time that the axis has surely moved on. From how often that has happened
it knows how long a silence must last to mean that the axis stands.
"""

from math import sqrt

from sunward.axes.feedback.stray_pulses import StrayPulses
from sunward.axes.stall import SLOW_PULSES_PER_S
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_SILENT_NOTCHES = const(3)
_POLL_MS = const(100)
_COUNT_POLL_MS = const(50)
_LOOKS_PER_PULSE = const(6)
_RECENT_READINGS = const(5)
_TRAIL_STEPS = const(4)
_WILD_NOTCHES = const(4)
_SMOOTHING_MS = const(200)
_LONGEST_GAP_MS = const(500)  # between readings; after this the sensor shows nothing
# For each kind: a notch in its raw unit, and the patience in ms before the first notch and at
# least. Pulses are cut within half a second, as in every other move.
_KINDS = {
    "quadrature": (2, 400, 350),  # with one channel dead, the count still rocks by one
    "hall": (1, 400, 350),
    "reed": (1, 400, 350),
    "potentiometer": (0.02, 8000, 1500),
    "inclinometer": (0.02, 15000, 2000),
}


class Gauge:
    """Of an axis with no feedback, which shows nothing."""

    def __init__(self, kind: str, raw: "Callable[[], Any]") -> None:
        self.place: list[float] = []  # in the raw unit: pulses, volts, or the parts of gravity
        self.notches = 0
        self.still_ms = 0  # of running since the last notch
        self.blind_ms = 0  # since the sensor last gave a reading
        self.raw = raw
        self.notch, self._first_ms, self._least_ms = _KINDS.get(kind, (0, 0, 0))
        self._notched_at: list[float] = []
        self._notched_ms = 0  # of running that ended in a notch

    def read(self, direction: int, ms: int, powered: bool) -> None:
        pass

    def follow(self, direction: int, ms: int, powered: bool) -> None:
        """`direction` is that of a motor that runs or coasts, and otherwise 0."""
        self.read(direction, ms, powered)
        if powered and self.blind_ms < _LONGEST_GAP_MS:
            self.still_ms += ms
        self._notched_at = self._notched_at or self.place
        if self.place and distance(self.place, self._notched_at) >= self.notch:
            self._notched_at = self.place
            self.notches += 1
            self._notched_ms += self.still_ms
            self.still_ms = 0

    def poll_ms(self) -> int:
        return _POLL_MS

    def restart(self) -> None:
        self.still_ms, self._notched_at = 0, self.place

    def notch_ms(self) -> int:
        return self._notched_ms // self.notches if self.notches else 0

    def patience_ms(self) -> int:
        if not self._notched_ms:
            return self._first_ms
        return max(self._least_ms, _SILENT_NOTCHES * self.notch_ms())

    def stands(self) -> bool:
        return 0 < self.patience_ms() <= self.still_ms


class Count(Gauge):
    def __init__(self, kind: str, raw: "Callable[[], Any]") -> None:
        super().__init__(kind, raw)
        self.place = self._notched_at = [0]
        self._signed = kind == "quadrature"
        self._strays = StrayPulses()

    def times_each_pulse(self) -> bool:
        return not self._signed and self.notch_ms() * SLOW_PULSES_PER_S > 1000

    def poll_ms(self) -> int:
        if self.times_each_pulse():
            return min(self.notch_ms() // _LOOKS_PER_PULSE, _COUNT_POLL_MS)
        return _COUNT_POLL_MS

    def read(self, direction: int, ms: int, powered: bool) -> None:
        pulses = self.raw()
        if not self._signed:
            # False pulses are left out as they will be in use, or the scale would differ.
            if self.times_each_pulse():
                pulses = self._strays.sift(pulses, direction, ms * powered)
            pulses *= direction
        self.place = [self.place[0] + pulses]


class Signal(Gauge):
    """A potentiometer or an accelerometer. Both are noisy."""

    def __init__(self, kind: str, raw: "Callable[[], Any]") -> None:
        super().__init__(kind, raw)
        self.latest: list[float] = []  # as it was read
        self._recent: list[list[float]] = []
        self._trail: list[list[float]] = []  # of this run, over the time of its patience
        self._since_trail_ms = 0

    def restart(self) -> None:
        super().restart()
        self._trail = []

    def stands(self) -> bool:
        """By the trail, since noise can add a notch after the axis has stopped."""
        trail = self._trail
        return len(trail) > _TRAIL_STEPS and distance(trail[0], trail[-1]) < self.notch

    def read(self, direction: int, ms: int, powered: bool) -> None:
        raw = self.raw()
        self.blind_ms += ms
        self._since_trail_ms += ms * powered
        if raw is not None:
            self.latest = [raw] if isinstance(raw, float) else list(raw)
            self._recent = self._recent[1 - _RECENT_READINGS :] + [self.latest]
            middle = [sorted(parts)[len(parts) // 2] for parts in zip(*self._recent)]
            if max([distance(each, middle) for each in self._recent]) > _WILD_NOTCHES * self.notch:
                return  # a worn spot, or a bad cable
            weight, self.blind_ms = self.blind_ms / (self.blind_ms + _SMOOTHING_MS), 0
            pairs = zip(self.place or middle, middle)
            self.place = [old + weight * (new - old) for old, new in pairs]
            if powered and self._since_trail_ms * _TRAIL_STEPS >= self.patience_ms():
                self._trail, self._since_trail_ms = self._trail[-_TRAIL_STEPS:] + [self.place], 0


def distance(one: "list[float]", other: "list[float]") -> float:
    return sqrt(sum([(a - b) ** 2 for a, b in zip(one, other)]))


def make_gauge(kind: str, raw: "Callable[[], Any]") -> Gauge:
    if kind in ("potentiometer", "inclinometer"):
        return Signal(kind, raw)
    return (Gauge if kind == "none" else Count)(kind, raw)
