"""Rare chores: daily totals in the log, the time on flash, and a re-homing when one is due.

A board loads this for each round of them.
"""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.motion import Motion
    from sunward.faults import Faults
    from sunward.planner import Planner
    from sunward.storage.state import State
    from sunward.timekeeping import Clock
    from sunward.values import Values
    from sunward.wind_watch import WindWatch

_DAY_S = const(86400)
_S_PER_DEG = const(240)  # of longitude
_SMALL_HOURS_S = const(10800)  # after solar midnight, which a polar summer has too
_IDLE_STATES = ("night", "rain", "low_radiation", "tracking")


class Upkeep:
    def __init__(
        self,
        clock: "Clock",
        motion: "Motion",
        wind: "WindWatch",
        state: "State",
        faults: "Faults",
        solar_day: "int | None",
    ) -> None:
        self._clock = clock
        self._motion = motion
        self._wind = wind
        self._state = state
        self._faults = faults
        self.solar_day = solar_day  # at the last round

    def run(self, values: "Values", tracker_state: str, planner: "Planner | None") -> bool:
        """True if it is time to find home again."""
        state, motion = self._state, self._motion
        if "storage-failed" in self._faults.active:
            state.save_again()
            motion.wake()
        utc, longitude = self._clock.utc(), values["site.longitude"]
        if utc is None or longitude is None:
            return False
        day, second = divmod(utc + int(longitude * _S_PER_DEG), _DAY_S)
        if day != self.solar_day:
            if self.solar_day is not None:
                self._log_totals()
            self.solar_day = day
            state.put("time", utc)
        if not 0 < state.values["homed"] <= utc:
            state.put("homed", utc)
        shaken = [axis for axis in motion.axes if axis.position.shaken]
        every_s = _DAY_S * (1 if shaken else values["homing.every_days"])
        overdue = 0 < every_s < utc - state.values["homed"] + _DAY_S // 2
        small_hours = second < _SMALL_HOURS_S
        if not (overdue and (planner.suits_homing(utc, small_hours) if planner else small_hours)):
            return False
        if tracker_state not in _IDLE_STATES or not self._wind.still():
            return False
        state.put("homed", utc)
        return True

    def _log_totals(self) -> None:
        motion = self._motion
        run_s = sum([axis.heat.take_total() for axis in motion.axes]) // 1000
        totals = motion.take_starts(), run_s, self._wind.take_peak()
        self._faults.log.add("day", "starts %d motor_s %d gust_m_s %.1f" % totals)
