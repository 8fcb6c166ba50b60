"""What no firmware could have known about a drive with a potentiometer or an inclinometer.

While the sensor works, nothing is excused but a drive that is held back.
"""

from typing import TYPE_CHECKING, Any

from sunward_sim.hardware import load
from sunward_sim.hardware.inclinometer import shake_deg
from sunward_sim.hardware.motor import Motor
from sunward_sim.run.judge.allowance import ESTIMATED_DEG, LOST_DEG, Allowance
from sunward_sim.run.judge.excuses import TRACKING, Excuses

if TYPE_CHECKING:
    from collections.abc import Mapping

    from sunward_sim.hardware.plant import Plant

_SEEN_DEG = {"potentiometer": 3.0, "inclinometer": 4.0}  # from flat, with its noise and errors
_CRAWL_SHARE = 0.35  # of the speed that it is told: any slower is lost in the noise
_TIMING_DOUBT = 0.3  # at least, of a run with no readings
_LINKAGE_DOUBT = 0.6  # more, where the firmware knows no linkage
_FIRST_READINGS_MS = 10000
_CREEP_NOTICE_S, _CREEP_SETTLES_MS = 15, 30000
# A stall takes this long to see: a fixed time, and the time to run through the noise.
_NOTICE_MS = {"potentiometer": 2000, "inclinometer": 4000}
_NOISE_DEG = 2.5  # at least
_POT_NOISES = 15.0  # which is more where a track covers a long travel
_SHAKES = 16.0
_BLIND_DEG = 20.0
_WRONG_WAY_DEG = 15.0  # beside the noise, before swapped wires must have been noticed
_SAME_TRY_MS = 20000


