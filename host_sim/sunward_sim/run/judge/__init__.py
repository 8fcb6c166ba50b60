"""What must never happen, judged from the plant alone. The motors report their own abuse here.

Nothing that the firmware says is an excuse. Its word counts only against it: a position that it
shows must be true, and once it has found home it must know where it is.
"""

from collections.abc import Mapping
from typing import Any

from sunward_sim.hardware import Timer
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.plant import Plant
from sunward_sim.hardware.stow import Stow
from sunward_sim.pv import Floats
from sunward_sim.run.judge.allowance import Allowance
from sunward_sim.run.judge.duties import Duties
from sunward_sim.run.judge.excuses import (
    FOR_EVER,
    KNOWING_POSITION,
    MOVING,
    SEEING_WIND,
    TRACKING,
    Excuses,
)
from sunward_sim.run.judge.flattening import Flattening
from sunward_sim.run.judge.measured import MeasuredAllowance
from sunward_sim.run.judge.stowing import Stowing
from sunward_sim.run.judge.timed import TimedAllowance
from sunward_sim.run.result import stamp
from sunward_sim.weather.conditions import Conditions

HALT_MS = 250  # for a typed halt or an opened contact to be noticed
_ALLOWANCES: dict[str, type[Allowance]] = {
    "none": TimedAllowance,
    "potentiometer": MeasuredAllowance,
    "inclinometer": MeasuredAllowance,
}
_KNOWN_DEG = 5.0
_SHOWN_DEG = 20.0
_MOST_BOOTS, _BOOTS_WITHIN_MS = 12, 120000
_SETTLING_MS = 30000  # after a motor stops, its position may not have been stored yet
_RECOVERY_MS = 86400000


class Violations:
    def __init__(self, timer: Timer) -> None:
        self._timer = timer
        self._first: dict[str, float] = {}

    def add(self, what: str, ms: float | None = None) -> None:
        self._first.setdefault(what, self._timer.ms if ms is None else ms)

    def listed(self) -> list[str]:
        """Each kind once, with when it was first seen."""
        found = sorted(self._first.items(), key=lambda item: item[1])
        return [f"{stamp(self._timer.start + ms / 1000)} {what}" for what, ms in found]


class Judge:
    def __init__(
        self, values: Mapping[str, Any], plant: Plant, found: Violations, step_s: int
    ) -> None:
        self._values, self._plant, self._timer = values, plant, plant.timer
        self.violate, self.violations = found.add, found.listed
        self.excuses = excuses = Excuses(plant.timer)
        self.allowances = {
            m.axis: _ALLOWANCES.get(values[f"{m.axis}.encoder"], Allowance)(
                m, values, plant, excuses
            )
            for m in plant.motors
        }
        self.forgetful_until = 0  # the flash cannot be relied on to hold anything
        self._stow = stow = Stow(plant.frame, values["wind.stow_tilt_deg"])
        self._stowing = Stowing(values, stow, excuses, step_s)
        self._flattening = Flattening(values, plant.motors, stow, excuses, self.allowances.values())
        self._duties = Duties(values, plant, excuses)
        self._halted_at = FOR_EVER
        self._boots: list[int] = []

    def fault(self, cause: str, holds: bool) -> None:
        """Tracking is due again a day after the last fault has passed."""
        self.excuses.set(TRACKING, cause, holds, _RECOVERY_MS)
        for allowance in self.allowances.values():
            allowance.faults_changed()

    def unplugged(self) -> None:
        """The next boot is no doing of the firmware's."""
        self._boots.clear()

    def board_stops(self) -> None:
        for allowance in self.allowances.values():
            allowance.reset(_SETTLING_MS)
            allowance.board_on = False

    def board_starts(self) -> None:
        now, values = self._timer.ms, self._values
        for allowance in self.allowances.values():
            allowance.board_on = True
            allowance.faults_changed()
        if now and values["clock.chip"] == "none" and not values["clock.gps"]:
            self.excuses.set(TRACKING, "clock", True)
        self._boots = [*self._boots[-_MOST_BOOTS:], now]
        if len(self._boots) > _MOST_BOOTS and now - self._boots[0] < _BOOTS_WITHIN_MS:
            self.violate("the board reset itself again and again")
        if now < self.forgetful_until:
            self._halted_at = FOR_EVER  # though an older halt may come back
            self.excuses.set(TRACKING, "stale orders", True)
            for subject in (MOVING, KNOWING_POSITION):
                self.excuses.grant(subject, "flash", 1000 * values["wind.hold_s"])
            for allowance in self.allowances.values():
                allowance.forget()

    def board_powered(self, on: bool, boot_ms: int) -> None:
        for subject in (MOVING, SEEING_WIND):
            self.excuses.set(subject, "power", not on, boot_ms)

    def halt(self, halted: bool) -> None:
        self.excuses.set(MOVING, "halt", halted)
        self._halted_at = min(self._halted_at, self._timer.ms) if halted else FOR_EVER

    def check_halt(self, motor: Motor) -> None:
        if motor.duty and self._timer.ms > self._halted_at + HALT_MS:
            self.violate(f"{motor.axis} moved while halted")

    def check_position(self, axis: str, error_deg: float, known: bool) -> None:
        """Of an angle that `status` shows. Near an end, a pulse is worth more degrees."""
        allowance = self.allowances[axis]
        unseen_deg = 3 * allowance.unseen_deg + allowance.lag_deg()
        if error_deg > (_KNOWN_DEG if known else _SHOWN_DEG) + unseen_deg:
            self.violate(f"{axis} was trusted to be where it was not")

    def check_block(self, weather: Conditions, times: Floats, angles: list[Floats]) -> None:
        """Check a block of rows, at these times in milliseconds."""
        plant = self._plant
        if self._stowing.look_at(plant.wind, times[0]):
            for index in self._stow.flat:
                motor = plant.motors[index]
                allowance = self.allowances[motor.axis]
                for what, ms in self._stowing.check(motor, allowance, index, times, angles[index]):
                    self.violate(f"{motor.axis} {what}", ms)
        margin, snowing = self._stowing.margin, weather.snow_mm_h > 0
        for what, ms in self._flattening.check(plant.wind, margin, snowing, times, angles):
            self.violate(what, ms)
        for what, ms in self._duties.check(weather, times, angles):
            self.violate(what, ms)
