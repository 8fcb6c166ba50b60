"""Common trackers, for `sunward init --preset`."""

from typing import NamedTuple

from sunward_sim.errors import InputError
from sunward_tools.starter.description import Description, Drive


class Preset(NamedTuple):
    summary: str
    tracker: Description


_TIMED = Drive("linear", "none")
PRESETS = {
    "kit-12v": Preset(
        "A two-axis kit: two 12 V actuators with no feedback, relays, and the kit's anemometer",
        Description("tip-tilt", (_TIMED, _TIMED), "relay", 12, anemometer="generator"),
    ),
    "single-12v": Preset(
        "One 12 V actuator with no feedback, and relays, rolling east to west",
        Description("horizontal", (_TIMED,), "relay", 12),
    ),
    "pot-12v": Preset(
        "One 12 V actuator with a potentiometer, and an H-bridge, rolling east to west",
        Description("horizontal", (Drive("linear", "potentiometer"),), "dual-pwm", 12),
    ),
    "dish-reed": Preset(
        "One 24 V satellite-dish actuator with a reed contact, and relays, rolling east to west",
        Description("horizontal", (Drive("linear", "reed"),), "relay", 24),
    ),
    "hall-12v": Preset(
        "Two axes, each a 12 V actuator with two Hall channels and an H-bridge",
        Description("tip-tilt", (Drive("linear", "quadrature"),) * 2, "dual-pwm", 12),
    ),
    "slew": Preset(
        "A 24 V slew drive that turns and an actuator that tilts, both with two Hall channels",
        Description(
            "az-el",
            (Drive("slew", "quadrature"), Drive("linear", "quadrature")),
            "pwm-dir",
            24,
            panels=8,
        ),
    ),
}


def find(name: str) -> Description:
    if name.lower() not in PRESETS:
        raise InputError(f"there is no preset {name!r}; choose one of {', '.join(PRESETS)}")
    return PRESETS[name.lower()].tracker
