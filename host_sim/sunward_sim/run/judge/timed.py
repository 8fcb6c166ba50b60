"""What no firmware could have known about a drive with no feedback.

The measure is a plain timer that is told the same speeds. The firmware may be as far out as that,
and by as much again as it may have allowed for the wind and the supply.
"""

from typing import TYPE_CHECKING, Any

from sunward_sim.hardware import load
from sunward_sim.hardware.motor import STALL_LIMIT_MS, Motor
from sunward_sim.run.judge.allowance import CRAWL_SHARE, ESTIMATED_DEG, LOST_DEG, Allowance
from sunward_sim.run.judge.excuses import TRACKING, Excuses

if TYPE_CHECKING:
    from collections.abc import Mapping

    from sunward_sim.hardware.plant import Plant

_LONGEST_RUN_STROKES = 1.6  # at the slowest speed that it may assume
_SLOWEST_ASSUMED = 0.4
_WIND_ALLOWED_M_S = (
    60.0  # firmware may take the speed to fall with the square of the wind over this
)
_LEAST_STORM_M_S = 12.0
_CUT_DEG = 3.0  # lost with the power in mid-move
_ASTRAY_DEG = 8.0  # with more error than this, it cannot be held to face the sun


class TimedAllowance(Allowance):
    def __init__(
        self, motor: Motor, values: "Mapping[str, Any]", plant: "Plant", excuses: Excuses
    ) -> None:
        super().__init__(motor, values, plant, excuses)
        self._plant, self._sees_supply = plant, values["supply.sensor"] != "none"
        self._told = {True: motor.gearing.rate, False: -motor.gearing.rate}  # outward, homeward
        self.tell(values)
        self._timed = motor.shaft  # where the plain timer has it
        self._margin = 0.0  # in pulses
        self._stowed_deg = ESTIMATED_DEG
        self._blind_push = False  # its current sensor has been out of reach during this run
        motor.watched = True

    def tell(self, values: "Mapping[str, Any]") -> None:
        """Take the settings that the board has, with any calibration."""
        axis = self._motor.axis
        if return_s := values.get(f"{axis}.return_s"):
            stroke = self._motor.gearing.stroke
            self._told = {True: stroke / values[f"{axis}.stroke_s"], False: -stroke / return_s}
            self._told = {way: speed / 1000 for way, speed in self._told.items()}

    def homed(self) -> None:
        motor = self._motor
        self._excuses.grant(motor.axis, "at home", 0)
        self._timed, self._margin, self._guessed_deg = 0.0, 0.0, 0.0
        self._measure()

    def reset(self, recently_ms: int) -> None:
        if self._moved_within(recently_ms):
            self._margin += _CUT_DEG / self._deg_per_pulse
            self._measure()

    def stall_limit_ms(self, at_own_stop: bool) -> float:
        self._blind_push = self._blind_push or self._plant.bus.broken
        if self._limit_a is not None and not (at_own_stop or self._blind_push):
            return STALL_LIMIT_MS
        return _LONGEST_RUN_STROKES * self._travel / self._told[True] / _SLOWEST_ASSUMED

    def _travelled(self, pulses: float, ms: float) -> None:
        motor = self._motor
        if motor.duty:
            self._run(ms)
        self._measure()

    def _run(self, ms: float) -> None:
        motor, gearing = self._motor, self._motor.gearing
        outward = motor.duty * motor.polarity > 0
        told = self._told[outward] * ms
        share = load.speed_share(motor.supply.level(), motor.drag)
        over_limit = self._limit_a is not None and motor.amps() > 0.95 * self._limit_a
        if motor.jammed or share < CRAWL_SHARE or (over_limit and motor.drag > 0.25):
            self.held()
        else:
            self._slowest = min(self._slowest, share)
        if motor.polarity < 0 or motor.switch_stuck is not None or motor.far_stuck is not None:
            self._guessed_deg = LOST_DEG  # it may take anywhere for an end
        allowed = (max(motor.weather()[0], _LEAST_STORM_M_S) / _WIND_ALLOWED_M_S) ** 2
        if self._sees_supply:
            allowed += 1.2 * abs(motor.supply.level() - 1)
        if self._timed <= 0 and told < 0 and motor.shaft <= 0:
            self._margin = max(self._margin + _SLOWEST_ASSUMED * told, 0.0)
        else:
            self._margin += allowed * abs(told)
        self._timed = min(max(self._timed + told, 0.0), gearing.high)

    def _measure(self) -> None:
        motor = self._motor
        angle = motor.gearing.angle
        self.unseen_deg = abs(angle(self._timed) - angle(motor.shaft))
        self.unseen_deg += self._margin * self._deg_per_pulse + self._guessed_deg
        astray = self.unseen_deg > _ASTRAY_DEG
        self._excuses.set(TRACKING, motor.axis, astray)
        self._record()
