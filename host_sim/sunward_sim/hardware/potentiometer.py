"""A cheap wire-wound potentiometer on a drive: noisy, not quite linear, and worn in one place."""

from collections.abc import Mapping
from math import pi, sin
from random import Random
from typing import Any

from sunward_sim.hardware.motor import Motor

_NOISE_V = 0.003
_NONLINEARITY = 0.005  # of the stroke
_WORN_SHARE = 0.01  # of the stroke
_BADLY_WORN_SHARE = 0.025
_WORN_WITHIN_DEG = 5.0  # of the night's position, where the wind rubs it for longest
_CONTACT_LOST = 0.5  # the share of readings on a worn spot
_PAST_LIMIT_DEG = 1.0  # where a slew drive's `pot_far_v` is taken
_RAIL_V = 3.3


class Potentiometer:
    def __init__(self, motor: Motor, values: Mapping[str, Any]) -> None:
        axis, gearing = motor.axis, motor.gearing
        self.ground_cut = False
        self._motor = motor
        self._random = draw = Random(f"{values['plant.seed']} {axis} potentiometer")
        ends_v = draw.uniform(0.25, 0.6), draw.uniform(2.5, 3.05)
        self._home_v: float = values[f"{axis}.pot_home_v"] or ends_v[0]
        self._swing_v: float = (values[f"{axis}.pot_far_v"] or ends_v[1]) - self._home_v
        self._bow = draw.uniform(-1, 1) * _NONLINEARITY
        low, high = gearing.angle(0), gearing.angle(gearing.high)
        per_deg = gearing.high / abs(high - low)
        self._stroke = gearing.high - (0 if gearing.linear else _PAST_LIMIT_DEG * per_deg)
        resting = min(range(0, int(gearing.high), 100), key=lambda at: abs(gearing.angle(at)))
        worn_at = resting + draw.uniform(-1, 1) * _WORN_WITHIN_DEG * per_deg
        self._worn_spots = [(worn_at, _WORN_SHARE * self._stroke / 2)]

    def noise_pulses(self) -> float:
        """The standard deviation of a reading."""
        return _NOISE_V / abs(self._swing_v) * self._stroke

    def wear(self, worn: bool) -> None:
        """Add a longer worn spot where the wiper is now, or take that away."""
        self._motor.advance()
        spot = self._motor.shaft, _BADLY_WORN_SHARE * self._stroke / 2
        self._worn_spots[1:] = [spot] if worn else []

    def on_worn_spot(self) -> bool:
        shaft = self._motor.shaft
        return any(abs(shaft - at) < half for at, half in self._worn_spots)

    def volts(self) -> float:
        motor, draw = self._motor, self._random
        motor.advance()
        if self.ground_cut:
            return _RAIL_V
        if not motor.gain:  # the wiper's wire is cut, and its resistor pulls the input down
            return 0.0
        if motor.noise and draw.random() < motor.noise:
            return draw.uniform(0, _RAIL_V)
        share = motor.shaft / self._stroke
        volts = self._home_v + self._swing_v * (share + self._bow * sin(pi * share))
        if self.on_worn_spot() and draw.random() < _CONTACT_LOST:
            return volts * draw.random()  # caught as the input drains
        return volts + draw.gauss(0, _NOISE_V)
