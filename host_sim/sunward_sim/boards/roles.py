"""The jobs a pin can have, and which of them a tracker's settings call for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sunward.settings.resolve import axis_names
from sunward_sim.config.rs485 import polled_sensors

_AXES = ("axis1", "axis2")
_SIMPLE_ANALOGUE = ("ghi", "poa", "temperature", "supply")
_PHOTO = ("photo_up", "photo_down", "photo_left", "photo_right")

BUTTONS = ("plus", "minus", "stow", "resume")
PICO_LED = 25  # the pin is reserved for the LED on the board
RADIO_LED = "LED"  # MicroPython's name for the pin of a Pico W's LED, which is on its radio chip

ANALOGUE = (
    *_SIMPLE_ANALOGUE,
    *_PHOTO,
    *(f"{sensor}_adc" for sensor in ("wind", "rain", "snow")),
    *(f"{axis}_{sensor}" for axis in _AXES for sensor in ("current", "pot")),
)
ROLES = (
    *(f"{axis}_{pin}" for axis in _AXES for pin in ("a", "b", "hall_a", "hall_b", "home", "far")),
    *("wind", "wind_loop", "rain", "snow", "estop", "sda", "scl"),
    *("gps_tx", "gps_rx", "rs485_tx", "rs485_rx", "rs485_de"),
    *("led", *(f"button_{name}" for name in BUTTONS)),
    *ANALOGUE,
)

# The kind of pin that each choice of a sensor needs.
_SENSOR_KINDS = {"pulses": "counter", "bucket": "counter", "contact": "input"}
_RS485 = {"rs485_tx": "tx", "rs485_rx": "rx", "rs485_de": "output"}
_FEEDBACK_KINDS = {
    "quadrature": {"hall_a": "encoder", "hall_b": "encoder"},
    "hall": {"hall_a": "counter"},
    "reed": {"hall_a": "counter"},
    "potentiometer": {"pot": "adc"},
}
_BRIDGE_KINDS = {
    "dual-pwm": ("pwm", "pwm"),
    "pwm-dir": ("pwm", "output"),
    "relay": ("output", "output"),
}


class Use(NamedTuple):
    """A role on one of the chip's own pins."""

    role: str
    pin: int
    kind: str  # pwm, output, input, counter, encoder, adc, i2c, tx or rx

    def fault(self, why: str) -> str:
        return f"{self.role} is on pin {self.pin}, {why}"


def used_roles(values: dict[str, Any]) -> dict[str, tuple[str, str]]:
    """Each role in use: its kind of pin, and the setting that asks for it."""
    roles: dict[str, tuple[str, str]] = {}

    def need(setting: str, kinds: Mapping[str, str], when: object = None) -> None:
        value = values.get(setting)
        if when is None or value == when:
            why = f"{setting} is {str(value).lower()}"
            roles.update({role: (kind, why) for role, kind in kinds.items()})

    for axis in axis_names(values):
        a, b = _BRIDGE_KINDS[values[f"{axis}.bridge"]]
        need("mount.type", {f"{axis}_a": a, f"{axis}_b": b})
        encoder = values[f"{axis}.encoder"]
        pins = _FEEDBACK_KINDS.get(encoder, {})
        need(f"{axis}.encoder", {f"{axis}_{pin}": kind for pin, kind in pins.items()})
        if encoder == "inclinometer" and values.get("inclinometer.sensor") != "witmotion":
            need(f"{axis}.encoder", {"sda": "i2c", "scl": "i2c"})
        if values.get(f"{axis}.far_switch") not in (None, "none"):
            need(f"{axis}.far_switch", {f"{axis}_far": "input"})
        need(f"{axis}.homing", {f"{axis}_home": "input"}, "switch")
        need(f"{axis}.current_sensor", {f"{axis}_current": "adc"}, "adc")
    for sensor in _SIMPLE_ANALOGUE:
        need(f"{sensor}.sensor", {sensor: "adc"}, "adc")
    for sensor in ("wind", "rain", "snow"):
        need(f"{sensor}.sensor", {f"{sensor}_adc": "adc"}, "adc")
        if kind := _SENSOR_KINDS.get(values[f"{sensor}.sensor"]):
            need(f"{sensor}.sensor", {sensor: kind})
    need("photo.sensor", dict.fromkeys(_PHOTO, "adc"), "adc")
    need("wind.cable_loop", {"wind_loop": "input"}, True)
    need("estop.fitted", {"estop": "input"}, True)
    need("led.enabled", {"led": "output"}, True)
    need("buttons.enabled", {f"button_{name}": "input" for name in BUTTONS}, True)
    need("clock.chip", {"sda": "i2c", "scl": "i2c"}, "ds3231")
    need("clock.gps", {"gps_tx": "tx", "gps_rx": "rx"}, True)
    need("modbus.enabled", _RS485, True)
    for polled in polled_sensors(values):
        need(polled.setting, _RS485)
    return roles
