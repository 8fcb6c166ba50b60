"""An owner who answers the console's `calibrate` from what the plant shows, and errs as people do.

A reading is out by up to 1 degree. A key comes up to 1 s after the rod stops, of which the firmware
allows for half. The play is a change in the reading of a phone that stays put, so it errs less.
"""

from random import Random
from typing import TYPE_CHECKING

from sunward_sim.hardware.sights import Sights

if TYPE_CHECKING:
    from sunward_sim.run.rig import Rig

_ANGLE_ERROR_DEG = 1.0
_PLAY_ERROR_DEG = 0.2
_KEY_ERROR_S = 0.5
_LEAST_SEEN_DEG = 0.02
_GLANCE_MS = 100
_WAIT_MS = 2000
_REPLY_MS = 10


class Owner:
    def __init__(self, rig: "Rig") -> None:
        self.sights = Sights(rig.plant, rig.values)
        self._rig = rig
        self._error = Random(f"{rig.values['plant.seed']} owner").uniform
        self._watched_from = self._shafts()

    def calibrate(self, command: str = "calibrate") -> list[str]:
        """See it through, and return the board's last reply."""
        lines = self.type(command)
        while True:
            words = [line.split(":")[0].split() for line in lines if not line.startswith("note")][0]
            if words[0] not in ("ask", "wait"):
                return lines
            answer = self.answer(words[1], int(words[2][-1]) - 1) if words[0] == "ask" else None
            if answer is None:
                self.wait(_WAIT_MS)
            lines = self.type("calibrate status" if answer is None else f"answer {answer}")
            if lines[-1].startswith("error: nothing is being asked"):  # a sensor came first
                lines = self.type("calibrate status")

    def answer(self, topic: str, index: int) -> str | None:
        """To a question about this axis, once it is time. None if it needs no answer."""
        sights = self.sights
        if topic == "ready":
            self._watched_from = self._shafts()
            return ""
        if topic == "direction":
            return self._direction(index)
        if topic in ("angle", "doubt"):
            return self.read_phone(index)
        if topic == "play":
            return f"{max(sights.play_deg(index) + self._error(-1, 1) * _PLAY_ERROR_DEG, 0):.1f}"
        if topic == "clearance":
            return None
        motor = self._rig.plant.motors[index]
        while not sights.rod_has_stopped(index):
            if not motor.duty:
                return None
            if topic == "limit" and sights.seconds_to_limit(index) < _KEY_ERROR_S:
                break
            self.wait(_GLANCE_MS)
        self.wait(round(self._error(0, 2000 * _KEY_ERROR_S - _GLANCE_MS)))
        return ""

    def read_phone(self, index: int) -> str:
        size, side = self.sights.reading(index)
        size += self._error(-1, 1) * _ANGLE_ERROR_DEG
        return f"{abs(size):.1f} {side}" if side else f"{size % 360:.1f}"

    def type(self, line: str) -> list[str]:
        """The lines of the reply, down to its `ok` or error."""
        console, heard = self._rig.plant.console, ""
        console.take()
        self._rig.send(line.encode() + b"\r")
        while self._rig.runtime:
            self.wait(_REPLY_MS)
            heard += console.take().decode()
            lines = heard.split("\r\n")[1:-1]
            if lines and (lines[-1] == "ok" or lines[-1].startswith("error: ")):
                return lines
        return ["error: the board has lost its power"]

    def wait(self, ms: int) -> None:
        self._rig.run_on(self._rig.timer.ms + ms)

    def _direction(self, index: int) -> str:
        before, self._watched_from = self._watched_from, self._shafts()
        motors = self._rig.plant.motors
        for moved, (motor, then, now) in enumerate(
            zip(motors, before, self._watched_from, strict=True)
        ):
            if abs(motor.gearing.angle(now) - motor.gearing.angle(then)) > _LEAST_SEEN_DEG:
                return "other" if moved != index else "out" if now > then else "in"
        return "none"

    def _shafts(self) -> list[float]:
        self.sights.angles()
        return [motor.shaft for motor in self._rig.plant.motors]
