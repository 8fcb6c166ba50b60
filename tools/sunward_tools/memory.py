"""Whether a tracker's settings fit a board's heap.

docs/memory.md says which of these figures were measured, and how.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sunward.drive_speed import needs_a_plan
from sunward.settings import axis_names
from sunward.settings.unmeasured import left_to_calibrate
from sunward_sim.boards.file import BoardFile, bundled_names, read_board
from sunward_sim.config.load import Config
from sunward_sim.config.rs485 import polled_sensors
from sunward_sim.errors import InputError

# The heap that each part holds. `python -m benchmarks.memory` measures them.
PART_BYTES = {
    "the tracker": 90_000,
    "analogue extras": 2_000,
    "a timed axis": 6_000,
    "a position sensor": 9_000,
    "GPS": 3_000,
    "the sensor head": 8_000,
    "shade": 4_000,
    "wind poses": 5_000,
    "slow drives": 10_000,
    "the LED": 3_000,
    "the buttons": 5_000,
    "your own strategy": 2_000,  # and about as much as its file
    "Modbus": 10_000,
    "sensors on RS-485": 9_000,
    "Wi-Fi": 12_000,
    "MQTT": 12_000,
    "a weather station": 5_000,  # inferred from the size of its bytecode
    "TLS": 27_000,
    "Modbus TCP": 5_000,
    "the page": 19_000,
    "the launcher": 4_000,
    "updates": 6_000,
}
_NOT_CHOSEN = ("the tracker", "the launcher")
_ESP32_HAL_BYTES = 4_000  # more than a Pico's: it debounces contacts in Python
# What is needed on top of that, for code that is loaded for a while.
_RUNNING_BYTES = 14_000  # homing, a report, most console commands
_UPDATING_BYTES = 10_000  # beside that, while a package is coming in
_STARTING_BYTES = 22_000  # MQTT is not loaded yet
_CHANGING_BYTES = 50_000  # applying new settings
_CALIBRATING_BYTES = 58_000

_PICO_BYTES, _PICO_W_BYTES = 241_000, 201_000
_ESP32_BYTES = 178_000
ESP32_WITH_WIFI_BYTES = 135_000
# No emulator runs the boards below, so theirs are inferred.
_RP2350_MORE_BYTES = 256_000  # its 256 KiB more of RAM, less the collector's tables
_ESP32_S3_MORE_BYTES = 85_000  # from the 252 kB that MicroPython's pull request 12141 reports
_PSRAM_BYTES = 2_000_000  # the smallest that is sold


@dataclass(frozen=True)
class Budget:
    parts: dict[str, int]
    heap_bytes: int
    changes_itself: bool  # it applies new settings with nobody at its console
    needs_calibrating: bool

    @property
    def needed_bytes(self) -> int:
        held_bytes = sum(self.parts.values())
        if self.changes_itself:
            return held_bytes + _CHANGING_BYTES
        running_bytes = _RUNNING_BYTES + (_UPDATING_BYTES if "updates" in self.parts else 0)
        return held_bytes + max(running_bytes, _STARTING_BYTES - self.parts.get("MQTT", 0))

    @property
    def fits(self) -> bool:
        return self.needed_bytes <= self.heap_bytes

    @property
    def has_room_for_changes(self) -> bool:
        return sum(self.parts.values()) + _CHANGING_BYTES <= self.heap_bytes

    @property
    def has_room_for_everything(self) -> bool:
        most_bytes = _CALIBRATING_BYTES if self.needs_calibrating else _CHANGING_BYTES
        return sum(self.parts.values()) + most_bytes <= self.heap_bytes


def budget(config: Config, board: BoardFile) -> Budget:
    values = config.values
    takes_site_from_gps = values["clock.gps"] and values["site.latitude"] is None
    changes_itself = bool(takes_site_from_gps or values["photo.align"])
    parts = _parts(config, board)
    if board.chip.startswith("esp32"):
        parts["the tracker"] += _ESP32_HAL_BYTES
    heap_bytes = _heap_bytes(board, values["wifi.enabled"])
    return Budget(parts, heap_bytes, changes_itself, bool(left_to_calibrate(values)))


def check_memory(config: Config, board: BoardFile) -> list[str]:
    """Raises InputError for what cannot fit, and returns warnings."""
    found = budget(config, board)
    if found.has_room_for_everything:
        return []
    roomier = ", ".join(_boards_with_room(config))
    if found.has_room_for_changes:
        return [
            f"{board.label} has too little memory left for `calibrate`, so commission the tracker "
            f"before you turn on all of its links; there is room on {roomier}"
        ]
    if found.fits:
        return [
            f"{board.label} has too little memory left for `set`, `align` and `calibrate`, so "
            f"commission the tracker before you turn on its links, and then change settings by "
            f"flashing; there is room on {roomier}"
        ]
    parts = {name: size for name, size in found.parts.items() if name not in _NOT_CHOSEN}
    optional = [f"{name} ({size / 1000:.0f} kB)" for name, size in parts.items()]
    problem = (
        f"these settings need {found.needed_bytes / 1000:.0f} kB of memory, and {board.label} has "
        f"{found.heap_bytes / 1000:.0f} kB for them; leave out one or more of {', '.join(optional)}"
    )
    if roomier:
        problem += f"; or use one of {roomier}"
    # An owner's board file may be older than the key `psram`, and describe a module that has it.
    if board.chip.startswith("esp32") and board.label.lower() not in bundled_names():
        return [f"{problem}. If your module has PSRAM, put psram = true in its board file"]
    raise InputError(problem)


def _boards_with_room(config: Config) -> list[str]:
    boards = map(read_board, bundled_names())
    suitable = (board for board in boards if board.radio or not config.values["wifi.enabled"])
    return [board.name for board in suitable if budget(config, board).has_room_for_everything]


def uses_tls(values: Mapping[str, Any]) -> bool:
    return bool(values["mqtt.enabled"] and values["mqtt.ca_file"])


def uses_launcher(values: Mapping[str, Any], board: BoardFile) -> bool:
    """Whether the firmware lies in one file. As loose files, it would fill a Pico W's flash."""
    return bool(values["update.enabled"] or board.chip == "rp2040" and board.radio)


