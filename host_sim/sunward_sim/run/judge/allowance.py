"""What no firmware could have known or done about one drive, from the drive's own state.

A drive that is held back is excused only for five minutes from each try that met the hindrance,
so a firmware that stops trying has no excuse.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sunward_sim.hardware import load
from sunward_sim.hardware.motor import STALL_LIMIT_MS, Motor
from sunward_sim.hardware.plant import Plant
from sunward_sim.pv import Floats
from sunward_sim.run.judge.excuses import TRACKING, Excuses

TRY_AGAIN_MS = 300000
_COUNTED_DEG = 2.0  # from flat, with sound feedback
_SLOWLY_COUNTED_DEG = 3.0  # with a slow contact, each of whose pulses is worth up to 0.7 degrees
ESTIMATED_DEG = 7.5  # after a run by timing or a reset in mid-move: still a flat array's load
LOST_DEG = 360.0
CRAWL_SHARE = 0.25  # of its speed: any slower, and a drive counts as held
_FEWEST_PULSES_PER_MS = 0.004  # any fewer, and a drive cannot be told from a jammed one in time
_QUICK_PULSES_PER_MS = 0.008  # where the settings give fewer, every wait is longer in proportion
_BURSTS_SLOWER = 6  # a motor that nothing watches may run only in short bursts
_SHOWS_A_JAM_PULSES = 3  # of backlash, through which a jammed motor can still be seen to turn
_PLAIN_NOISE = 1.33  # more pulses than this, over the motor's best, cannot be speed
_LEARNING_MS = 10000  # of counted running, to know the motor's speed each way
_MILD_DRAG = 0.25  # with more than this, a run says little of the motor's usual speed
_MILD_WIND_M_S = 10.0  # nor in more than this, since no firmware is told what the wind costs it


class Allowance:
    def __init__(
        self, motor: Motor, values: Mapping[str, Any], plant: Plant, excuses: Excuses
    ) -> None:
        self.unseen_deg = 0.0  # how wrong the count may be with nothing to give that away
        self.board_on = False
        self._motor, self._timer, self._excuses = motor, plant.timer, excuses
        gearing, axis = motor.gearing, motor.axis
        self._travel = gearing.high - gearing.low
        self._deg_per_pulse = abs(gearing.angle(gearing.high) - gearing.angle(0)) / gearing.high
        fitted = values[f"{axis}.current_sensor"] != "none"
        self._limit_a: float | None = values[f"{axis}.current_limit_a"] if fitted else None
        self._counted_deg = _SLOWLY_COUNTED_DEG if motor.slow_contact else _COUNTED_DEG
        self._stowed_deg = self._counted_deg
        self._guessed_deg = LOST_DEG  # how wrong an estimate may be; nothing is known until home
        self._slowest = 1 - load.cold_drag(0) - CRAWL_SHARE  # the weather alone does this much
        self._by_timing = self._misled_on_speed = False
        self._may_have_jammed = False  # for all that its feedback could show
        self._speed_doubt = abs(motor.rate / gearing.rate - 1) / min(motor.rate / gearing.rate, 1)
        self._counted_ms = {True: 0.0, False: 0.0}  # outward, and homeward
        self._patience = max(_QUICK_PULSES_PER_MS / gearing.rate, 1.0)
        self._history: list[tuple[float, float, float]] = []
        self._record()
        motor.on_trouble, motor.stall_limit_ms = self._travelled, self.stall_limit_ms
        motor.troubled = True  # until it has shown its speed

    def at(self, times: Floats) -> tuple[Floats, Floats]:
        """For each time: the degrees from flat that count as stowed, and the ms to get there."""
        changed_ms, degrees, travel_ms = np.array(self._history).T
        latest = np.maximum(np.searchsorted(changed_ms, times, side="right") - 1, 0)
        return degrees[latest], travel_ms[latest]

    def homed(self) -> None:
        """The firmware says that it has found home, and is held to that from now on."""
        motor = self._motor
        self._excuses.grant(motor.axis, "at home", 0)
        self._excuses.set(TRACKING, motor.axis, False)
        if motor.polarity > 0 and motor.shaft <= 3 / self._deg_per_pulse:
            self.unseen_deg = 0.0
        self._stowed_deg, self._guessed_deg, self._by_timing = self._counted_deg, 0.0, False
        self._record()

    def reset(self, recently_ms: int) -> None:
        """The board has lost its power or its place."""
        if self._moved_within(recently_ms):
            if self._stowed_deg == ESTIMATED_DEG:  # each further cut adds its own doubt
                self._guessed_deg += 1.0
            self._stowed_deg = ESTIMATED_DEG
            self._record()

    def forget(self) -> None:
        """The stored position cannot be relied on."""
        self._guessed_deg, self._misled_on_speed = LOST_DEG, True
        self._record()

    def held(self) -> None:
        self._excuses.grant(self._motor.axis, "held", TRY_AGAIN_MS)

    def tell(self, values: Mapping[str, Any]) -> None:
        """Take the settings that the board has, where a calibration has changed them."""

    def faults_changed(self) -> None:
        """A fault of the plant has begun or ended."""

    def lag_deg(self) -> float:
        """How far a sound sensor's position may trail the truth just now."""
        return 0.0

    def stall_limit_ms(self, at_own_stop: bool) -> float:
        return STALL_LIMIT_MS * self._patience

    def _moved_within(self, ms: int) -> bool:
        motor = self._motor
        return bool(motor.duty or motor.speed or motor.trace[-1][0] > self._timer.ms - ms)

    def _travelled(self, pulses: float, ms: float) -> None:
        motor = self._motor
        degrees = abs(pulses) * self._deg_per_pulse
        counted = motor.gain == 1 and not motor.noise
        if motor.duty:
            self._powered(degrees, ms, counted)
        elif motor.creep:
            if not self.board_on or not counted:
                self._mislead(degrees)
            elif not motor.quadrature:  # its direction is unknown, and it may pass for chatter
                self._mislead(2 * degrees)
                self._guessed_deg = LOST_DEG
        elif not counted:
            self._guessed_deg += degrees
        self._record()

    def _powered(self, degrees: float, ms: float, counted: bool) -> None:
        motor = self._motor
        best = load.speed_share(1.0, load.mild_drag(motor.duty))
        share = load.speed_share(motor.supply.level(), motor.drag)
        pulses_per_ms = share * motor.rate * motor.gain
        too_slow = share < CRAWL_SHARE or pulses_per_ms * self._patience < _FEWEST_PULSES_PER_MS
        over_limit = self._limit_a is not None and motor.amps() > 0.95 * self._limit_a
        held = motor.jammed or (too_slow and motor.gain) or share < CRAWL_SHARE
        self._note_silence(bool(held or not motor.gain))
        if held:
            self.held()
            # A motor that shows no pulse may as well have turned, with a dead encoder.
            has_play = motor.gearing.backlash >= _SHOWS_A_JAM_PULSES and not motor.creep
            if not (has_play and counted and not too_slow):
                self._guess(ms * max(motor.rate, motor.gearing.rate) * self._deg_per_pulse)
        elif over_limit and motor.drag > _MILD_DRAG:
            self.held()
            if not motor.quadrature:  # at each forced stop, a shaken magnet may pass for coasting
                self._stowed_deg = ESTIMATED_DEG
        else:
            self._slowest = min(self._slowest, share)
        if motor.polarity < 0:
            self._excuses.set(motor.axis, "miswired", True)
            self._excuses.set(TRACKING, "miswired", True)
            if not (motor.quadrature and counted):
                self._mislead(LOST_DEG)
        if counted:
            self._learn_speed(ms, share / best)
        elif motor.gain:
            self._miscounted(degrees)
        if not counted:
            doubt = max(self._speed_doubt, LOST_DEG if not share else best / share - 1)
            self._guess(degrees * (1.0 if self._misled_on_speed else doubt))

    def _note_silence(self, silent: bool) -> None:
        """Where a jam and a dead encoder look the same, only an end stop can tell which it was."""
        if silent:
            slack = self._motor.gearing.backlash
            self._may_have_jammed = slack < _SHOWS_A_JAM_PULSES and self._limit_a is None
        elif self._may_have_jammed:
            self._guessed_deg, self._may_have_jammed = LOST_DEG, False

    def _learn_speed(self, ms: float, share: float) -> None:
        motor = self._motor
        if min(self._counted_ms.values()) >= _LEARNING_MS:
            self._speed_doubt = max(self._speed_doubt, min(1 - share, 1.0))
        elif abs(motor.duty) == 1 and motor.speed and self._lightly_loaded():
            self._counted_ms[motor.duty > 0] += ms
            if min(self._counted_ms.values()) >= _LEARNING_MS:
                self._speed_doubt = 1 - share
                motor.troubled = motor.watched

    def _lightly_loaded(self) -> bool:
        return self._motor.drag < _MILD_DRAG and self._motor.weather()[0] < _MILD_WIND_M_S

    def _miscounted(self, degrees: float) -> None:
        """A lost pulse may be a load, and an extra one speed, unless they are far too many."""
        motor = self._motor
        duty, pulses = abs(motor.duty), motor.gain * (1 + motor.noise)
        speed = load.speed_share(duty * motor.supply.level(), motor.drag) * motor.rate
        best = max(load.speed_share(1.0, load.mild_drag(motor.duty)) * motor.rate, 0.0)
        plausible = max(best, motor.gearing.rate) * load.speed_share(duty, load.FRICTION)
        learnt = min(self._counted_ms.values()) >= _LEARNING_MS and not self._misled_on_speed
        if not learnt or pulses * speed < _PLAIN_NOISE * plausible:
            self._misled_on_speed = True
            self._mislead(degrees * abs(pulses - 1))

    def _guess(self, degrees: float) -> None:
        self._stowed_deg, self._by_timing = ESTIMATED_DEG, True
        self._guessed_deg += degrees

    def _mislead(self, degrees: float) -> None:
        self.unseen_deg += degrees
        self._excuses.set(TRACKING, self._motor.axis, True)

    def _record(self) -> None:
        degrees = min(self._stowed_deg + self._guessed_deg + 1.5 * self.unseen_deg, LOST_DEG)
        travel_ms = self._travel / self._motor.rate / self._slowest
        entry = degrees, travel_ms * (_BURSTS_SLOWER if self._by_timing else 1)
        if not self._history or self._history[-1][1:] != entry:
            self._history.append((self._timer.ms, *entry))