class MeasuredAllowance(Allowance):
    def __init__(
        self, motor: Motor, values: "Mapping[str, Any]", plant: "Plant", excuses: Excuses
    ) -> None:
        super().__init__(motor, values, plant, excuses)
        self._plant, self._kind = plant, values[f"{motor.axis}.encoder"]
        self._on_i2c = self._kind == "potentiometer" or values["inclinometer.sensor"] == "mpu6050"
        self._stowed_deg, self._guessed_deg = _SEEN_DEG[self._kind], 0.0
        self._wrong_way_deg, self._wrong_way_ms = 0.0, 0
        self._blind_until_ms = self._crept_ms = 0
        self._creep_deg_s = 0.0
        self._unread_deg = 0.0  # how wrong it may be until its first readings are in
        self._most_shake_deg = 0.0  # during this run
        self._was_blind = False
        self._speed_doubt += _TIMING_DOUBT + _LINKAGE_DOUBT * (self._kind == "inclinometer")
        motor.watched = True
        self._record()

    def homed(self) -> None:
        """Its sensor, and not its word, says what it knows."""

    def reset(self, recently_ms: int) -> None:
        if self._moved_within(recently_ms) and self._blind():
            self._guess(_BLIND_DEG / 2)
            self._record()

    def forget(self) -> None:
        super().forget()
        self.faults_changed()

    def faults_changed(self) -> None:
        blind = self._blind()
        if blind and self._timer.ms < self._crept_ms + _CREEP_SETTLES_MS and self._creep_deg_s:
            self._guess(0.0)  # its readings had yet to catch up with the creep
        sees = self.board_on and not (blind or self._on_worn_spot())
        if blind and self._timer.ms < max(self._blind_until_ms, _FIRST_READINGS_MS):
            self._guessed_deg = LOST_DEG  # it has had no time to see where it is
        elif sees and (self._guessed_deg or self.unseen_deg):
            self._unread_deg = self._guessed_deg + self.unseen_deg
            self._blind_until_ms = self._timer.ms + _FIRST_READINGS_MS
            self._stowed_deg, self._by_timing = _SEEN_DEG[self._kind], False
            self._guessed_deg = self.unseen_deg = 0.0
            self._excuses.set(TRACKING, self._motor.axis, False)
            self.held()  # it may be waiting for its next try
        self._record()

    def lag_deg(self) -> float:
        """It takes several readings to be sure of a creep, and at rest one comes each second."""
        lately = self._timer.ms < self._crept_ms + _CREEP_SETTLES_MS
        unread_deg = self._unread_deg if self._timer.ms < self._blind_until_ms else 0.0
        return unread_deg + self._creep_deg_s * _CREEP_NOTICE_S * lately

    def stall_limit_ms(self, at_own_stop: bool) -> float:
        motor = self._motor
        pot = self._plant.pots.get(motor.axis)
        noise_deg = _POT_NOISES * pot.noise_pulses() * self._deg_per_pulse if pot else 0.0
        degrees = (
            max(noise_deg, _NOISE_DEG)
            + _SHAKES * self._most_shake_deg
            + _BLIND_DEG * (self._was_blind or self._blind())
        )
        slowest = min(motor.rate, motor.gearing.rate)
        return float(_NOTICE_MS[self._kind] + degrees / self._deg_per_pulse / slowest)

    def _blind(self) -> bool:
        plant, motor = self._plant, self._motor
        if self._on_i2c and plant.bus.broken:
            return True
        if self._kind == "potentiometer":
            return not motor.gain or bool(motor.noise) or plant.pots[motor.axis].ground_cut
        assert plant.inclinometer
        return not plant.inclinometer.connected() or bool(plant.inclinometer.noise())

    def _on_worn_spot(self) -> bool:
        pot = self._plant.pots.get(self._motor.axis)
        return bool(pot and pot.on_worn_spot())

    def _travelled(self, pulses: float, ms: float) -> None:
        motor, degrees = self._motor, abs(pulses) * self._deg_per_pulse
        blind = self._blind()
        if motor.creep:
            self._crept_ms = self._timer.ms
            self._creep_deg_s = 1000 * motor.creep * motor.rate * self._deg_per_pulse
        if motor.duty:
            self._run(degrees, ms, blind)
        elif motor.creep and (blind or not self.board_on):
            self._mislead(degrees)
        else:
            self._most_shake_deg, self._was_blind = 0.0, False
        self._record()

    def _run(self, degrees: float, ms: float, blind: bool) -> None:
        motor = self._motor
        told_deg = motor.gearing.rate * ms * self._deg_per_pulse
        share = load.speed_share(motor.supply.level(), motor.drag)
        over_limit = self._limit_a is not None and motor.amps() > 0.95 * self._limit_a
        crawls = share * motor.rate < _CRAWL_SHARE * motor.gearing.rate
        if motor.jammed or crawls or (over_limit and motor.drag > 0.25):
            self.held()
        else:
            self._slowest = min(self._slowest, share)
        worn = self._on_worn_spot()
        self._was_blind = self._was_blind or blind or worn
        if self._kind == "inclinometer":
            self._most_shake_deg = max(self._most_shake_deg, shake_deg(motor.weather()[0]))
        if motor.polarity < 0:
            self._run_the_wrong_way(degrees, blind)
        if blind or (worn and (motor.jammed or share < 2 * _CRAWL_SHARE)):
            self._guess(max(degrees, told_deg) * self._speed_doubt + abs(degrees - told_deg))
        elif motor.watched and self._guessed_deg and not worn:
            self.faults_changed()

    def _run_the_wrong_way(self, degrees: float, blind: bool) -> None:
        axis, now = self._motor.axis, self._timer.ms
        self._excuses.set(axis, "miswired", True)
        self._excuses.set(TRACKING, "miswired", True)
        before_deg = self._wrong_way_deg if now < self._wrong_way_ms + _SAME_TRY_MS else 0.0
        self._wrong_way_deg, self._wrong_way_ms = before_deg + degrees, now
        if blind:
            self._mislead(LOST_DEG)
        elif self._wrong_way_deg < _WRONG_WAY_DEG + _SHAKES * self._most_shake_deg:
            self._excuses.grant("creep of " + axis, "miswired", _SAME_TRY_MS, _SAME_TRY_MS)
        elif self._wrong_way_deg > 2 * (_WRONG_WAY_DEG + _SHAKES * self._most_shake_deg):
            self._motor.violate(f"{axis} ran on the wrong way")

    def _guess(self, degrees: float) -> None:
        self._stowed_deg, self._by_timing = ESTIMATED_DEG, True
        self._guessed_deg += degrees
        self.unseen_deg += degrees / 3
