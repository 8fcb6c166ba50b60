"""Rare chores: daily totals in the log, the time on flash, and a re-homing when one is due."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.controller import Controller

_ROUND_S = const(600)
_DAY_S = const(86400)
_SMALL_HOURS_S = const(10800)  # after solar midnight, which a polar summer has too
_IDLE_STATES = ("night", "rain", "low_radiation", "tracking")


class Upkeep:
    def __init__(self, controller: "Controller") -> None:
        self.due = 0
        self._controller = controller
        self._day: int | None = None

    def run(self) -> None:
        """Call once the clock's `now` reaches `due`."""
        controller = self._controller
        self.due = controller.clock.now + _ROUND_S
        if "storage-failed" in controller.faults.active:  # try again
            controller.state.dirty = controller.motion.busy = True
        utc, longitude = controller.clock.utc(), controller.values["site.longitude"]
        if utc is None or longitude is None:
            return
        day, second = divmod(utc + int(longitude * 240), _DAY_S)
        if day != self._day:
            if self._day is not None:
                self._log_totals()
            self._day = day
            controller.state.put("time", utc)
        homed = controller.state.values["homed"]
        if not 0 < homed <= utc:
            controller.state.put("homed", utc)
            return
        every_s = controller.values["homing.every_days"] * _DAY_S
        due = every_s and utc - homed > every_s - _DAY_S // 2 and second < _SMALL_HOURS_S
        if due and controller.supervisor.state in _IDLE_STATES and controller.wind.calm():
            controller.state.put("homed", utc)
            for axis in controller.axes:
                axis.homing = True
            controller.supervisor.look_again()

    def _log_totals(self) -> None:
        controller = self._controller
        motion, wind = controller.motion, controller.wind
        run_s = sum([axis.run_ms for axis in motion.axes]) // 1000
        totals = "starts %d motor_s %d gust_m_s %.1f" % (motion.starts, run_s, wind.peak)
        controller.log.add("day", totals)
        motion.starts, wind.peak = 0, 0.0
        for axis in motion.axes:
            axis.run_ms = 0
