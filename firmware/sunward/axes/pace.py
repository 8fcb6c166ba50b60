"""How fast a motor really is, learnt as it runs. A data sheet can be a third out.

A pace is a speed over the rated one. It is kept for each direction, since lifting is slower.
"""

from sunward.axes import DONE, ENCODER_NOISE, TOO_SLOW
from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry.linkage import Linkage

_SLOW_SHARE = 0.6  # of the rated pace, or of the motor's best
_NOISE_SHARE = 1.25  # of the motor's best: no supply or weather gives more
_NOISE_COASTS = const(2)  # the excess that coasting may explain,
_LATE_READ_S = 0.12  # a garbage collection between reading the time and the count,
_NOISE_PULSES = const(3)  # and rounding
_LEAST_BEST_PACE = 0.8  # the best that it has shown may have been in a frost
_UNTRIED_BEST_PACE = 1.4
_OTHER_WAY_SHARE = 1.1  # lowering may be this much faster than lifting, or than the rated pace
_SAMPLE_S = 1.5  # of running at full power
_SAMPLE_PULSES = const(30)
_SAMPLE_WEIGHT = 0.25
_LIGHT_WIND_M_S = const(12)  # in more, a run says nothing of the usual pace
# Wind load grows with the square of the speed. A drive that has been chosen to stow in a storm
# is taken to lose a quarter of its pace at 30 m/s.
_STOPPING_WIND_M_S = const(60)
_LEAST_WIND_SHARE = 0.5


class Pace:
    @seldom("setup")
    def __init__(self) -> None:
        self.slow = False  # in its last run out of the wind
        # Outward pulses by timing, less those counted, when it was last in doubt.
        self.miscounted_pulses = 0
        self.wind_m_s = 0.0
        self._usual_paces = {1: 0.0, -1: 0.0}  # by direction; 0 until it has been measured
        self._best_paces = {1: 0.0, -1: 0.0}
        self._samples = {1: (0, 0.0), -1: (0, 0.0)}  # pulses seen, and rated, at full speed
        self._excess_pulses = self._missed_pulses = 0.0  # in the present count for noise
        self._unexplained_pulses = 0  # missing from the last sample, with no load to show for it

    def memory(self) -> "list[int]":
        return [
            int(1000 * paces[way])
            for paces in (self._usual_paces, self._best_paces)
            for way in (1, -1)
        ]

    @seldom("rare")
    def restore(self, memory: "list[int]") -> None:
        self._usual_paces = {1: memory[0] / 1000, -1: memory[1] / 1000}
        self._best_paces = {1: memory[2] / 1000, -1: memory[3] / 1000}

    def note_wind(self, wind_m_s: float) -> None:
        self.wind_m_s = wind_m_s

    def note_supply(self, volts: "float | None") -> None:
        """It matters only where the pace cannot be measured."""

    def in_light_wind(self) -> bool:
        return self.wind_m_s < _LIGHT_WIND_M_S

    def expected(self, direction: int) -> float:
        """In the present wind."""
        share = 1 - (self.wind_m_s / _STOPPING_WIND_M_S) ** 2
        usual = self._usual_paces[direction] or self._usual_paces[-direction] or 1.0
        return usual * (share if share > _LEAST_WIND_SHARE else _LEAST_WIND_SHARE)

    @seldom("rare")
    def allow_rated(self) -> None:
        """What was learnt may have been under a load, so take no rated pace for noise."""
        for way in (1, -1):
            self._best_paces[way] = self._best_paces[way] and max(self._best_paces[way], 1.0)

    def count(
        self, direction: int, seen: int, rated: float, linkage: "Linkage", erratic: bool
    ) -> str:
        """ENCODER_NOISE for erratic pulses, or more of them than the power can have given."""
        self._excess_pulses += seen - self._fastest(direction) * rated
        self._missed_pulses += direction * (rated * (self._usual_paces[direction] or 1.0) - seen)
        explained = _NOISE_COASTS * linkage.coast + _LATE_READ_S * linkage.pulses_per_s
        if erratic or self._excess_pulses > explained + _NOISE_PULSES:
            self.miscounted_pulses = int(self._missed_pulses)
            self._excess_pulses = self._missed_pulses = 0.0
            self.discard()
            return ENCODER_NOISE
        if self._excess_pulses < -linkage.play:  # slight noise must add up, but slowness must not
            self._excess_pulses, self._missed_pulses = -linkage.play, 0.0
        return DONE

    def sample(self, direction: int, seen: int, rated: float, linkage: "Linkage") -> str:
        """Take a stretch at full speed. TOO_SLOW if the motor has been much faster than this."""
        all_seen, all_rated = self._samples[direction]
        all_seen, all_rated = self._samples[direction] = all_seen + seen, all_rated + rated
        # A sample ends on a pulse, since a wait for one may be the start of a stall.
        if not seen or all_rated < _SAMPLE_S * linkage.pulses_per_s or all_rated < _SAMPLE_PULSES:
            return DONE
        pace = all_seen / all_rated
        best, usual = self._best_paces[direction], self._usual_paces[direction]
        self._samples[direction] = 0, 0.0
        light_wind = self.in_light_wind()
        if light_wind:
            self.slow = pace < _SLOW_SHARE * max(best, 1.0)
        if pace < _SLOW_SHARE * best:
            self.miscounted_pulses = direction * int(all_rated * usual - all_seen)
            return TOO_SLOW
        self._unexplained_pulses = 0
        if light_wind and self._excess_pulses <= 0 and pace <= self._fastest(direction):
            usual = usual + (pace - usual) * _SAMPLE_WEIGHT if usual else pace
            self._usual_paces[direction] = usual
            if pace >= _SLOW_SHARE:
                self._best_paces[direction] = max(best, usual) if best else pace
        return DONE

    def slow_again_with_no_load(self) -> bool:
        """Call when a slow sample's load is not there. The first time, it may just have passed."""
        earlier = self._unexplained_pulses
        self._unexplained_pulses = 0 if earlier else self.miscounted_pulses
        self.miscounted_pulses += earlier
        return bool(earlier)

    def discard(self) -> None:
        """The last stretch ended in trouble, and is no sample of the pace."""
        self._samples = {1: (0, 0.0), -1: (0, 0.0)}

    def _fastest(self, direction: int) -> float:
        """Pulses that come any faster are noise."""
        best, other_way = self._best_paces[direction], self._best_paces[-direction]
        if not best:
            best = _OTHER_WAY_SHARE * max(other_way, 1.0) if other_way else _UNTRIED_BEST_PACE
        # One direction's best may have been learnt under a load, or with pulses lost.
        return _NOISE_SHARE * max(best, other_way / _OTHER_WAY_SHARE, _LEAST_BEST_PACE)
