"""Failures to inject into the plant, and console commands to type, each at a time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sunward_sim.config.links import hide_password
from sunward_sim.hardware.files import MemoryFiles
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.wind import MEAN_MS
from sunward_sim.run.judge import FOR_EVER

if TYPE_CHECKING:
    from sunward_sim.run.rig import Rig

GUST_M_S = 30.0
_CLOCK_JUMP_S = 6 * 3600
_HEAD = ("photo.sensor", "none")
_FLASH_RETRY_MS = 1200000
_FLAT_BATTERY = 0.85  # of the full supply


@dataclass(frozen=True)
class Fault:
    name: str
    utc: float
    axis: int = 1
    seconds: float | None = None  # None: as long as its kind lasts by default


@dataclass(frozen=True)
class Command:
    text: str
    utc: float


Switch = Callable[["Rig", bool], None]
DriveSwitch = Callable[["Rig", Motor, bool], None]


class Kind(NamedTuple):
    what: str
    switch: Switch | None = None
    drive: DriveSwitch | None = None
    seconds: float | None = None  # None: to the end of the run
    needs: tuple[str, str] | None = None  # a setting, and the value that it must not have


def _sets(attribute: str, broken: object, sound: object) -> DriveSwitch:
    return lambda rig, motor, on: setattr(motor, attribute, broken if on else sound)


def _half_dead(rig: "Rig", motor: Motor, on: bool) -> None:
    # With one of its two channels gone, a quadrature count only rocks to and fro.
    motor.gain = 1.0 if not on else 0.0 if motor.quadrature else 0.5


def _reversed(rig: "Rig", motor: Motor, on: bool) -> None:
    motor.polarity = -1 if on else 1
    if motor.duty:  # nobody swaps live wires
        motor.polarity *= -1
        rig.at(rig.timer.ms + 1000, lambda: _reversed(rig, motor, on))


def _runaway(rig: "Rig", motor: Motor, on: bool) -> None:
    motor.note()
    motor.creep = 0.3 * on


def _brownout(rig: "Rig", motor: Motor, on: bool) -> None:
    def sag(started: Motor) -> None:
        rig.judge.check_halt(started)
        rig.at(rig.timer.ms + 30, lambda: rig.power(False, sag=True))
        rig.at(rig.timer.ms + 60, lambda: rig.power(True))

    motor.on_start = sag if on else rig.judge.check_halt


def _anemometer(rig: "Rig", on: bool) -> None:
    rig.plant.sensors.cut_anemometer(on)
    # Silence that follows a good breeze gives itself away; in a calm, only a cable loop does.
    breeze = rig.plant.wind.means(np.array([float(rig.timer.ms)]), MEAN_MS)[0]
    plain = breeze > 6 or rig.values["wind.cable_loop"] or rig.values["wind.sensor"] == "adc"
    if not on or not plain:
        rig.judge.excuse("wind", "anemometer", on)
    else:
        rig.judge.excuse("wind", "noticing", True)
        rig.judge.excuse("wind", "noticing", False, 3 * MEAN_MS)


def _pyranometer(volts: Callable[[float], float]) -> Switch:
    def switch(rig: "Rig", on: bool) -> None:
        sensors = rig.plant.sensors
        for role in ("ghi", "poa"):
            sensors.forced.pop(role, None)
            if on:
                sensors.forced[role] = volts(sensors.volts[role]())

    return switch


def _photo_cell(volts: Callable[["Rig"], float]) -> Switch:
    def switch(rig: "Rig", on: bool) -> None:
        rig.plant.sensors.forced.pop("photo_left", None)
        if on:
            rig.plant.sensors.forced["photo_left"] = volts(rig)

    return switch


def _photo_swapped(rig: "Rig", on: bool) -> None:
    rig.plant.sensors.head.swapped = on


def _clock_lost(rig: "Rig", on: bool) -> None:
    if on:
        rig.plant.clock.lose_time()
    rig.power(not on)


def _clock_moves(seconds: int) -> Switch:
    def switch(rig: "Rig", on: bool) -> None:
        rig.plant.clock.ahead_s += seconds * on

    return switch


def _low_battery(rig: "Rig", on: bool) -> None:
    share = _FLAT_BATTERY if on else 1.0
    rig.plant.sensors.supply_v = share * rig.values["plant.supply_v"]
    for motor in rig.plant.motors:
        motor.supply = share


def _estop(rig: "Rig", on: bool) -> None:
    rig.plant.sensors.estop_pressed = on
    if on and rig.runtime:
        _expect_halt(rig)


def _flash_full(rig: "Rig", on: bool) -> None:
    assert isinstance(rig.plant.files, MemoryFiles)
    rig.plant.files.full = on
    rig.judge.forgetful_until = FOR_EVER if on else rig.timer.ms + _FLASH_RETRY_MS


KINDS = {
    "gust": Kind(f"{GUST_M_S:g} m/s of wind", lambda rig, on: None, seconds=60),
    "power-cut": Kind("the board loses power", lambda rig, on: rig.power(not on), seconds=60),
    "stall": Kind("the array jams", drive=lambda rig, motor, on: motor.jam(on)),
    "overload": Kind("the drive slows to 40%", drive=_sets("load", 0.4, 1.0)),
    "motor-dead": Kind("the motor cannot turn", drive=_sets("load", 0.0, 1.0)),
    "encoder-dead": Kind("no pulses", drive=_sets("gain", 0.0, 1.0)),
    "encoder-half": Kind("one channel, or every other pulse, is lost", drive=_half_dead),
    "encoder-noise": Kind("40% too many pulses", drive=_sets("noise", 0.4, 0.0)),
    "motor-reversed": Kind("the motor's wires are swapped", drive=_reversed),
    "runaway": Kind("the axis creeps with no power", drive=_runaway, seconds=10),
    "brownout": Kind("starting the motor resets the board", drive=_brownout),
    "switch-closed": Kind(
        "the home switch sticks closed",
        drive=_sets("switch_stuck", True, None),
        needs=("axis.homing", "end-stop"),
    ),
    "switch-open": Kind(
        "the home switch sticks open",
        drive=_sets("switch_stuck", False, None),
        needs=("axis.homing", "end-stop"),
    ),
    "anemometer-dead": Kind("its cable is cut", _anemometer, needs=("wind.sensor", "none")),
    "pyranometer-dead": Kind("both light sensors read 0 V", _pyranometer(lambda volts: 0.0)),
    "pyranometer-stuck": Kind("both keep their reading", _pyranometer(lambda volts: volts)),
    "photo-dead": Kind("the head's left cell reads 0 V", _photo_cell(lambda rig: 0.0), needs=_HEAD),
    "photo-covered": Kind(
        "dirt covers that cell", _photo_cell(lambda rig: rig.values["photo.zero_v"]), needs=_HEAD
    ),
    "photo-swapped": Kind("the left and right cells change places", _photo_swapped, needs=_HEAD),
    "clock-lost": Kind("a brief power cut, with a flat clock battery", _clock_lost, seconds=1),
    "clock-jump": Kind("the clock chip gains six hours", _clock_moves(_CLOCK_JUMP_S)),
    "clock-backwards": Kind("the clock chip loses a month", _clock_moves(-30 * 86400)),
    "bus-dead": Kind("no I2C part answers", lambda rig, on: setattr(rig.plant.bus, "broken", on)),
    "low-battery": Kind("the supply drops by 15%", _low_battery),
    "estop": Kind("the emergency stop opens", _estop, seconds=60, needs=("estop.fitted", "False")),
    "flash-full": Kind("no file can be written", _flash_full),
    "master-silent": Kind(
        "the RS-485 master stops",
        lambda rig, on: setattr(rig.plant.rs485, "silenced", on),
        needs=("modbus.silence_s", "0"),
    ),
    "wifi-lost": Kind(
        "the access point is gone",
        lambda rig, on: setattr(rig.plant.radio, "in_range", not on),
        needs=("wifi.enabled", "False"),
    ),
}


def schedule(rig: "Rig", script: Iterable[Fault | Command]) -> None:
    for item in script:
        if isinstance(item, Fault):
            _inject(rig, item)
        else:
            _type_in(rig, item)


def _inject(rig: "Rig", fault: Fault) -> None:
    kind = KINDS[fault.name]
    label = f"{fault.name}:{fault.axis}" if kind.drive else fault.name

    def switch(on: bool) -> None:
        rig.record("plant", label + (" begins" if on else " ends"))
        if kind.switch:
            kind.switch(rig, on)
        elif kind.drive:
            motor = rig.plant.motors[fault.axis - 1]
            kind.drive(rig, motor, on)
            _make_allowances(rig, fault.name, motor, on)

    first = round((fault.utc - rig.timer.start) * 1000)
    seconds = fault.seconds or kind.seconds
    rig.at(first, lambda: switch(True))
    if seconds:
        last = first + round(seconds * 1000)
        rig.at(last, lambda: switch(False))
        if fault.name == "gust":
            rig.blasts.append((first, last, GUST_M_S))


def _make_allowances(rig: "Rig", name: str, motor: Motor, on: bool) -> None:
    judge = rig.judge
    # A reset does not say which motor caused it.
    judge.broken.update(rig.plant.frame.axes if name == "brownout" else [motor.axis])
    if name in ("overload", "runaway"):
        judge.excuse(motor.axis, name, on)
    # On a motor below its rated speed, the extra pulses pass for true ones.
    hidden_noise = name == "encoder-noise" and rig.values["plant.speed"] < 1
    hidden_creep = motor.creep and (motor.gain != 1 or not rig.runtime)
    if hidden_noise or hidden_creep or (name == "motor-reversed" and not motor.quadrature):
        judge.mislead(motor.axis)


def _type_in(rig: "Rig", command: Command) -> None:
    def send() -> None:
        if not rig.runtime:
            rig.record("console", f"{hide_password(command.text)} (unheard: the board is off)")
            return
        rig.record("console", hide_password(command.text))
        word = command.text.strip().lower()
        if word == "halt":
            _expect_halt(rig)
        elif word == "auto" and not rig.plant.sensors.estop_pressed:
            rig.judge.halt(False)
        rig.plant.console.take()
        rig.send(command.text.encode() + b"\n")
        rig.at(rig.timer.ms + 2000, lambda: _record_reply(rig))

    rig.at(round((command.utc - rig.timer.start) * 1000), send)


def _record_reply(rig: "Rig") -> None:
    for line in rig.plant.console.take().decode().splitlines()[1:]:
        rig.record("console", "> " + line)


def _expect_halt(rig: "Rig") -> None:
    def check() -> None:
        for motor in rig.plant.motors:
            rig.judge.check_halt(motor)

    rig.judge.halt(True)
    rig.at(rig.timer.ms + 260, check)
