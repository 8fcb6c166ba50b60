"""What each failure does to the plant, and what the judge excuses for it.

Each switch is called with True when its failure begins, and with False when it ends.
"""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from sunward_sim.hardware.files import MemoryFiles
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.wind import MEAN_MS
from sunward_sim.run.judge import HALT_MS
from sunward_sim.run.judge.excuses import FOR_EVER, MOVING, SEEING_WIND

if TYPE_CHECKING:
    from sunward_sim.run.rig import Rig

_FLASH_RETRY_MS = 1200000
_FLAT_BATTERY = 0.85  # of the full supply
_WEAK_SUPPLY_SAG = 0.11  # of the full supply, for each motor's running current
_PLAIN_BREEZE_M_S = 6.0
_PLAIN_ZERO_M_S = 3.0
_NOTICE_MS = 10000
_GLITCH_MS = 20  # no hand opens a contact for so short a time
_PRESS_MS = 1500  # a press that lasts this long must be noticed by a board that is on

Switch = Callable[["Rig", bool], None]
DriveSwitch = Callable[["Rig", Motor, bool], None]


def sets(attribute: str, broken: object, sound: object) -> DriveSwitch:
    return lambda rig, motor, on: setattr(motor, attribute, broken if on else sound)


def drags(drag: float) -> DriveSwitch:
    def switch(rig: "Rig", motor: Motor, on: bool) -> None:
        motor.extra_drag = max(motor.extra_drag + (drag if on else -drag), 0.0)

    return switch


def half_dead(rig: "Rig", motor: Motor, on: bool) -> None:
    # With one of its two channels gone, a quadrature count only rocks to and fro.
    motor.gain = 1.0 if not on else 0.0 if motor.quadrature else 0.5


def runaway(rig: "Rig", motor: Motor, on: bool) -> None:
    motor.note()
    motor.creep = 0.3 * on
    for subject in (motor.axis, "creep of " + motor.axis):
        rig.judge.excuses.set(subject, "creeping", on)


def chatter(rig: "Rig", motor: Motor, on: bool) -> None:
    rig.plant.sensors.reeds[motor.axis].loose = on


def brownout(rig: "Rig", motor: Motor, on: bool) -> None:
    def sag(started: Motor) -> None:
        rig.judge.check_halt(started)
        rig.sag()

    motor.on_start = sag if on else rig.judge.check_halt


def _reports_lost(rig: "Rig", on: bool) -> None:
    """The tracker is blind to the wind until its patience runs out, and no longer."""
    if on:
        patience_s = rig.values["wind.silence_s"] if rig.values["wind.sensor"] == "mqtt" else 0
        rig.judge.excuses.grant(SEEING_WIND, "noticing", 1000 * patience_s + _NOTICE_MS)


def anemometer_garbled(rig: "Rig", on: bool) -> None:
    assert rig.plant.wind_reporter
    rig.plant.wind_reporter.garbled = on
    _reports_lost(rig, on)


def wifi_lost(rig: "Rig", on: bool) -> None:
    rig.plant.radio.in_range = not on
    if rig.values["wind.sensor"] == "mqtt":
        _reports_lost(rig, on)


def _has_live_zero(values: Mapping[str, Any]) -> bool:
    """Whether a calm gives a voltage. From a kit's generator it gives none, as a cut cable does."""
    zero_m_s = values["wind.zero_v"] * values["wind.scale_m_s_per_v"]
    return bool(values["wind.sensor"] == "adc" and zero_m_s > _PLAIN_ZERO_M_S)


def anemometer(rig: "Rig", on: bool) -> None:
    if rig.plant.wind_reporter:
        rig.plant.wind_reporter.silent = on
        _reports_lost(rig, on)
        return
    rig.plant.sensors.cut_anemometer(on)
    # Silence that follows a good breeze gives itself away; in a calm, only its wiring can.
    breeze = rig.plant.wind.means(np.array([float(rig.timer.ms)]), MEAN_MS)[0]
    wired = rig.values["wind.cable_loop"] or _has_live_zero(rig.values)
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


def pyranometer(volts: Callable[[float], float]) -> Switch:
    def switch(rig: "Rig", on: bool) -> None:
        sensors = rig.plant.sensors
        for role in ("ghi", "poa"):
            sensors.forced.pop(role, None)
            if on:
                sensors.forced[role] = volts(sensors.volts[role]())

    return switch


def photo_cell(volts: Callable[["Rig"], float]) -> Switch:
    def switch(rig: "Rig", on: bool) -> None:
        rig.plant.sensors.forced.pop("photo_left", None)
        if on:
            rig.plant.sensors.forced["photo_left"] = volts(rig)

    return switch


def photo_swapped(rig: "Rig", on: bool) -> None:
    rig.plant.sensors.head.swapped = on


def clock_lost(rig: "Rig", on: bool) -> None:
    if on:
        rig.plant.clock.lose_time()
    rig.power(not on)


def clock_moves(seconds: int) -> Switch:
    def switch(rig: "Rig", on: bool) -> None:
        rig.plant.clock.ahead_s += seconds * on

    return switch


def low_battery(rig: "Rig", on: bool) -> None:
    rig.plant.supply.charge = _FLAT_BATTERY if on else 1.0
    for motor in rig.plant.motors:
        motor.troubled = motor.watched = True


def weak_supply(rig: "Rig", on: bool) -> None:
    values = rig.values
    weak_ohms = _WEAK_SUPPLY_SAG * values["plant.supply_v"] / values["plant.motor_a"]
    rig.plant.supply.ohms = weak_ohms if on else values["plant.supply_ohm"]


def estop(rig: "Rig", on: bool) -> None:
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


def flash_full(rig: "Rig", on: bool) -> None:
    assert isinstance(rig.plant.files, MemoryFiles)
    rig.plant.files.full = on
    rig.judge.forgetful_until = FOR_EVER if on else rig.timer.ms + _FLASH_RETRY_MS
