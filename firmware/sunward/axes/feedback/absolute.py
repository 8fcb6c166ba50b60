"""What the sensors that measure a position have in common: noise, and spells with no reading.

The last few readings are kept, each moved on by the travel that timing says has happened since.
While two thirds of them agree, their mean is the position. Otherwise timing alone carries it on.
"""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.position import Position
    from sunward.values import Values

_FEWEST_READINGS = const(5)
_MISSES_TO_FORGET = const(6)  # looks in a row; a sensor on a bus has no news at some of them
_NOISE_PER_STEP_SPREAD = 0.6  # a standard deviation, from the middle half of the differences
_NOISE_KEPT = 0.97  # at each reading, so that a few quiet ones do not pass for calm
_TRAVELS = 1.5
_AGREES_DEG = 0.5  # beside the noise
_AGREES_NOISES = const(4)


class Absolute:
    """A kind gives `raw` and `locate`."""

    def __init__(self, window: int, widest_spread_deg: float, timing_error: float) -> None:
        self.tells_direction, self.erratic = True, False
        self.window = window
        self.timing_error = timing_error  # the share by which a run with no readings may be out
        self.believed = False
        self.silent = True  # no readings come at all
        self.error = 0.0  # of the position, in pulses, while it is believed
        self.timed_pulses = 0  # outward, since it was last believed
        self._widest_spread_deg = widest_spread_deg
        self._offsets: list[float] = []  # of each reading from the count
        self._travels: list[float] = []  # by timing, before each
        self._travel = self._noise = 0.0
        self._misses = 0

    def configure(self, values: "Values") -> None:
        raise NotImplementedError

    def locate(self, position: "Position", running: bool) -> "float | None":
        """One reading, in pulses from home. None if there is no new, plausible one."""
        raise NotImplementedError

    def follow(self, position: "Position", direction: int, expected: float) -> int:
        """By timing only. The drive calls `look` at its own steady pace."""
        pulses = round(expected)
        position.shift(pulses * direction)
        self.timed_pulses += pulses * direction
        self._travel += expected
        return pulses

    def watch(self, position: "Position", ms: int, windy: bool) -> bool:
        self.look(position, False)
        return False

    def settled(self, position: "Position") -> bool:
        """Whether the newest reading bears the position out."""
        most = _AGREES_DEG * position.linkage.pulses_per_deg + _AGREES_NOISES * self._noise
        return self.believed and abs(self._offsets[-1]) <= most

    def take_timed_pulses(self) -> int:
        pulses, self.timed_pulses = self.timed_pulses, 0
        return pulses

    def look(self, position: "Position", running: bool) -> None:
        """Take one reading."""
        reading = self.locate(position, running)
        if reading is None:
            self._misses += 1
            if self._misses >= _MISSES_TO_FORGET:
                self._offsets, self._travels, self._travel = [], [], 0.0
                self.believed, self.silent = False, True
                position.shake()
            return
        self._misses, self.silent = 0, False
        self._offsets = offsets = self._offsets[1 - self.window :] + [reading - position.count]
        self._travels = self._travels[1 - self.window :] + [self._travel]
        self._travel = 0.0
        centre = self._centre(position.linkage.pulses_per_deg)
        self.believed = centre is not None
        if centre is None:
            position.shake()
            return
        shift = round(centre)
        self._offsets = [offset - shift for offset in offsets]
        self.timed_pulses = 0
        position.place(position.count + shift, 0)
        if len(offsets) < self.window or not self.settled(position):  # a few may all be out
            position.shake()

    def _centre(self, pulses_per_deg: float) -> "float | None":
        """The offset that the readings agree on, if they do. Measures their noise as well."""
        offsets = self._offsets
        if len(offsets) < _FEWEST_READINGS:
            return None
        # A motor that is jammed, or runs the wrong way, spreads them by its timed travel.
        widest = self._widest_spread_deg * pulses_per_deg
        near = _agreeing(offsets, widest + _TRAVELS * sum(self._travels))
        if not near and len(offsets) == self.window:  # a creeping one sets them all on a slope
            levelled = _without_slope(offsets)
            near = levelled if max(levelled) - min(levelled) <= widest else []
        if not near:
            return None
        self._measure_noise(_sorted_steps(near))
        return sum(near) / len(near)

    def _measure_noise(self, steps: "list[float]") -> None:
        """From one reading to the next, steady motion adds little to the noise."""
        quarter = len(steps) // 4
        noise = _NOISE_PER_STEP_SPREAD * (steps[-1 - quarter] - steps[quarter])
        self._noise = max(noise, _NOISE_KEPT * self._noise)
        self.error = self._noise / (len(steps) + 1) ** 0.5


def _agreeing(readings: "list[float]", widest: float) -> "list[float]":
    """All but the wild ones, or none unless two thirds of them lie within this width."""
    ranked, most = sorted(readings), (2 * len(readings) + 2) // 3
    spread, lowest = min(
        [(ranked[i + most - 1] - ranked[i], ranked[i]) for i in range(len(ranked) - most + 1)]
    )
    if spread > widest:
        return []
    return [each for each in readings if -spread <= each - lowest <= 2 * spread]


def _without_slope(readings: "list[float]") -> "list[float]":
    """Each moved on to the time of the last, at the median rate of change."""
    last, half = len(readings) - 1, len(readings) // 2
    rises = sorted([readings[i] - readings[i - half] for i in range(half, last + 1)])
    slope = rises[len(rises) // 2] / half
    return [reading + slope * (last - i) for i, reading in enumerate(readings)]


def _sorted_steps(readings: "list[float]") -> "list[float]":
    return sorted([readings[i] - readings[i - 1] for i in range(1, len(readings))])