def _parts(config: Config, board: BoardFile) -> dict[str, int]:
    values = config.values
    extras = ("temperature.sensor", "supply.sensor", "axis1.current_sensor", "axis2.current_sensor")
    encoders = {values[f"{axis}.encoder"] for axis in axis_names(values)}
    fitted = {
        "the tracker": True,
        "analogue extras": any(values.get(name) == "adc" for name in extras),
        "a timed axis": "none" in encoders,
        "a position sensor": encoders & {"potentiometer", "inclinometer"},
        "GPS": values["clock.gps"],
        "the sensor head": values["photo.sensor"] == "adc",
        "shade": values["rows.ground_cover"] or values["site.horizon_deg"],
        "wind poses": values["wind.flatten_from_m_s"] or values["wind.stow_tilt_deg"],
        "slow drives": needs_a_plan(values),
        "your own strategy": values["strategy.name"] == "custom",
        "the LED": values["led.enabled"],
        "the buttons": values["buttons.enabled"],
        "Modbus": values["modbus.enabled"] or values["modbus_tcp.enabled"],
        "Modbus TCP": values["modbus_tcp.enabled"],
        "sensors on RS-485": polled_sensors(values),
        "Wi-Fi": values["wifi.enabled"],
        "MQTT": values["mqtt.enabled"],
        "the page": values["web.enabled"],
        "a weather station": values["wind.sensor"] == "mqtt",
        "TLS": uses_tls(values),
        "the launcher": uses_launcher(values, board),
        "updates": values["update.enabled"],
    }
    parts = {name: size for name, size in PART_BYTES.items() if fitted[name]}
    if "your own strategy" in parts:
        parts["your own strategy"] += sum(map(len, config.strategy_files.values()))
    return parts


def _heap_bytes(board: BoardFile, wifi: bool) -> int:
    if board.psram:
        return _PSRAM_BYTES
    if board.chip in ("rp2040", "rp2350"):  # a W's image holds the radio's memory, used or not
        heap_bytes = _PICO_W_BYTES if board.radio else _PICO_BYTES
        return heap_bytes + (_RP2350_MORE_BYTES if board.chip == "rp2350" else 0)
    heap_bytes = ESP32_WITH_WIFI_BYTES if wifi else _ESP32_BYTES
    return heap_bytes + (_ESP32_S3_MORE_BYTES if board.chip == "esp32s3" else 0)
