"""Each axis's motor driver, motor, feedback and switches."""

from collections.abc import Iterator, Mapping
from typing import Any

from sunward.settings import axis_names
from sunward_sim.config.supply import nominal_v
from sunward_tools.wiring.modules import on_i2c, on_rs485
from sunward_tools.wiring.parts import CIRCUIT_A, FIVE_VOLTS, GROUND, LOGIC, Part, Pins, Wire
from sunward_tools.wiring.power import motor_rail, supply_rail

_PULL_DOWN = "4.7k to GND at the driver"
_FUSE = "through this motor's fuse"
_SURGES = "Fit 470 uF and a TVS diode across its supply."
_BTS7960_HIGHEST_BATTERY_V = 12  # it is rated for 27 V
_MPU6050_WITH_AD0_LOW = 0x68
_JOBS = {
    "tip-tilt": ("east-west", "north-south"),
    "az-el": ("turning", "tilting"),
    "horizontal": ("east-west",),
    "polar": ("east-west",),
    "vertical": ("turning",),
    "inclination": ("north-south",),
}


def parts(values: Mapping[str, Any], pins: Pins) -> Iterator[Part]:
    for index, axis in enumerate(axis_names(dict(values))):
        name = f"Axis {index + 1}"
        motor = f"the {_JOBS[values['mount.type']][index]} motor"
        driver = _DRIVERS[values[f"{axis}.bridge"]](values, pins, axis, motor)
        for part in (driver, *_feedback(values, pins, axis), *_guards(values, pins, axis)):
            yield part._replace(name=f"{name}: {part.name}")
    if any(values[f"{axis}.encoder"] == "inclinometer" for axis in axis_names(dict(values))):
        yield _inclinometer(values, pins)


def _leads(one: str, other: str, motor: str) -> list[Wire]:
    return [Wire(one, f"one wire of {motor}"), Wire(other, "its other wire")]


def _relays(values: Mapping[str, Any], pins: Pins, axis: str, motor: str) -> Part:
    return Part(
        "two-relay module, 5 V coils",
        [
            pins.wire("IN1", f"{axis}_a", _PULL_DOWN),
            pins.wire("IN2", f"{axis}_b", _PULL_DOWN),
            Wire("DC+", FIVE_VOLTS),
            Wire("DC-, NC1, NC2", GROUND),
            Wire("NO1, NO2", motor_rail(values), _FUSE),
            *_leads("COM1", "COM2", motor),
        ],
        "Set both of its jumpers to H. A module that switches on at a low input is not safe.",
    )


def _two_pwm_inputs(values: Mapping[str, Any], pins: Pins, axis: str, motor: str) -> Part:
    advice = "It does nothing until R_EN and L_EN are connected. Leave R_IS and L_IS open."
    if nominal_v(values) > _BTS7960_HIGHEST_BATTERY_V:
        advice += " A BTS7960 takes at most 27 V, and a 24 V battery on charge gives more."
    return Part(
        "H-bridge, such as a BTS7960 (IBT-2)",
        [
            pins.wire("RPWM", f"{axis}_a", _PULL_DOWN),
            pins.wire("LPWM", f"{axis}_b", _PULL_DOWN),
            Wire("R_EN, L_EN, VCC", LOGIC),
            Wire("GND, B-", GROUND),
            Wire("B+", motor_rail(values), _FUSE),
            *_leads("M+", "M-", motor),
        ],
        f"{advice} {_SURGES}",
    )


def _pwm_and_direction(values: Mapping[str, Any], pins: Pins, axis: str, motor: str) -> Part:
    return Part(
        "H-bridge, such as a DRV8874",
        [
            pins.wire("EN (or PWM)", f"{axis}_a", _PULL_DOWN),
            pins.wire("PH (or DIR)", f"{axis}_b", _PULL_DOWN),
            Wire("nSLEEP", LOGIC),
            Wire("GND, PMODE", GROUND),
            Wire("VIN", motor_rail(values), _FUSE),
            *_leads("OUT1", "OUT2", motor),
        ],
        "EN sets the speed, so never tie it to 3.3 V. Some bridges have no nSLEEP or PMODE. "
        + _SURGES,
    )


_DRIVERS = {"relay": _relays, "dual-pwm": _two_pwm_inputs, "pwm-dir": _pwm_and_direction}


def _feedback(values: Mapping[str, Any], pins: Pins, axis: str) -> Iterator[Part]:
    kind = values[f"{axis}.encoder"]
    if kind == "reed":
        wires = [pins.wire("one wire", f"{axis}_hall_a", CIRCUIT_A), Wire("the other", GROUND)]
        yield Part("reed contact", wires, "These are the two thin wires.")
    elif kind in ("hall", "quadrature"):
        channels = "ab" if kind == "quadrature" else "a"
        wires = [pins.wire(name.upper(), f"{axis}_hall_{name}", CIRCUIT_A) for name in channels]
        yield Part(
            "Hall sensor",
            [*wires, Wire("+", FIVE_VOLTS), Wire("-", GROUND)],
            "If an output measures 5 V with nothing connected, it would harm the board: see "
            "Inputs in docs/hardware.md.",
        )
    elif kind == "potentiometer":
        wires = [Wire("one end", LOGIC, "through 1k"), pins.wire("wiper", f"{axis}_pot")]
        wires.append(Wire("the other end", GROUND, "through 1k"))
        advice = (
            "Also fit 1M and 10 nF side by side, from the wiper's pin to GND. The three "
            "resistors suit a 10k track, and they let the tracker tell a cut wire."
        )
        yield Part("potentiometer", wires, advice)


def _inclinometer(values: Mapping[str, Any], pins: Pins) -> Part:
    advice = "Fix it firmly to the panel's frame, any way round."
    if values["inclinometer.sensor"] == "witmotion":
        return Part("Tilt sensor on RS-485", on_rs485(supply_rail(values)), advice)
    strap = GROUND if values["inclinometer.address"] == _MPU6050_WITH_AD0_LOW else LOGIC
    wires = [*on_i2c(pins, "VCC"), Wire("AD0", strap)]
    return Part("MPU6050 tilt sensor", wires, f"{advice} Keep its cable short.")


def _guards(values: Mapping[str, Any], pins: Pins, axis: str) -> Iterator[Part]:
    home = "at one end of the travel"
    if axis == "axis1" and values["mount.type"] in ("az-el", "vertical"):
        home = f"when the panel faces a bearing of about {values['axis1.home_deg'] % 360:.0f} deg"
    for end, where in (("home", home), ("far", "at the other end of the travel")):
        if f"{axis}_{end}" in pins:
            contact = "NC" if values[f"{axis}.{end}_switch"] == "normally-closed" else "NO"
            wires = [pins.wire(contact, f"{axis}_{end}", CIRCUIT_A), Wire("COM", GROUND)]
            yield Part(f"{end} switch", wires, f"The frame presses it {where}.")
    if f"{axis}_current" in pins:
        wires = [pins.wire("OUT", f"{axis}_current"), Wire("VCC", LOGIC), Wire("GND", GROUND)]
        yield Part("current sensor", wires, "It goes in the supply to this axis's driver.")
