"""Numbers and names as a reader sees them, the same on the terminal and on a page."""

from collections.abc import Sequence
from typing import NamedTuple

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
LOSSES = {
    "rows": "Lit cells held back by shaded ones",
    "glass": "Reflection off the glass",
    "snow": "Snow on the modules",
    "cells": "Heat and weak light",
    "derate": "Dirt, wiring, mismatch",
    "inverter": "Inverter",
    "clipping": "Inverter clipping",
}
LOAD_CAVEAT = "These loads are estimates, and no structural approval."


class Table(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]


def amount(value: float) -> str:
    """At least three significant figures, down to hundredths."""
    decimals = 0 if abs(value) >= 100 or not value else 1 if abs(value) >= 10 else 2
    return f"{value:z,.{decimals}f}"


def percent(value: float | None) -> str:
    return "–" if value is None else f"{value:+z.1f}%"


def degrees(value: float | None) -> str:
    return "–" if value is None else f"{value:z.0f}°"


def period(days: float) -> str:
    return "1 day" if days == 1 else f"{round(days, 2):g} days"


def place(latitude: float, longitude: float) -> str:
    north, east = "S" if latitude < 0 else "N", "W" if longitude < 0 else "E"
    return f"{abs(latitude):.2f}° {north}, {abs(longitude):.2f}° {east}"


def loss(name: str) -> str:
    return LOSSES.get(name, name.replace("_", " ").capitalize())


def load_name(name: str) -> str:
    """Of a load in `sunward_sim.structure.loads`."""
    axis, kind = name.split("_")[:2]
    if axis.startswith("axis"):
        return f"torque about {axis}" if kind == "torque" else f"force in the {axis} actuator"
    return "force on the array" if name == "force_n" else "wind out of stow"


def load_amount(name: str, value: float) -> str:
    """In the unit that the load's name ends in, or a thousand of it."""
    if name.endswith("_m_s"):
        return f"{value:.1f} m/s"
    unit = "N m" if name.endswith("_n_m") else "N"
    return f"{value / 1000:,.1f} k{unit}" if value >= 1000 else f"{value:.0f} {unit}"
