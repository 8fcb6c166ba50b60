"""The faults that a run can inject, by name."""

from typing import NamedTuple

from sunward_sim.run import failures
from sunward_sim.run.failures import DriveSwitch, Switch

GUST_M_S = 30.0
_OVERLOAD_DRAG = 0.5
_CLOCK_JUMP_S = 6 * 3600
_HEAD = ("photo.sensor", "none")
_UNCOUNTED = "none potentiometer inclinometer"
_FEEDBACK = ("axis.encoder", "none")
_POT = ("axis.encoder", "quadrature hall reed none inclinometer")
_FAR = ("axis.far_switch", "none None")


class Kind(NamedTuple):
    what: str
    switch: Switch | None = None
    drive: DriveSwitch | None = None
    seconds: float | None = None  # None: to the end of the run
    needs: tuple[str, str] | None = None  # a setting, and the values that it must not have


KINDS = {
    "gust": Kind(f"{GUST_M_S:g} m/s of wind", lambda rig, on: None, seconds=60),
    "squall": Kind("the wind rises from 6 to 28 m/s in 30 s", lambda rig, on: None, seconds=120),
    "power-cut": Kind("the board loses power", lambda rig, on: rig.power(not on), seconds=60),
    "stall": Kind("the array jams", drive=lambda rig, motor, on: motor.jam(on)),
    "overload": Kind("a load slows the drive to about 40%", drive=failures.drags(_OVERLOAD_DRAG)),
    "motor-dead": Kind("the motor cannot turn", drive=failures.drags(2.0)),
    "encoder-dead": Kind(
        "no pulses, or no reading", drive=failures.sets("gain", 0.0, 1.0), needs=_FEEDBACK
    ),
    "encoder-half": Kind(
        "one channel, or every other pulse, is lost",
        drive=failures.half_dead,
        needs=("axis.encoder", _UNCOUNTED),
    ),
    "encoder-noise": Kind(
        "40% too many pulses, or 40% of the readings wild",
        drive=failures.sets("noise", 0.4, 0.0),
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
        "the far switch sticks as if pressed",
        drive=failures.sets("far_stuck", True, None),
        needs=_FAR,
    ),
    "far-switch-dead": Kind(
        "the far switch never acts", drive=failures.sets("far_stuck", False, None), needs=_FAR
    ),
    "motor-reversed": Kind(
        "the motor's wires are swapped", drive=failures.sets("rewired_polarity", -1, 1)
    ),
    "runaway": Kind("the axis creeps with no power", drive=failures.runaway, seconds=10),
    "brownout": Kind("starting the motor resets the board", drive=failures.brownout),
    "reed-chatter": Kind(
        "the reed contact chatters in wind, wherever it stops",
        drive=failures.chatter,
        needs=("axis.encoder", "quadrature hall " + _UNCOUNTED),
    ),
    "switch-closed": Kind(
        "the home switch sticks closed",
        drive=failures.sets("switch_stuck", True, None),
        needs=("axis.homing", "end-stop"),
    ),
    "switch-open": Kind(
        "the home switch sticks open",
        drive=failures.sets("switch_stuck", False, None),
        needs=("axis.homing", "end-stop"),
    ),
    "anemometer-dead": Kind("its cable is cut", failures.anemometer, needs=("wind.sensor", "none")),
    "anemometer-garbled": Kind(
        "it sends nonsense", failures.anemometer_garbled, needs=("wind.sensor", "pulses adc none")
    ),
    "pyranometer-dead": Kind(
        "both light sensors read 0 V", failures.pyranometer(lambda volts: 0.0)
    ),
    "pyranometer-stuck": Kind("both keep their reading", failures.pyranometer(lambda volts: volts)),
    "photo-dead": Kind(
        "the head's left cell reads 0 V", failures.photo_cell(lambda rig: 0.0), needs=_HEAD
    ),
    "photo-covered": Kind(
        "dirt covers that cell",
        failures.photo_cell(lambda rig: rig.values["photo.zero_v"]),
        needs=_HEAD,
    ),
    "photo-swapped": Kind(
        "the left and right cells change places", failures.photo_swapped, needs=_HEAD
    ),
    "clock-lost": Kind(
        "a brief power cut, with a flat clock battery", failures.clock_lost, seconds=1
    ),
    "clock-jump": Kind("the clock chip gains six hours", failures.clock_moves(_CLOCK_JUMP_S)),
    "clock-backwards": Kind("the clock chip loses a month", failures.clock_moves(-30 * 86400)),
    "bus-dead": Kind("no I2C part answers", lambda rig, on: setattr(rig.plant.bus, "broken", on)),
    "low-battery": Kind("the supply drops by 15%", failures.low_battery),
    "weak-supply": Kind("the supply cannot start one motor beside another", failures.weak_supply),
    "snow-stuck": Kind(
        "the snow sensor stays wet",
        lambda rig, on: setattr(rig.plant.sensors, "snow_stuck", on),
        needs=("snow.sensor", "none bucket"),
    ),
    "estop": Kind(
        "the emergency stop opens", failures.estop, seconds=60, needs=("estop.fitted", "False")
    ),
    "flash-full": Kind("no file can be written", failures.flash_full),
    "master-silent": Kind(
        "the RS-485 master stops",
        lambda rig, on: setattr(rig.plant.rs485, "silenced", on),
        needs=("modbus.silence_s", "0"),
    ),
    "wifi-lost": Kind(
        "the access point is gone", failures.wifi_lost, needs=("wifi.enabled", "False")
    ),
}
