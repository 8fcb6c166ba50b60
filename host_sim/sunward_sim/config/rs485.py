"""Which sensors the settings put on the RS-485 port, and whether they can share it."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any, NamedTuple

from sunward.drivers.witmotion import USUAL_UNIT
from sunward.settings import SettingError, axis_names


class Polled(NamedTuple):
    setting: str  # the one that puts it on the port
    unit_setting: str  # the one that gives its address


def polled_sensors(values: Mapping[str, Any]) -> list[Polled]:
    """The pins, the checks and the memory's sum all follow from this list."""
    found = []
    if values["wind.sensor"] == "modbus":
        found.append(Polled("wind.sensor", "wind.unit"))
    levelled = any(values[f"{axis}.encoder"] == "inclinometer" for axis in axis_names(dict(values)))
    if levelled and values.get("inclinometer.sensor") == "witmotion":
        found.append(Polled("inclinometer.sensor", "inclinometer.address"))
    return found


def check_port(values: Mapping[str, Any]) -> None:
    """Raises SettingError."""
    sensors = polled_sensors(values)
    if sensors and values["modbus.enabled"]:
        setting = sensors[0].setting
        raise SettingError(
            f"{setting} is {values[setting]}, so the RS-485 port polls that sensor and cannot also "
            "join a bus of trackers; turn modbus.enabled off, or use another kind of sensor"
        )
    for one, other in combinations(sensors, 2):
        if values[one.unit_setting] == (values[other.unit_setting] or USUAL_UNIT):
            raise SettingError(
                f"{one.unit_setting} and {other.unit_setting} are both {values[one.unit_setting]}; "
                "give each sensor on the RS-485 port an address of its own"
            )
