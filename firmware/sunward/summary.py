"""The tracker's condition and its sensors' readings, in full. A board loads this for each call."""

from sunward.dates.calendar import iso
from sunward.geometry.mount import tilt_azimuth

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.axes.axis import Axis
    from sunward.controller import Controller


def summary(controller: "Controller") -> "dict[str, Any]":
    """The tilt, the azimuth and an axis's angle are None while its position is unknown."""
    hold, utc = controller.wind.hold, controller.clock.utc()
    tilt, azimuth = tilt_azimuth(controller.pointing.mount.normal(controller.supervisor.angles()))
    axes = [_axis(axis) for axis in controller.motion.axes]
    stows = controller.plan.requests.stows
    unknown = None in [axis["angle"] for axis in axes]
    flattening = controller.supervisor.flattening
    limiting = flattening and flattening.limits(controller.plan.pose)
    return {
        "state": controller.plan.state,
        "time": None if utc is None else iso(utc),
        "azimuth": None if unknown else azimuth,
        "tilt": None if unknown else tilt,
        "axes": axes,
        "faults": list(controller.faults.active),
        "wind_hold_s": (hold.hold_ms - hold.calm_ms) // 1000 if hold.holding else 0,
        "stows": [
            {"kind": kind, "source": source, "left_s": left_s or None}
            for kind, source, left_s in (stows.rows if stows else ())
        ],
        "tilt_limit": flattening.most_deg() if flattening and limiting else None,
    }


def readings(controller: "Controller") -> "list[tuple[str, float | bool | None]]":
    conditions, anemometer = controller.conditions, controller.wind.anemometer
    found: list[tuple[str, float | bool | None]] = []
    for name, value in (("ghi", conditions.sky.ghi), ("poa", conditions.sky.poa)):
        if controller.settings.values[name + ".sensor"] != "none":
            found.append((name + "_w_m2", value))
    if conditions.head:
        for name, value in zip(("right", "left", "up", "down"), conditions.head.read()):
            found.append(("photo_%s_w_m2" % name, value))
    if anemometer:
        found.append(("wind_gust_m_s", None if anemometer.failure else anemometer.gust_m_s))
        found.append(("wind_mean_m_s", None if anemometer.failure else anemometer.mean_m_s))
    for name, wet in (("rain", conditions.rain), ("snow", conditions.snow)):
        if wet:
            found.append((name, wet.wet))
    for name, sensor in (
        ("temperature_c", conditions.temperature),
        ("supply_v", conditions.supply),
    ):
        if sensor:
            found.append((name, sensor.value))
    for axis in controller.motion.axes:
        parts = axis.drive.parts
        if parts.current:
            found.append((axis.name + "_a", parts.current.amps() if parts.current.sound else None))
        if parts.switch:
            found.append((axis.name + "_at_home", parts.at_home()))
        if parts.far_switch:
            found.append((axis.name + "_at_far", parts.at_far()))
        if parts.encoder == "potentiometer":
            found.append((axis.name + "_pot_v", parts.feedback.raw()))
    if controller.estop:
        found.append(("estop_open", controller.estop.is_open()))
    return found


def _axis(axis: "Axis") -> "dict[str, Any]":
    position = axis.position
    linkage, trust, angle = position.linkage, position.trust(), position.angle()
    span = None
    if not position.lost:
        slack = position.count - position.array
        ends = [min(max(count - slack, 0), linkage.travel) for count in position.span()]
        span = sorted([round(linkage.angle(count), 2) for count in ends])
    return {
        "angle": None if trust == "unknown" else round(angle, 2),
        "position": trust,
        "range": span,
        "pulses": position.count,
        "moving": axis.moving(),
    }
