"""What the sensors that measure a position have in common: noise, and spells with no reading.

The last few readings are kept, each moved on by the travel that timing says has happened since.
While most of them agree, their middle is the position. Otherwise timing alone carries it on.
"""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.position import Position
    from sunward.values import Values

_FEWEST_READINGS = const(5)
_MISSES_TO_FORGET = const(6)  # looks in a row; a sensor on a bus has no news at some of them
_ERROR_PER_SPREAD = 0.9  # the middle's standard error, times the root of the number of readings


class Absolute:
    """A kind gives `raw` and `locate`."""

    def __init__(self, window: int, widest_spread_deg: float) -> None:
        self.tells_direction = True
        self.window = window
        self.believed = False
        self.silent = True  # no readings come at all
        self.error = 0.0  # of the position, in pulses, while it is believed
        self.timed_pulses = 0  # outward, since it was last believed
        self._widest_spread_deg = widest_spread_deg
        self._offsets: list[float] = []  # of each reading from the count
        self._travels: list[float] = []  # by timing, before each
        self._misses = 0

    def configure(self, values: "Values") -> None:
        raise NotImplementedError

    def locate(self, position: "Position", running: bool) -> "float | None":
        """One reading, in pulses from home. None if there is no new, plausible one."""
        raise NotImplementedError

    def follow(self, position: "Position", direction: int, expected: float) -> int:
        before, pulses = position.count, round(expected * direction)
        position.shift(pulses)
        self.timed_pulses += pulses
        self._take(position, self.locate(position, True), expected)
        return (position.count - before) * direction

    def watch(self, position: "Position", ms: int, windy: bool) -> bool:
        self._take(position, self.locate(position, False), 0.0)
        return False

    def settled(self) -> bool:
        """Whether the newest reading bears the position out."""
        return self.believed and abs(self._offsets[-1]) <= self.error * self.window

    def take_timed_pulses(self) -> int:
        pulses, self.timed_pulses = self.timed_pulses, 0
        return pulses

    def _take(self, position: "Position", reading: "float | None", travel: float) -> None:
        if reading is None:
            self._misses += 1
            if self._misses >= _MISSES_TO_FORGET:
                self._offsets, self._travels = [], []
                self.believed, self.silent = False, True
                position.shake()
            return
        self._misses, self.silent = 0, False
        self._offsets = offsets = self._offsets[1 - self.window :] + [reading - position.count]
        self._travels = self._travels[1 - self.window :] + [travel]
        count = len(offsets)
        middle = sorted(offsets)[count // 4 : count - count // 4]
        spread = middle[-1] - middle[0]
        # A motor that is jammed, or runs the wrong way, spreads them by its timed travel.
        widest = self._widest_spread_deg * position.linkage.pulses_per_deg + sum(self._travels)
        self.believed = count >= _FEWEST_READINGS and spread <= widest
        if not self.believed:
            position.shake()
            return
        shift = round(sum(middle) / len(middle))
        self._offsets = [offset - shift for offset in offsets]
        self.error, self.timed_pulses = _ERROR_PER_SPREAD * spread / count**0.5, 0
        position.place(position.count + shift, 0)
