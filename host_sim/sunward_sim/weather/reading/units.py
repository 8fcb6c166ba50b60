"""The quantities that a file may hold, and their units."""

import re
import unicodedata
from typing import NamedTuple

from sunward_sim.config.typed import plain


class Unit(NamedTuple):
    """value * factor + offset is in the quantity's own unit; times 3600 / step if `per_row`."""

    name: str
    spellings: str  # a regular expression for folded text
    factor: float = 1.0
    offset: float = 0.0
    per_row: bool = False


_PER = r"[ _.*·]*(?:/|per|p)?[ _.*·]*"
_M2 = _PER + r"(?:m[ ^]?-?[2\ufffd]|sqm)"
_HOUR = _PER + r"(?:hour|hr|h)(?:\^?-1)?"
_DEGREES = r"(?:(?:°|\ufffd|deg(?:rees?)?)[ _.]*)?"

# The first of each is assumed where a file names none.
_LIGHT = (
    Unit("W/m2", f"w(?:atts?)?{_M2}|w"),
    Unit("kW/m2", f"kw{_M2}", 1000),
    Unit("Wh/m2", f"whr?{_M2}|wh", per_row=True),
    Unit("kWh/m2", f"kwhr?{_M2}", 1000, per_row=True),
    Unit("J/m2", f"j{_M2}", 1 / 3600, per_row=True),
    Unit("kJ/m2", f"kj{_M2}", 1 / 3.6, per_row=True),
    Unit("MJ/m2", f"mj{_M2}", 1000 / 3.6, per_row=True),
    Unit("J/cm2", rf"j{_PER}cm\^?-?2", 100 / 36, per_row=True),
)
_SPEED = (
    Unit("m/s", rf"m(?:et(?:er|re)s?)?{_PER}s(?:ec(?:ond)?)?(?:\^?-1)?"),
    Unit("km/h", f"km{_HOUR}|kph", 1 / 3.6),
    Unit("mph", f"mph|mi(?:les?)?{_HOUR}", 0.44704),
    Unit("knots", "knots?|kts?|kn", 1852 / 3600),
    Unit("ft/s", f"ft{_PER}s|fps", 0.3048),
)
_TEMPERATURE = (
    Unit("C", f"{_DEGREES}(?:celsius|c)"),
    Unit("F", f"{_DEGREES}(?:fahrenheit|f)", 1 / 1.8, -32 / 1.8),
    Unit("K", f"{_DEGREES}(?:kelvin|k)", 1, -273.15),
)
_INCH = "in(?:ch(?:es)?)?"
_RAIN = (
    Unit("mm", f"mm|(?:kg|l){_M2}", per_row=True),
    Unit("mm/h", f"mm{_HOUR}"),
    Unit("cm", "cm", 10, per_row=True),
    Unit("in", _INCH, 25.4, per_row=True),
    Unit("in/h", f"{_INCH}{_HOUR}", 25.4),
)
# A centimetre of fresh snow is a millimetre of water.
_DEPTH = (Unit("cm", "cm"), Unit("mm", "mm", 0.1), Unit("m", "m", 100), Unit("in", _INCH, 2.54))

IRRADIANCES = ("ghi", "dni", "dhi", "poa_global")
UNITS = {
    **dict.fromkeys(IRRADIANCES, _LIGHT),
    "temp_air": _TEMPERATURE,
    "wind_speed": _SPEED,
    "gust": _SPEED,
    "rain": _RAIN,
    "snowfall": tuple(unit._replace(per_row=True) for unit in _DEPTH),
    "snow_depth": _DEPTH,
}


def fold(text: str) -> str:
    """Lower case, without accents or typography."""
    # UTF-8 that Excel opened as a legacy code page has Â before ° and ².
    letters = unicodedata.normalize("NFD", plain(re.sub("Â(?=[°²])", "", text)).lower())
    return "".join(c for c in letters if not unicodedata.combining(c)).replace("ł", "l")


def named(quantity: str, text: str) -> Unit | None:
    """The unit that is the whole of `text`."""
    folded = fold(text).strip("[]() ")
    return next((unit for unit in UNITS[quantity] if re.fullmatch(unit.spellings, folded)), None)


def take_unit(quantity: str, folded: str) -> tuple[str, Unit | None]:
    """A folded header without its unit, and the unit."""
    found = [
        (match.end() - match.start(), match.start(), unit)
        for unit in UNITS[quantity]
        # Not the m of a height, as in "2 m", nor part of a longer unit.
        for match in re.finditer(
            rf"(?<=.)(?<![a-z0-9/])(?<!\d )(?:{unit.spellings})(?![a-z0-9/])"
            rf"|(?<=\d )(?!m\b)(?:{unit.spellings})$",
            folded,
        )
    ]
    if not found:
        return folded, None
    length, start, unit = max(found)
    return f"{folded[:start]} {folded[start + length :]}", unit


def choices(quantity: str) -> str:
    return ", ".join(unit.name for unit in UNITS[quantity])
