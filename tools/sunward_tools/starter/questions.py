"""The questions of `sunward init`, in words that need no data sheet."""

import re
from contextlib import suppress
from typing import Any

from sunward.settings import SettingError, axis_names
from sunward_sim.config import units
from sunward_sim.config.load import from_options
from sunward_sim.errors import InputError
from sunward_tools.reports.words import place
from sunward_tools.starter import description
from sunward_tools.starter.description import Description, Drive
from sunward_tools.starter.prompts import ask, choose, choose_several, heading

_MOUNTS = {
    "tip-tilt": "Two axes: it rolls east and west, and tips north and south, as most kits do",
    "az-el": "Two axes: it turns round its post, and tilts",
    "horizontal": "One axis: it rolls east and west about a level bar",
    "polar": "One axis: it rolls east and west about a sloping bar",
    "vertical": "One axis: it turns round its post, and keeps its tilt",
    "inclination": "One axis: it only tips north and south",
}
_LINKAGES = {
    "linear": "A linear actuator, whose rod slides in and out",
    "slew": "A slew drive, which is a motor on a ring gear",
}
_FEEDBACK = {
    "none": "No others, as on most kits",
    "reed": "Two, for a reed contact, as on a satellite dish's actuator",
    "potentiometer": "Three, for a potentiometer",
    "hall": "Three, for a Hall sensor",
    "quadrature": "Four, for two Hall sensors (an encoder)",
    "inclinometer": "No others, but a tilt sensor is fixed to the panel",
}
_BRIDGES = {
    "relay": "Two relays for each motor",
    "dual-pwm": "An H-bridge with two PWM inputs, such as a BTS7960 (IBT-2)",
    "pwm-dir": "An H-bridge with inputs for PWM and direction, such as a DRV8874",
}
_SUPPLIES = {"12": "12 V", "24": "24 V", "36": "36 V"}
_BOARDS = {
    "pico": "Raspberry Pi Pico",
    "pico-w": "Raspberry Pi Pico W",
    "pico-2": "Raspberry Pi Pico 2",
    "pico-2-w": "Raspberry Pi Pico 2 W",
    "esp32-devkit": "ESP32 DevKitC",
    "esp32-s3": "ESP32-S3-DevKitC-1",
    "esp32-s3-psram": "ESP32-S3-DevKitC-1 whose module has R2, R8 or R16 in its name",
}
_ANEMOMETERS = {
    "contact": "Cups that close a contact as they turn, as on a weather station",
    "generator": "Cups on a small generator, with two wires, as in most kits",
    "powered": "One that needs a supply, and gives 0.4 to 2 V",
    "rs485": "One with RS-485 wires, marked A and B",
    "none": "None. Nothing will then lay the array flat in a storm",
}
_EXTRAS = {
    "clock": "A DS3231 clock module, which keeps the time through a power cut",
    "estop": "An emergency stop with a second contact for the board",
    "battery": "Two resistors that measure the battery, to stow before it is empty",
    "buttons": "Four push buttons, to move and stow it with no laptop",
    "gps": "A GPS receiver",
    "rain": "A rain sensor",
    "snow": "A snowfall sensor",
    "light": "Two 4-20 mA light sensors",
}
_GUST_LIMITS_M_S = (5, 30)
_PANELS = re.compile(r"(\d+)\s*(?:x|×|\*|of|panels of)\s*(.+)", re.IGNORECASE)


def ask_site() -> dict[str, Any]:
    heading(
        "Where is the tracker? A map on your phone shows both numbers if you press and hold the "
        "spot. South and west are negative."
    )
    site = ask("Latitude", _latitude_or_both)
    if "site.longitude" not in site:
        site |= ask("Longitude", lambda text: _setting("site.longitude", text))
    print(f"That is {place(site['site.latitude'], site['site.longitude'])}.")
    return site


def ask_tracker(board: str | None) -> Description:
    mount = choose("How does the array move?", _MOUNTS)
    drives = _ask_drives(mount)
    bridge = choose("What will switch the motors?", _BRIDGES)
    supply_v = int(choose("What voltage are the motors and their battery?", _SUPPLIES))
    board = board or choose("Which board will run it?", _BOARDS)
    anemometer = choose("Which anemometer measures the wind?", _ANEMOMETERS)
    gust_m_s = description.CAUTIOUS_GUST_M_S if anemometer == "none" else _ask_gust()
    extras = choose_several("Which of these will you fit?", _EXTRAS, description.USUAL_EXTRAS)
    heading("How many panels does it carry, and of what power?")
    panels, panel_w = ask("Panels", _panels, f"{Description.panels} x {Description.panel_w:g} W")
    return Description(
        mount, drives, bridge, supply_v, board, anemometer, gust_m_s, extras, panels, panel_w
    )


def _ask_drives(mount: str) -> tuple[Drive, ...]:
    if mount not in ("az-el", "vertical"):
        return (_ask_drive("it"),) * len(axis_names({"mount.type": mount}))
    # Gravity looks the same from every bearing, so a tilt sensor cannot see this axis.
    seen = {key: text for key, text in _FEEDBACK.items() if key != "inclinometer"}
    turning = Drive("slew", _ask_feedback("the slew drive that turns it", seen))
    return (turning,) if mount == "vertical" else (turning, _ask_drive("its tilt"))


def _ask_drive(what: str) -> Drive:
    linkage = choose(f"What drives {what}?", _LINKAGES)
    name = "an actuator" if linkage == "linear" else "that slew drive"
    return Drive(linkage, _ask_feedback(name, _FEEDBACK))


def _ask_feedback(drive: str, options: dict[str, str]) -> str:
    return choose(f"Besides the motor's two, how many wires come out of {drive}?", options)


def _ask_gust() -> float:
    heading(
        "At what gust should the array lie flat? Use its maker's figure if you have one. "
        "The suggestion is a cautious one, and is the same as 29 mph or 47 km/h."
    )
    return ask("Gust", _gust, f"{description.CAUTIOUS_GUST_M_S:g} m/s")


def _gust(text: str) -> float:
    # A bare 30, meant in mph, would leave the array up in a storm.
    gust_m_s = units.convert(text, "m/s")
    if gust_m_s is None:
        raise InputError("Please give a speed with its unit, such as 13 m/s, 29 mph or 47 km/h.")
    low, high = _GUST_LIMITS_M_S
    if not low <= gust_m_s <= high:
        raise InputError(f"That is {gust_m_s:.0f} m/s. Please give from {low} to {high} m/s.")
    return gust_m_s


def _setting(name: str, text: str) -> dict[str, Any]:
    return from_options([f"{name}={text}"]).given


def _latitude_or_both(text: str) -> dict[str, Any]:
    """A map copies both, as `52.41, 16.93`. But `52,41` and `52 25` are one number each."""
    try:
        return _setting("site.latitude", text)
    except SettingError:
        both = text.strip("()")
        # With decimal commas, only a space or a semicolon can part the two.
        for gap in re.finditer(r"[,;\s]+" if "." in both else r",?[;\s]+", both):
            with suppress(SettingError):
                latitude = _setting("site.latitude", both[: gap.start()])
                return latitude | _setting("site.longitude", both[gap.end() :])
        raise


def _panels(text: str) -> tuple[int, float]:
    match = _PANELS.fullmatch(text)
    if not match:
        raise InputError("Please give their number and the power of each, such as 4 x 200 W.")
    given = _setting("array.modules", match[1]) | _setting("module.power_w", match[2])
    panels, panel_w = given["array.modules"], given["module.power_w"]
    _setting("optimal.array_w", str(panels * panel_w))
    return panels, panel_w
