"""A simulated tracker for tests: a configuration, then a script of commands, faults and waits."""

import json
from dataclasses import replace
from datetime import datetime
from functools import cache

import numpy as np

from sunward_sim.config.load import Config
from sunward_sim.pv.orientation import tilt_azimuth
from sunward_sim.run.commands import expect_command
from sunward_sim.run.faults import Fault, schedule
from sunward_sim.run.rig import Rig
from sunward_sim.weather.source import load_weather

MORNING = "2027-06-21T08:00Z"  # at the default site the sun is 39 degrees up, in the east
NIGHT = "2027-06-21T22:00Z"
SITE = {"site.latitude": 45.0, "site.longitude": 0.0}
HOUR = 3600


def utc(text):
    return int(datetime.fromisoformat(text).timestamp())


@cache
def clear_weather(latitude, longitude):
    site = {"site.latitude": latitude, "site.longitude": longitude}
    return load_weather("clear", Config(site))[0]


def with_columns(weather, start, step_s=60, days=2, **columns):
    """Clear weather from `start`, with columns replaced by functions of the seconds since then."""
    seconds = np.arange(days * 86400 // step_s) * step_s
    rows = weather.stored((utc(start) + seconds - weather.start) // weather.step_s)
    values = {
        name: column[rows]
        for name, column in vars(weather).items()
        if isinstance(column, np.ndarray)
    }
    for name, function in columns.items():
        values[name] = np.zeros(len(rows)) + function(seconds)
    model = None if "ghi" in columns else weather.clear_model
    values |= {"clear_model": model, "typical": False}
    return replace(weather, start=utc(start), step_s=step_s, **values)


class Tracker:
    """Unless `new`, it has been commissioned and has had five minutes to home and take aim."""

    def __init__(self, settings=None, start=MORNING, step_s=1, new=False, days=2, **columns):
        config = Config().changed(SITE | {"strategy.name": "program"} | (settings or {}))
        weather = clear_weather(config.values["site.latitude"], config.values["site.longitude"])
        if columns:
            weather = with_columns(weather, start, days=days, **columns)
        self.rig = Rig(config, weather, utc(start), step_s)
        self.plant, self.motors = self.rig.plant, self.rig.plant.motors
        self.rig.set_clock() if new else self.rig.commission()
        self.run(1 if new else 300)

    @property
    def controller(self):
        return self.rig.runtime.services.controller

    @property
    def state(self):
        return self.controller.plan.state

    @property
    def faults(self):
        return self.rig.runtime.faults.active

    @property
    def seconds(self):
        return self.rig.timer.ms / 1000

    @property
    def angles(self):
        """The plant's true ones."""
        for motor in self.motors:
            motor.advance()
        return [motor.gearing.angle(motor.array) for motor in self.motors]

    @property
    def tilt(self):
        return float(tilt_azimuth(np.array(self.plant.frame.normal(self.angles)))[0])

    @property
    def powered(self):
        return any(motor.duty for motor in self.motors)

    @property
    def starts(self):
        return sum(motor.starts for motor in self.motors)

    def run(self, seconds):
        self.rig.run_on(self.rig.timer.ms + round(seconds * 1000))
        return self

    def until(self, condition, within, every=0.01):
        """The seconds that it took for the condition to hold."""
        began = self.seconds
        while not condition():
            assert self.seconds - began < within, f"not within {within} s: {self.events()[-8:]}"
            self.run(every)
        return self.seconds - began

    def send(self, data, seconds=0.5):
        """What the console writes in reply to these bytes."""
        self.plant.console.take()
        self.rig.send(data)
        self.run(seconds)
        return self.plant.console.take()

    def ask(self, line):
        """The lines of the reply, of which the last is `ok` or an error."""
        lines = []
        output = self.send(line.encode() + b"\r", 0.01)
        for _ in range(3000):
            lines = output.decode().split("\r\n")[1:-1]
            if lines and (lines[-1] == "ok" or lines[-1].startswith("error: ")):
                return lines
            self.run(0.01)
            output += self.plant.console.take()
        raise AssertionError(f"no end to the reply to {line}: {lines}")

    def do(self, *lines):
        for line in lines:
            expect_command(self.rig, line)
            reply = self.ask(line)
            assert reply[-1] == "ok", (line, reply)
        return reply[:-1]

    def status(self):
        return json.loads(self.do("status json")[0])

    def fail(self, name, axis=1, seconds=None):
        """Inject a fault, as `--fault` does."""
        schedule(self.rig, [Fault(name, self.rig.timer.utc(), axis, seconds)])
        if name == "gust":
            self._blow()
        return self.run(0)

    def reset(self, off_s=1):
        self.rig.power(False)
        self.run(off_s)
        self.rig.power(True)
        return self.run(0.6)

    def events(self, kind=""):
        """The firmware's log, without times."""
        texts = [event.text for event in self.rig.timeline if event.source == "firmware"]
        return [text for text in texts if text.startswith(kind)]

    def violations(self):
        """Call last: it runs to the end of the weather that is loaded."""
        self.rig.run_until(self.rig.end_ms)
        self.rig.collect()
        return self.rig.judge.violations()

    def _blow(self):
        """Lay the newest blast over the wind that is already loaded."""
        wind, (first, last, speed) = self.plant.wind, self.rig.blasts[-1]
        times = np.union1d(wind.times, np.clip([first, last], None, wind.times[-1]))
        runs = np.interp(times, wind.times, wind.runs)
        inside = (times[:-1] >= first) & (times[:-1] < last)
        steps = np.where(inside, speed * np.diff(times) / 1000, np.diff(runs))
        wind.set(times, runs[0] + np.append(0, np.cumsum(steps)))
