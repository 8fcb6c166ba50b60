"""Settings that are valid, but probably not what a real tracker should run on."""

from collections.abc import Mapping
from typing import Any

from sunward.geometry.linkage import make_linkage
from sunward.geometry.mount import Mount
from sunward.network.web.access_point import SHORTEST_PASSWORD
from sunward.settings import axis_names
from sunward_sim.config.gap import GAP_IN_THE_EAST, gap_meets_the_noon_sun
from sunward_sim.config.load import Config
from sunward_sim.config.reach import reach_warnings

_SLOW_S = 300
_WIND_LIMITS = ("wind.gust_m_s", "wind.mean_m_s")


def travel_s(values: Mapping[str, Any], axis: str) -> float:
    linkage = make_linkage(dict(values), axis)
    low, high = (linkage.pulses(values[f"{axis}.{end}_deg"]) for end in ("min", "max"))
    return abs(high - low) / linkage.pulses_per_s


def warnings(config: Config) -> list[str]:
    values, found = config.values, []
    mount = Mount(values)
    if values["site.latitude"] is None:
        found.append("no site is set; a board needs site.latitude and site.longitude")
    if config.strategy_files and values["strategy.name"] != "custom":
        found.append("strategy.file runs only with strategy.name = custom")
    if values["wifi.enabled"] and not values["wifi.ssid"] and not values["web.enabled"]:
        found.append("wifi.enabled is set, but wifi.ssid names no network")
    if values["web.enabled"] and len(values["web.password"]) < SHORTEST_PASSWORD:
        found.append(
            f"with fewer than {SHORTEST_PASSWORD} characters in web.password, it is easy to guess, "
            "and the board cannot open its own access point"
        )
    if values["mqtt.enabled"] and not config.link_files and values["mqtt.password"]:
        found.append("without mqtt.ca_file, the broker's password travels in the clear")
    if values["modbus_tcp.enabled"] and values["modbus_tcp.control"]:
        found.append("with modbus_tcp.control, anyone on the Wi-Fi network can move the array")
    if not mount.limits:
        return found
    if values["wind.sensor"] == "none" and values["modbus.enabled"] and values["modbus.silence_s"]:
        found.append("with wind.sensor = none, only the bus's master stows the array in wind")
    elif values["wind.sensor"] == "none":
        found.append("with wind.sensor = none, nothing stows the array in wind; fit an anemometer")
    elif unset := [name for name in _WIND_LIMITS if name not in config.given]:
        found.append(f"{' and '.join(unset)}: take wind limits from your structure's rating")
    for axis in axis_names(values)[1 if mount.upright else 0 :]:  # a bearing does not stow
        if (seconds := travel_s(values, axis)) > _SLOW_S:
            found.append(f"{axis} takes {seconds:.0f} s from limit to limit; a storm may be faster")
    if gap_meets_the_noon_sun(values):
        limits = ", ".join(f"{name} = {value}" for name, value in GAP_IN_THE_EAST.items())
        found.append(
            "the noon sun passes through the gap in axis1's travel, which costs a slow drive about "
            f"1% in summer; if you can, move its home switch to the east and set {limits}"
        )
    rated_w = values["array.modules"] * values["module.power_w"]
    matters = values["strategy.name"] == "optimal" and not values["module.name"]
    if matters and not 0.5 < rated_w / values["optimal.array_w"] < 2:
        found.append(f"set optimal.array_w to your array's rating, about {rated_w:.0f} W")
    return [*found, *reach_warnings(config)]
