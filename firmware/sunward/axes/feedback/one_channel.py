"""One Hall channel or a reed contact. Pulses count the way that the motor last ran.

A magnet that has stopped at the sensor's edge gives pulses whenever the wind rocks it.
"""

from sunward.axes.feedback.stray_pulses import StrayPulses
from sunward.axes.stall import SLOW_PULSES_PER_S
from sunward.compat import const
from sunward.drivers.counter import Pulses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.position import Position
    from sunward.drivers.pins import Pins
    from sunward.values import Values

_FILTERS_US = {"hall": 5, "reed": 1000}
_CHATTER_PER_S = const(100)  # the most that the wind can shake out of a magnet
_JITTER_SHARE = 0.1  # of the motor's speed: fewer pulses than this are never taken for motion
_STOWED_DEG = 1.5
_STOWED_IN_WIND_DEG = 7.5
_SUDDEN_GUST_PULSES = const(18)  # that a gust can shake out before the anemometer shows it


class Feedback:
    def __init__(self, axis: str, pins: "Pins", values: "Values") -> None:
        self.tells_direction = self.erratic = False
        filter_us = _FILTERS_US[values[axis + ".encoder"]]
        counter = pins.board.counter(pins.numbers[axis + "_hall_a"], filter_us)
        self.raw = Pulses(counter).take
        self._strays = StrayPulses()
        self._strayed_pulses = 0.0  # at rest, beyond what shaking explains
        self._maybe_held = False  # it is windy, and no pulse has come under power since the rest
        self._coasted_pulses = 0

    def follow(self, position: "Position", direction: int, expected: float) -> int:
        pulses, self._strayed_pulses = self.raw(), 0.0
        if pulses and expected:
            self._maybe_held = False
        elif pulses and self._maybe_held:  # a motor that never turned does not coast
            position.shake()
            return 0
        slow = position.linkage.pulses_per_s < SLOW_PULSES_PER_S
        self._coasted_pulses = 0 if expected else self._coasted_pulses + pulses
        if slow and self._coasted_pulses > position.linkage.play:  # in a wind that nothing showed
            position.shake()
            return pulses
        true = self._strays.sift(pulses, direction, expected) if slow else pulses
        position.shift(true * direction)
        if pulses and self._strays.suspect():
            position.shake()
        self.erratic = self._strays.overwhelmed()
        return pulses

    def watch(self, position: "Position", ms: int, windy: bool) -> bool:
        pulses, linkage = self.raw(), position.linkage
        self._maybe_held = windy
        if not pulses:
            self._strayed_pulses = 0.0
            return False
        shaking = _JITTER_SHARE * linkage.pulses_per_s * min(ms, 1000) / 1000
        if windy:
            shaking = max(shaking, _CHATTER_PER_S * ms / 1000)
            position.shake()
        before, self._strayed_pulses = (
            self._strayed_pulses,
            max(self._strayed_pulses + pulses - shaking, 0.0),
        )
        if self._strayed_pulses <= linkage.play:
            return False
        # Nobody knows which way it went.
        moved = pulses if before > linkage.play else pulses + int(before)
        position.widen(moved, moved)
        allowed_deg = _STOWED_IN_WIND_DEG if windy else _STOWED_DEG
        if self._strayed_pulses > max(allowed_deg * linkage.pulses_per_deg, _SUDDEN_GUST_PULSES):
            position.forget()
        return True
