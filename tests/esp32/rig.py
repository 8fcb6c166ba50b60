"""The built firmware on the emulated ESP32, with the default tracker's parts on its pins.

QEMU's I2C bus has no clock chip, so the time comes from the console or the network.
"""

from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from sunward.geometry.linkage import make_linkage
from sunward.settings.resolve import axis_names
from sunward.storage.records import unpack_json
from sunward_sim.config.load import Config
from sunward_tools.device.image import build, on_board
from sunward_tools.device.packing.compiler import compile_text
from tests.esp32.emulator import Esp32
from tests.pico.rig import NO_PLAY, SITE, UPDATE_KEY

_BOARD = {"board.name": "esp32-devkit", "clock.chip": "none"}
_FAST = {"axis1.speed_mm_s": 25, "axis2.speed_mm_s": 25}  # a stow in seconds
# So fast an anemometer goes straight to the pulse counter, and not through the debouncer.
_ANEMOMETER = {"wind.scale_m_s_per_hz": 0.1}
_CONTACTS = ("rain", "snow")  # open, and QEMU has no pull-ups
_HELPERS = ("flash_cache", "inputs")  # which run on the chip
_MEMORY = """import esp32, gc
_, _, blocks, least = zip(*esp32.idf_heap_info(esp32.HEAP_DATA))
print(gc.mem_alloc() + gc.mem_free() - max(blocks), max(blocks), sum(least))
"""


class Memory(NamedTuple):
    heap_bytes: int
    free_bytes: int  # without the system's largest block, which `gc.mem_free` counts in
    least_system_free_bytes: int


class Motor:
    """An actuator with an end stop at 0, in encoder counts. `rate` is counts a second."""

    def __init__(self, chip, pins, axis, rate, position):
        self.position, self.duty = position, 0.0
        self.homed = False  # it has been driven to its end stop
        self._chip, self._rate, self._start = chip, rate, position
        self._bridge = (pins[f"{axis}_a"], pins[f"{axis}_b"])
        self._seconds = 0.0

    def count_at(self, seconds):
        """Turn until this time on the chip, which sets each duty just after a reading."""
        outward, homeward = map(self._chip.duty, self._bridge)
        self.duty = outward - homeward
        self.position = max(self.position + self.duty * self._rate * (seconds - self._seconds), 0)
        self.homed |= self.position == 0
        self._seconds = seconds
        return round(self.position - self._start)


class Rig:
    """Set `wind_hz` at any time."""

    def __init__(self, chip, config, pins, positions):
        self.chip, self.config = chip, config
        self.values = values = config.values
        self.wind_hz = 20
        self._by_pin = {
            pins[f"{axis}_hall_a"]: Motor(
                chip, pins, axis, make_linkage(values, axis).pulses_per_s, start
            )
            for axis, start in zip(axis_names(values), positions, strict=False)
        }
        self.motors = list(self._by_pin.values())
        chip.on_encoder = lambda pin, seconds: (self._by_pin[pin].count_at(seconds), self.wind_hz)

    def angles(self):
        """Where the axes really are."""
        axes = zip(axis_names(self.values), self.motors, strict=True)
        return [make_linkage(self.values, axis).angle(motor.position) for axis, motor in axes]

    def memory(self):
        """Stops the firmware."""
        free_bytes = self.chip.status()["mem_free"]
        self.chip.raw_repl()
        printed, error = self.chip.execute(_MEMORY)
        assert not error
        heap_bytes, spare_block_bytes, least_bytes = map(int, printed.split())
        return Memory(heap_bytes, free_bytes - spare_block_bytes, least_bytes)


@contextmanager
def running(folder, settings=(), ports=(), positions=(300, 300), files=()):
    """Yields a rig whose console answers. The actuators stand `positions` counts from home."""
    config = Config().changed(SITE | NO_PLAY | _FAST | _ANEMOMETER | _BOARD | dict(settings))
    built = on_board(build(config, None)) | dict(files)
    if config.values["update.enabled"]:
        built["data/update_key"] = UPDATE_KEY
    pins = unpack_json("wiring", built["data/wiring"])["pins"]
    for name in _HELPERS:
        source = Path(__file__).with_name(f"{name}.py").read_text()
        built[f"{name}.mpy"] = compile_text(source, name)
    lines = [f"import {name}" for name in _HELPERS]
    lines += [f"inputs.drive({pins[role]}, 1)" for role in _CONTACTS if role in pins]
    built["boot.py"] = "\n".join([*lines, built["boot.py"].decode()]).encode()
    chip = Esp32(folder, built, ports)
    rig = Rig(chip, config, pins, positions)
    with chip:
        chip.until(lambda: chip.seconds)
        yield rig
