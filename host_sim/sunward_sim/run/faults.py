"""Failures to inject into the plant, and console commands to type, each at a time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sunward_sim.config.links import hide_password
from sunward_sim.hardware.files import MemoryFiles
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.wind import MEAN_MS
from sunward_sim.run.judge import HALT_MS, hail
from sunward_sim.run.judge.excuses import FOR_EVER, MOVING, SEEING_WIND, TRACKING

if TYPE_CHECKING:
    from sunward_sim.run.rig import Rig

GUST_M_S = 30.0
_SQUALL_M_S, _SQUALL_RISE_S = (6.0, 28.0), 30
WINDS = ("gust", "squall")  # these are weather, and excuse nothing
_CLOCK_JUMP_S = 6 * 3600
_HEAD = ("photo.sensor", "none")
_UNCOUNTED = "none potentiometer inclinometer"
_FEEDBACK = ("axis.encoder", "none")
_POT = ("axis.encoder", "quadrature hall reed none inclinometer")
_FAR = ("axis.far_switch", "none None")
_FLASH_RETRY_MS = 1200000
_FLAT_BATTERY = 0.85  # of the full supply
_WEAK_SUPPLY_SAG = 0.11  # of the full supply, for each motor's running current
_OVERLOAD_DRAG = 0.5
_PLAIN_BREEZE_M_S = 6.0
_NOTICE_MS = 10000
_GLITCH_MS = 20  # no hand opens a contact for so short a time
_PRESS_MS = 1500  # a press that lasts this long must be noticed by a board that is on
_UPSETTING = ("clock-lost", "clock-jump", "clock-backwards", "bus-dead")  # until the time is set
_HARMLESS = ("status", "sensors", "get", "log", "help", "sun", "version", "clear", "save", "auto")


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
    needs: tuple[str, str] | None = None  # a setting, and the values that it must not have


def _sets(attribute: str, broken: object, sound: object) -> DriveSwitch:
    return lambda rig, motor, on: setattr(motor, attribute, broken if on else sound)


def _drags(drag: float) -> DriveSwitch:
    def switch(rig: "Rig", motor: Motor, on: bool) -> None:
        motor.extra_drag = max(motor.extra_drag + (drag if on else -drag), 0.0)

    return switch


def _half_dead(rig: "Rig", motor: Motor, on: bool) -> None:
    # With one of its two channels gone, a quadrature count only rocks to and fro.
    motor.gain = 1.0 if not on else 0.0 if motor.quadrature else 0.5


def _runaway(rig: "Rig", motor: Motor, on: bool) -> None:
    motor.note()
    motor.creep = 0.3 * on
    for subject in (motor.axis, "creep of " + motor.axis):
        rig.judge.excuses.set(subject, "creeping", on)


def _chatter(rig: "Rig", motor: Motor, on: bool) -> None:
    rig.plant.sensors.reeds[motor.axis].loose = on


def _brownout(rig: "Rig", motor: Motor, on: bool) -> None:
    def sag(started: Motor) -> None:
        rig.judge.check_halt(started)
        rig.sag()

    motor.on_start = sag if on else rig.judge.check_halt


def _reports_lost(rig: "Rig", on: bool) -> None:
    """The tracker is blind to the wind until its patience runs out, and no longer."""
    if on:
        patience_s = rig.values["wind.silence_s"] if rig.values["wind.sensor"] == "mqtt" else 0
        rig.judge.excuses.grant(SEEING_WIND, "noticing", 1000 * patience_s + _NOTICE_MS)


def _anemometer_garbled(rig: "Rig", on: bool) -> None:
    assert rig.plant.wind_reporter
    rig.plant.wind_reporter.garbled = on
    _reports_lost(rig, on)


def _wifi_lost(rig: "Rig", on: bool) -> None:
    rig.plant.radio.in_range = not on
    if rig.values["wind.sensor"] == "mqtt":
        _reports_lost(rig, on)


def _anemometer(rig: "Rig", on: bool) -> None:
    if rig.plant.wind_reporter:
        rig.plant.wind_reporter.silent = on
        _reports_lost(rig, on)
        return
    rig.plant.sensors.cut_anemometer(on)
    # Silence that follows a good breeze gives itself away; in a calm, only a cable loop does.
    breeze = rig.plant.wind.means(np.array([float(rig.timer.ms)]), MEAN_MS)[0]
    wired = rig.values["wind.cable_loop"] or rig.values["wind.sensor"] == "adc"
    excuses, runtime = rig.judge.excuses, rig.runtime
    if not on:
        excuses.set(SEEING_WIND, "anemometer", False)
        return
    excuses.grant(SEEING_WIND, "noticing", 3 * MEAN_MS)
    heard_breeze = breeze > _PLAIN_BREEZE_M_S and rig.timer.ms - rig.booted_ms > MEAN_MS

    def settle() -> None:
        watched = runtime and rig.runtime is runtime and rig.timer.ms > rig.judge.forgetful_until
        if not (wired or heard_breeze and watched or rig.plant.sensors.anemometer_alive):
            excuses.set(SEEING_WIND, "anemometer", True)

    rig.at(rig.timer.ms + _NOTICE_MS, settle)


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
    rig.plant.supply.charge = _FLAT_BATTERY if on else 1.0
    for motor in rig.plant.motors:
        motor.troubled = motor.watched = True


def _weak_supply(rig: "Rig", on: bool) -> None:
    values = rig.values
    weak_ohms = _WEAK_SUPPLY_SAG * values["plant.supply_v"] / values["plant.motor_a"]
    rig.plant.supply.ohms = weak_ohms if on else values["plant.supply_ohm"]


def _estop(rig: "Rig", on: bool) -> None:
    """A real press must stop the motors at once, and halt the tracker if the board sees it."""
    sensors, runtime = rig.plant.sensors, rig.runtime
    sensors.estop_pressed = on

    def after(ms: int, expect: Callable[[], None]) -> None:
        def check() -> None:
            if sensors.estop_pressed and rig.presses == presses:
                expect()

        rig.at(rig.timer.ms + ms, check)

    def stopped() -> None:
        for motor in rig.plant.motors:
            if motor.duty:
                rig.judge.violate(f"{motor.axis} moved while halted")

    def halted() -> None:
        if runtime and rig.runtime is runtime:
            rig.judge.halt(True)

    presses = rig.presses = rig.presses + 1
    if on:
        after(_GLITCH_MS, lambda: rig.judge.excuses.set(MOVING, "halt", True))
        after(HALT_MS + 10, stopped)
        after(_PRESS_MS, halted)


def _flash_full(rig: "Rig", on: bool) -> None:
    assert isinstance(rig.plant.files, MemoryFiles)
    rig.plant.files.full = on
    rig.judge.forgetful_until = FOR_EVER if on else rig.timer.ms + _FLASH_RETRY_MS


KINDS = {
    "gust": Kind(f"{GUST_M_S:g} m/s of wind", lambda rig, on: None, seconds=60),
    "squall": Kind("the wind rises from 6 to 28 m/s in 30 s", lambda rig, on: None, seconds=120),
    "power-cut": Kind("the board loses power", lambda rig, on: rig.power(not on), seconds=60),
    "stall": Kind("the array jams", drive=lambda rig, motor, on: motor.jam(on)),
    "overload": Kind("a load slows the drive to about 40%", drive=_drags(_OVERLOAD_DRAG)),
    "motor-dead": Kind("the motor cannot turn", drive=_drags(2.0)),
    "encoder-dead": Kind(
        "no pulses, or no reading", drive=_sets("gain", 0.0, 1.0), needs=_FEEDBACK
    ),
    "encoder-half": Kind(
        "one channel, or every other pulse, is lost",
        drive=_half_dead,
        needs=("axis.encoder", _UNCOUNTED),
    ),
    "encoder-noise": Kind(
        "40% too many pulses, or 40% of the readings wild",
        drive=_sets("noise", 0.4, 0.0),
        needs=_FEEDBACK,
    ),
    "pot-worn": Kind(
        "the track wears through where the wiper is",
        drive=lambda rig, motor, on: rig.plant.pots[motor.axis].wear(on),
        needs=_POT,
    ),
    "pot-ground-cut": Kind(
        "the potentiometer's ground wire is cut",
        drive=lambda rig, motor, on: setattr(rig.plant.pots[motor.axis], "ground_cut", on),
        needs=_POT,
    ),
    "far-switch-pressed": Kind(
        "the far switch sticks as if pressed", drive=_sets("far_stuck", True, None), needs=_FAR
    ),
    "far-switch-dead": Kind(
        "the far switch never acts", drive=_sets("far_stuck", False, None), needs=_FAR
    ),
    "motor-reversed": Kind("the motor's wires are swapped", drive=_sets("rewired_polarity", -1, 1)),
    "runaway": Kind("the axis creeps with no power", drive=_runaway, seconds=10),
    "brownout": Kind("starting the motor resets the board", drive=_brownout),
    "reed-chatter": Kind(
        "the reed contact chatters in wind, wherever it stops",
        drive=_chatter,
        needs=("axis.encoder", "quadrature hall " + _UNCOUNTED),
    ),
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
    "anemometer-garbled": Kind(
        "it sends nonsense", _anemometer_garbled, needs=("wind.sensor", "pulses adc none")
    ),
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
    "weak-supply": Kind("the supply cannot start one motor beside another", _weak_supply),
    "snow-stuck": Kind(
        "the snow sensor stays wet",
        lambda rig, on: setattr(rig.plant.sensors, "snow_stuck", on),
        needs=("snow.sensor", "none bucket"),
    ),
    "estop": Kind("the emergency stop opens", _estop, seconds=60, needs=("estop.fitted", "False")),
    "flash-full": Kind("no file can be written", _flash_full),
    "master-silent": Kind(
        "the RS-485 master stops",
        lambda rig, on: setattr(rig.plant.rs485, "silenced", on),
        needs=("modbus.silence_s", "0"),
    ),
    "wifi-lost": Kind("the access point is gone", _wifi_lost, needs=("wifi.enabled", "False")),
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
            motor.troubled = motor.watched = True
            kind.drive(rig, motor, on)
        for motor in rig.plant.motors:
            motor.feel_load()
        if fault.name not in WINDS:
            rig.judge.fault(f"{label} {fault.utc}", on or fault.name in _UPSETTING)

    first = round((fault.utc - rig.timer.start) * 1000)
    seconds = fault.seconds or kind.seconds
    rig.at(first, lambda: switch(True))
    if seconds:
        last = first + round(seconds * 1000)
        rig.at(last, lambda: switch(False))
        if fault.name == "gust":
            rig.blasts.append((first, last, GUST_M_S))
        elif fault.name == "squall":
            rig.blasts += _squall(first, last)


def _squall(first_ms: int, last_ms: int) -> list[tuple[int, int, float]]:
    """A blast for each second of its rise, and one for the rest."""
    starts = [*range(first_ms, last_ms, 1000)][: _SQUALL_RISE_S + 1]
    speeds = np.interp(np.arange(len(starts)) + 0.5, (0, _SQUALL_RISE_S), _SQUALL_M_S)
    return list(zip(starts, [*starts[1:], last_ms], speeds.tolist(), strict=True))


def _type_in(rig: "Rig", command: Command) -> None:
    def send() -> None:
        if not rig.runtime:
            rig.record("console", f"{hide_password(command.text)} (unheard: the board is off)")
            return
        rig.record("console", hide_password(command.text))
        expect_command(rig, command.text)
        rig.plant.console.take()
        rig.send(command.text.encode() + b"\n")
        rig.at(rig.timer.ms + 2000, lambda: _record_reply(rig))

    rig.at(round((command.utc - rig.timer.start) * 1000), send)


def _record_reply(rig: "Rig") -> None:
    for line in rig.plant.console.take().decode().splitlines()[1:]:
        rig.record("console", "> " + line)


def expect_command(rig: "Rig", line: str) -> None:
    """Tell the judge what a typed line changes."""
    judge, word = rig.judge, line.lower().split()[0]

    def check() -> None:
        for motor in rig.plant.motors:
            judge.check_halt(motor)

    if rig.values["hail.outranks_wind"]:
        hail.note_order(judge.excuses, line)
    if word == "halt":
        judge.halt(True)
        rig.at(rig.timer.ms + HALT_MS + 10, check)
    elif word == "auto" and not rig.plant.sensors.estop_pressed:
        judge.halt(False)
        judge.excuses.set(TRACKING, "order", False)
    elif word in ("set", "time"):
        judge.excuses.set(TRACKING, "settings", True)
    elif word not in _HARMLESS:
        judge.excuses.set(TRACKING, "order", True)
