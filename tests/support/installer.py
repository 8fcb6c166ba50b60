"""Someone who answers `sunward commission` on a pseudo-terminal, beside a new virtual tracker.

The tracker's time passes only as the installer lets it, so a busy computer delays no key.
"""

import re
import select
from contextlib import closing, contextmanager

import numpy as np

from sunward_sim.config.load import load
from sunward_sim.pv.orientation import tilt_azimuth
from sunward_sim.run.owner import Owner as Eyes
from sunward_sim.run.virtual import Virtual, morning
from tests.support.owner import PATIENCE_S, Owner
from tests.support.tracker import clear_weather

_PROMPT = re.compile(r"\[[\w |]+\] $")


@contextmanager
def new_tracker(folder, mistakes=()):
    config = load(folder / "tracker.toml")
    weather = clear_weather(config.values["site.latitude"], config.values["site.longitude"])
    virtual = Virtual(config, weather, morning(weather), 1440, new=True, mistakes=mistakes)
    with closing(virtual):
        yield virtual


class Installer(Owner):
    """`special` gives, by some words of a question, a function that returns its answer."""

    def __init__(self, folder, virtual, special=None, *arguments):
        self.rig, self._port = virtual.rig, virtual.ports["console"]
        super().__init__(folder, "commission", "--port", self._port.name, *arguments)
        self._eyes, self._special = Eyes(self.rig), special or {}

    @property
    def said(self):
        return " ".join(self.screen.split())

    def finish(self):
        """Answer until it ends. Returns its exit status."""
        while True:
            ready = select.select([self._terminal, self._port], [], [], PATIENCE_S)[0]
            assert ready, f"it waits at:\n{self.screen}"
            if self._port in ready:
                self._serve(self._port.receive())
            elif not self._read():
                return self._process.wait()
            elif _PROMPT.search(self.screen):
                question = " ".join(self.screen.rpartition("\n\n")[2].split())
                if (answer := self._answer(question)) is not None:
                    self.types(answer + "\n")

    def _serve(self, data):
        self.rig.send(data)
        self._eyes.wait(100)
        while data and not self.rig.plant.console.to_host.endswith(b"ok\r\n"):
            if self.rig.plant.console.to_host.count(b"error: ") > data.count(b"\x15"):
                break
            self._eyes.wait(100)
        self._port.send()
        controller = self.rig.runtime.services.controller
        calibration = controller.motion.calibration
        lines = calibration and calibration.lines()
        if b"sensors" in data:
            self._eyes.wait(1000)
        elif b"status" in data:
            while self._busy(controller, lines):
                self._eyes.wait(1000)

    def _busy(self, controller, lines):
        calibration = controller.motion.calibration
        if not calibration:
            stop = self._special.get("while it moves")
            if stop and stop():
                self.types("\n")
                return False
            return any(axis.moving() for axis in controller.motion.axes)
        now = calibration.lines()
        return now[-1].startswith("wait") or now == lines and now[-2].startswith("ask clearance")

    def _answer(self, question):
        for words, answer in self._special.items():
            if words in question:
                return answer()
        calibration = self.rig.runtime.services.controller.motion.calibration
        if calibration:
            asked = re.search(r"ask (\w+) axis(\d)", " ".join(calibration.lines()))
            return asked and self._eyes.answer(asked[1], int(asked[2]) - 1)
        values, plant = self.rig.values, self.rig.plant
        if "emergency stop." in question or "release it" in question:
            plant.sensors.estop_pressed = "Press" in question
            return None
        if shown := re.search(r"tilted (\d+)°.*within (\d+)°", question):
            tilt = tilt_azimuth(np.array(plant.frame.normal(self._eyes.sights.angles())))[0]
            return "yes" if abs(tilt - int(shown[1])) <= int(shown[2]) else "no"
        if "equator" in question:
            return "north" if values["site.latitude"] > 0 else "south"
        if "Greenwich" in question:
            return "east" if values["site.longitude"] > 0 else "west"
        if "Turn the anemometer" in question:
            return "failed"  # there is a breeze
        return "go" if "[go" in question else "yes"
