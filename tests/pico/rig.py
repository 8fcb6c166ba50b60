"""The built firmware on an emulated Pico, with the default tracker's parts on its pins.

    rig = Rig({"wind.gust_m_s": 10})
    rig.pico.command("home")
    rig.pico.until(lambda: rig.motors[0].position == 0)
    rig.wind.hz = 45
    rig.pico.status()["state"], rig.heap_used(), rig.steps

Mark such a test `pico`. A second of motion takes about ten to emulate, a second at rest far less.
"""

import re
from datetime import UTC, datetime
from functools import cache
from typing import NamedTuple

from sunward.geometry.linkage import make_linkage
from sunward.settings.resolve import axis_names
from sunward.storage.records import pack_json, unpack_json
from sunward_sim.config.load import Config
from sunward_tools.device.image import build, on_board
from tests.pico.emulator import Pico
from tests.pico.parts import Ds3231, Motor, PlainMotor, Pulses

SITE = {"site.latitude": 52.4, "site.longitude": 16.9}
# The emulator spends host time on every PWM period.
SLOW_PWM = {"axis1.pwm_hz": 500, "axis2.pwm_hz": 500}
NO_PLAY = {f"axis{n}.{name}_mm": 0 for n in (1, 2) for name in ("backlash", "coast")}  # as Motor
UPDATE_KEY = b"5a" * 32
_PROBE_PIN = 22
# Holds a spare pin high during each step. Its own cost, some microseconds, counts in.
_PROBE = f"""
__import__("sunward_texts")  # first and unbound, as in main.py, which saves heap
import machine, sunward
def _probe(step, pin=machine.Pin({_PROBE_PIN}, machine.Pin.OUT)):
    def timed(self):
        pin(1)
        wait = step(self)
        pin(0)
        return wait
    return timed
sunward.STEP = _probe(sunward.STEP)
"""


class Step(NamedTuple):
    start_s: float
    ms: float
    motors: int  # how many had power when it began


def new_pico(files=None):
    """Skips the test where there is no image."""
    return Pico(files)


@cache
def hal_files():
    files = build(Config(SITE), "pico").files
    return {name: data for name, data in files.items() if name.startswith("sunward_hal/")}


def bare_pico():
    """At the raw REPL, with only the HAL installed."""
    pico = new_pico(hal_files())
    pico.raw_repl()
    return pico


@cache
def empty_heap(board=Pico):
    """Free bytes on a board with no files."""
    pico = board()
    pico.raw_repl()
    return int(pico.execute("import gc; gc.collect(); print(gc.mem_free())")[0])


class Rig:
    """`files` adds to the build, or with None takes from it; `installed=False` leaves it all out.
    The actuators stand `positions` counts from home, and the DS3231 shows `time`.
    With `timed`, `steps` lists every step. `board` makes the emulator, given the files.
    """

    def __init__(
        self,
        settings=(),
        files=(),
        positions=(300, 300),
        time=None,
        timed=False,
        installed=True,
        board=Pico,
    ):
        config = Config().changed(SITE | SLOW_PWM | NO_PLAY | dict(settings))
        self.values, built = config.values, on_board(build(config, None))
        self.pins = pins = unpack_json("wiring", built["data/wiring"])["pins"]
        built = (built if installed else {}) | dict(files)
        self.config = config
        if config.values["update.enabled"]:
            built["data/update_key"] = UPDATE_KEY
        if timed:
            names = re.search(rb"(?s)(\w+) as Runtime.*runtime\.(\w+)\(", built["main.py"])
            built["boot.py"] += _PROBE.encode().replace(b"STEP", b".".join(names.groups()))
        self.pico = pico = board({name: data for name, data in built.items() if data is not None})
        self.motors = [
            self._motor(axis, position)
            for axis, position in zip(axis_names(self.values), positions, strict=False)
        ]
        self.wind = Pulses(pico, pins["wind"], 3) if "wind" in pins else None
        self.ds3231 = Ds3231(pico, time)
        for sensor in {"ghi", "poa"} & pins.keys():
            pico.set_volts(pins[sensor], 0.9)  # 500 W/m2
        self.steps = []
        pico.mcu.gpio[_PROBE_PIN].add_listener(self._on_probe)
        self._step_start = None

    def _motor(self, axis, position):
        linkage = make_linkage(self.values, axis)
        if f"{axis}_hall_a" in self.pins:
            return Motor(self.pico, self.pins, axis, linkage.pulses_per_s, position)
        return PlainMotor(self.pico, self.pins, axis, linkage, position)

    def _on_probe(self, *_):
        now = self.pico.seconds
        if self.pico.duty(_PROBE_PIN):
            self._step_start = (now, self.running())
        elif self._step_start:
            (start, motors), self._step_start = self._step_start, None
            self.steps.append(Step(start, 1000 * (now - start), motors))

    def stepping_for_ms(self):
        """How long the present step has lasted; 0 between steps."""
        return 1000 * (self.pico.seconds - self._step_start[0]) if self._step_start else 0

    def running(self):
        return sum(bool(motor.duty) for motor in self.motors)

    def bridge_levels(self):
        return [self.pico.duty(pin) for motor in self.motors for pin in motor.bridge]

    def heap_used(self):
        """Bytes that the firmware holds after a collection."""
        return empty_heap() - self.pico.status()["mem_free"]


def commissioned(settings=(), time=datetime(2027, 6, 21, 9), angles=(-28.5, 23.3), **options):
    """A rig that has been homed, and wakes up at these axis angles: by default, near the sun."""
    values = Config().changed(SITE | dict(settings)).values
    counts = {
        axis: make_linkage(values, axis).pulses(angle)
        for axis, angle in zip(axis_names(values), angles, strict=False)
    }
    position = {axis: ["quadrature", "known", count, count] for axis, count in counts.items()}
    state = {"commissioned": True, "homed": int(time.replace(tzinfo=UTC).timestamp())}
    files = {"data/position": pack_json("position", position)}
    files["data/state"] = pack_json("state", state)
    return Rig(settings, files, list(counts.values()), time, **options)
