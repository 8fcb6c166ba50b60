"""The tracker's condition as plain values, for the console and anything else that reports it."""

from sunward.axes import UNKNOWN
from sunward.geometry.mount import tilt_azimuth
from sunward.timekeeping.calendar import iso

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.controller import Controller


def status(controller: "Controller") -> "dict[str, Any]":
    """The tilt, the azimuth and an axis's angle are None while its position is unknown."""
    supervisor, wind, utc = controller.supervisor, controller.wind, controller.clock.utc()
    tilt, azimuth = tilt_azimuth(supervisor.mount.normal(supervisor.angles()))
    lost = UNKNOWN in [axis.trust for axis in controller.axes]
    return {
        "state": supervisor.state,
        "time": None if utc is None else iso(utc),
        "azimuth": None if lost else azimuth,
        "tilt": None if lost else tilt,
        "axes": [
            {
                "angle": None if axis.trust == UNKNOWN else round(axis.angle, 2),
                "position": axis.trust,
                "pulses": axis.drive.position,
                "moving": bool(axis.leg) or axis.drive.busy,
            }
            for axis in controller.axes
        ],
        "faults": list(controller.faults.active),
        "wind_hold_s": (wind.hold_ms - wind.calm_ms) // 1000 if wind.holding else 0,
    }


def readings(controller: "Controller") -> "list[tuple[str, float | bool | None]]":
    """Each fitted sensor's name, ending in its unit, and its value; None if it has failed."""
    conditions, anemometer = controller.conditions, controller.wind.anemometer
    found: list[tuple[str, float | bool | None]] = []
    for name, value in (("ghi", conditions.ghi), ("poa", conditions.poa)):
        if controller.values[name + ".sensor"] != "none":
            found.append((name + "_w_m2", value))
    if conditions.head:
        for name, value in zip(("right", "left", "up", "down"), conditions.head.read()):
            found.append(("photo_%s_w_m2" % name, value))
    if anemometer:
        found.append(("wind_gust_m_s", None if anemometer.failure else anemometer.gust))
        found.append(("wind_mean_m_s", None if anemometer.failure else anemometer.mean))
    for name, wet in (("rain", conditions.rain), ("snow", conditions.snow)):
        if wet:
            found.append((name, wet.wet))
    for name, sensor in (
        ("temperature_c", conditions.temperature),
        ("supply_v", conditions.supply),
    ):
        if sensor:
            found.append((name, sensor.value))
    for axis in controller.axes:
        drive = axis.drive
        if controller.values[axis.name + ".current_sensor"] != "none":
            found.append((axis.name + "_a", drive.amps(drive.current) if drive.current else None))
        if drive.switch:
            found.append((axis.name + "_at_home", not drive.switch.value()))
    if controller.values["estop.fitted"]:
        found.append(("estop_open", controller.estop_open()))
    return found
