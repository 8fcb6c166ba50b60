"""Settings that are valid, but probably not what a real tracker should run on."""

from sunward.geometry import poses
from sunward.geometry.mount import Mount
from sunward.status import tilt_azimuth
from sunward_sim.config.load import Config

_FLAT_DEG = 5


def warnings(config: Config) -> list[str]:
    values, found = config.values, []
    mount = Mount(values)
    if values["site.latitude"] is None:
        found.append("no site is set; a board needs site.latitude and site.longitude")
    if config.strategy_files and values["strategy.name"] != "custom":
        found.append("strategy.file runs only with strategy.name = custom")
    if values["wifi.enabled"] and not values["wifi.ssid"]:
        found.append("wifi.enabled is set, but wifi.ssid names no network")
    if values["mqtt.enabled"] and not config.link_files and values["mqtt.password"]:
        found.append("without mqtt.ca_file, the broker's password travels in the clear")
    if not mount.limits:
        return found
    if values["wind.sensor"] == "none" and values["modbus.enabled"] and values["modbus.silence_s"]:
        found.append("with wind.sensor = none, only the bus's master stows the array in wind")
    elif values["wind.sensor"] == "none":
        found.append("with wind.sensor = none, nothing stows the array in wind")
    elif not {"wind.gust_m_s", "wind.mean_m_s"} <= config.given.keys():
        found.append("the wind limits are defaults; take yours from your structure's rating")
    lowest = [low for low, _ in mount.limits]
    flat = poses.tilted(mount, lowest, 0)
    tilt, _ = tilt_azimuth(mount.normal([0.0 if angle is None else angle for angle in flat]))
    if tilt > _FLAT_DEG:
        found.append(f"this mount cannot lie flat; it meets the wind at a tilt of {tilt:.0f} deg")
    return found
