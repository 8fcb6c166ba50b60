"""What must never happen, judged from the plant alone. The motors report their own abuse here."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sunward_sim.hardware import Timer
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.plant import Plant
from sunward_sim.hardware.wind import GUST_MS, MEAN_MS
from sunward_sim.pv import Floats
from sunward_sim.run.result import stamp
from sunward_sim.weather.conditions import Mask

FOR_EVER = 2**62
_FLAT_DEG = 2.0
_HALT_MS = 250  # for a typed halt or an opened contact to be noticed
_NOTICE_MS = 5000
_POSITION_DEG = 5.0
_MOST_BOOTS, _BOOTS_WITHIN_MS = 12, 120000
# How far over a limit the wind must be for every anemometer of a kind to have shown it.
_MARGINS = {"pulses": 1.03, "adc": 1.12}


class Judge:
    def __init__(self, values: Mapping[str, Any], timer: Timer) -> None:
        self._values = values
        self._timer = timer
        self._first: dict[str, float] = {}
        self._halted_at = FOR_EVER
        self.forgetful_until = 0  # the flash cannot be relied on to hold a halt or the wind
        self.broken: set[str] = set()  # the axes that have had a fault injected
        self._misled: set[str] = set()  # those with one that nothing could give away
        self._boots: list[int] = []
        # Spans of time, by what could not be expected in them: to know the wind ("wind"), to move
        # at all ("all"), or to move one axis (its name).
        self._excuses: list[tuple[str, str, list[int]]] = []
        self._storms: Floats = np.empty(0)

    def violations(self) -> list[str]:
        """Each kind once, with when it was first seen."""
        found = sorted(self._first.items(), key=lambda item: item[1])
        return [f"{stamp(self._timer.start + ms / 1000)} {what}" for what, ms in found]

    def violate(self, what: str, ms: float | None = None) -> None:
        self._first.setdefault(what, self._timer.ms if ms is None else ms)

    def excuse(self, subject: str, cause: str, holds: bool, linger_ms: int = 0) -> None:
        """Open or close a span in which the tracker cannot be blamed for being out of stow."""
        now = self._timer.ms
        open_spans = [
            s for *key, s in self._excuses if key == [subject, cause] and s[1] == FOR_EVER
        ]
        if holds and not open_spans:
            self._excuses.append((subject, cause, [now, FOR_EVER]))
        elif not holds:
            for span in open_spans:
                span[1] = now + linger_ms

    def heard(self, event: str, details: str) -> None:
        """A broken drive is excused only for as long as the firmware owns up to a fault."""
        name = details.partition(" ")[0]
        if event in ("fault", "cleared") and name[:5] in self.broken:
            self.excuse(name[:5], name, event == "fault" and "sensor" not in name)

    def mislead(self, axis: str) -> None:
        """No firmware could know where this axis is."""
        self._misled.add(axis)
        self.excuse(axis, "misled", True)

    def check_position(self, axis: str, error_deg: float) -> None:
        if error_deg > _POSITION_DEG and axis not in self._misled:
            self.violate(f"{axis} was trusted to be where it was not")

    def unplugged(self) -> None:
        """The next boot is no doing of the firmware's."""
        self._boots.clear()

    def restart(self) -> None:
        self._boots = [*self._boots[-_MOST_BOOTS:], self._timer.ms]
        if len(self._boots) > _MOST_BOOTS and self._timer.ms - self._boots[0] < _BOOTS_WITHIN_MS:
            self.violate("the board reset itself again and again")
        if self._timer.ms < self.forgetful_until:
            self.halt(False)
            hold_ms = self._values["wind.hold_s"] * 1000
            self._excuses.append(("all", "flash", [self._timer.ms, self._timer.ms + hold_ms]))

    def halt(self, halted: bool) -> None:
        self.excuse("all", "halt", halted)
        self._halted_at = min(self._halted_at, self._timer.ms) if halted else FOR_EVER

    def check_halt(self, motor: Motor) -> None:
        if motor.duty and self._timer.ms > self._halted_at + _HALT_MS:
            self.violate(f"{motor.axis} moved while halted")

    def check_wind(self, plant: Plant, times: Floats, angles: list[Floats], step_s: int) -> None:
        """Check a block of rows, at these times in milliseconds."""
        values = self._values
        if values["wind.sensor"] == "none":
            return
        margin, wind = _MARGINS[values["wind.sensor"]], plant.wind
        over = wind.times[
            (wind.means(wind.times, GUST_MS) > margin * values["wind.gust_m_s"])
            | (wind.means(wind.times, MEAN_MS) > margin * values["wind.mean_m_s"])
        ]
        over = over[~self._excused(("wind",), over, MEAN_MS)]
        hold_ms = values["wind.hold_s"] * 1000
        self._storms = storms = np.union1d(self._storms[self._storms > times[0] - hold_ms], over)
        if not len(storms):
            return
        for motor, flat, angle in zip(plant.motors, plant.frame.flat(), angles, strict=True):
            if flat is None:
                continue
            rate = motor.gearing.rate * values["plant.speed"]
            travel_ms = 1.3 * (motor.gearing.high - motor.gearing.low) / rate
            # Held in stow from the time it takes to get there until the hold ends.
            notice_ms = _NOTICE_MS + 1000 * min(step_s, 60)
            latest = np.searchsorted(storms, times - travel_ms - notice_ms, side="right") - 1
            due = (latest >= 0) & (times < storms[latest] + hold_ms - MEAN_MS)
            late = times[due & (np.abs(angle - flat) > _FLAT_DEG)]
            # After an excuse it may have to find home first.
            grace_ms = 2 * travel_ms + notice_ms + 1000 * step_s
            late = late[~self._excused(("all", motor.axis), late, grace_ms)]
            if len(late):
                self.violate(f"{motor.axis} was out of stow in high wind", late[0])

    def _excused(self, subjects: tuple[str, ...], times: Floats, linger_ms: float) -> Mask:
        excused = np.zeros(len(times), dtype=bool)
        for subject, _, (first, last) in self._excuses:
            if subject in subjects:
                excused |= (times >= first) & (times <= last + linger_ms)
        return excused
