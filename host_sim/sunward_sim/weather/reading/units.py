"""The quantities that a file may hold, and their units."""

import functools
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
_DAY = _PER + r"(?:day|d)(?:\^?-1)?"
_CM2 = _PER + r"cm\^?-?2"
_DEGREES = r"(?:(?:°|\ufffd|deg(?:rees?)?|grad(?:en)?)[ _.]*)?"
_LANGLEY = rf"(?:ly|langleys?|cal{_CM2})"
_LANGLEY_J_M2 = 41840
_LUX_PER_W_M2 = 126.7  # what home weather stations take for daylight
_LUX_PER_FC = 10.764
TENTHS = r"(?<![\d.,])0[.,]1(?!\d)|1/10|tenths(?: of)?"

# The first of each is assumed where a file names none.
_LIGHT = (
    Unit("W/m2", f"w(?:atts?)?{_M2}|w"),
    Unit("kW/m2", f"kw{_M2}", 1000),
    Unit("Wh/m2", f"w-?hr?{_M2}|wh", per_row=True),
    Unit("kWh/m2", f"kw-?hr?{_M2}", 1000, per_row=True),
    Unit("J/m2", f"j{_M2}", 1 / 3600, per_row=True),
    Unit("kJ/m2", f"kj{_M2}", 1 / 3.6, per_row=True),
    Unit("MJ/m2", f"mj{_M2}", 1000 / 3.6, per_row=True),
    Unit("J/cm2", f"j(?:oules?)?{_CM2}", 100 / 36, per_row=True),
    Unit("Ly", _LANGLEY, _LANGLEY_J_M2 / 3600, per_row=True),
    Unit("kJ/m2/h", f"kj(?:{_M2})?{_HOUR}(?:{_M2})?", 1 / 3.6),
    Unit("MJ/m2/h", f"mj(?:{_M2})?{_HOUR}(?:{_M2})?", 1000 / 3.6),
    Unit("J/cm2/h", f"j{_CM2}{_HOUR}", 100 / 36),
    Unit("Ly/h", f"{_LANGLEY}{_HOUR}", _LANGLEY_J_M2 / 3600),
    Unit("Ly/min", f"{_LANGLEY}{_PER}min", _LANGLEY_J_M2 / 60),
    Unit("Ly/day", f"{_LANGLEY}{_DAY}", _LANGLEY_J_M2 / 86400),
    Unit("MJ/m2/day", f"mj{_M2}{_DAY}", 1e6 / 86400),
    Unit("kWh/m2/day", f"kw-?hr?{_M2}{_DAY}", 1000 / 24),
    Unit("mW/cm2", f"mw{_CM2}", 10),
    Unit("lux", "lux|lx", 1 / _LUX_PER_W_M2),
    Unit("klux", "klux|klx", 1000 / _LUX_PER_W_M2),
    Unit("fc", "fc|foot-?candles?", _LUX_PER_FC / _LUX_PER_W_M2),
    Unit("kfc", "kfc", 1000 * _LUX_PER_FC / _LUX_PER_W_M2),
)
ILLUMINANCES = ("lux", "klux", "fc", "kfc")
_OUTPUT = (
    Unit("W", "w(?:atts?)?(?:ac|dc)?"),
    Unit("kW", "k(?:ilo)? ?w(?:atts?)?(?:ac|dc)?", 1e3),
    Unit("MW", "mw", 1e6),
    Unit("Wh", "wh|watt[ _-]?hours?", per_row=True),
    Unit("kWh", "k ?wh", 1e3, per_row=True),
    Unit("MWh", "mwh", 1e6, per_row=True),
    Unit("MJ", "mj", 1e6 / 3600, per_row=True),
)
_SPEED = (
    Unit("m/s", rf"m(?:et(?:er|re)s?)?{_PER}s(?:ec(?:ond)?)?(?:\^?-1)?"),
    Unit("km/h", f"km{_HOUR}|km/u|kph", 1 / 3.6),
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
    Unit("mm/day", f"mm{_DAY}", 1 / 24),
    Unit("cm", "cm", 10, per_row=True),
    Unit("in", _INCH, 25.4, per_row=True),
    Unit("in/h", f"{_INCH}{_HOUR}", 25.4),
)
# A centimetre of fresh snow is a millimetre of water.
_DEPTH = (Unit("cm", "cm"), Unit("mm", "mm", 0.1), Unit("m", "m", 100), Unit("in", _INCH, 2.54))

IRRADIANCES = ("ghi", "dni", "dhi", "bhi", "poa_global")  # bhi is the beam on a level surface
UNITS = {
    **dict.fromkeys(IRRADIANCES, _LIGHT),
    "temp_air": _TEMPERATURE,
    "wind_speed": _SPEED,
    "gust": _SPEED,
    "rain": _RAIN,
    "snowfall": tuple(unit._replace(per_row=True) for unit in (*_DEPTH, Unit("kg/m2", f"kg{_M2}"))),
    "snow_depth": _DEPTH,
    "power": _OUTPUT,
}


def fold(text: str) -> str:
    """Lower case, without accents or typography."""
    # UTF-8 that Excel opened as a legacy code page has Â before ° and ².
    letters = unicodedata.normalize("NFD", plain(re.sub("Â(?=[°²])", "", text)).lower())
    return "".join(c for c in letters if not unicodedata.combining(c)).replace("ł", "l")


def bare(text: str) -> str:
    """Only its letters and digits, so that `GS_10` is `Gs 10`."""
    return re.sub(r"[\W_]", "", fold(text))


def named(quantity: str, text: str) -> Unit | None:
    """The unit that is the whole of `text`."""
    folded = fold(text).strip("[]() ")
    folded = re.sub(r"^in (?=\S)", "", folded)
    folded, tenths = re.subn(rf"^(?:{TENTHS}) *", "", folded)
    unit = next((unit for unit in UNITS[quantity] if re.fullmatch(unit.spellings, folded)), None)
    return _in_tenths(unit) if unit and tenths else unit


@functools.lru_cache(maxsize=256)
def factor_to(unit: Unit | None, text: str) -> float | None:
    """From the unit that `text` names to `unit`, since a dashboard writes 950 W and then 1.2 kW."""
    if unit is None:
        return None
    if re.fullmatch(unit.spellings, fold(text)):
        return 1.0
    for quantity in ("power", "ghi"):
        if unit in UNITS[quantity] and (own := named(quantity, text)):
            return own.factor / unit.factor if own.per_row == unit.per_row else None
    return None


def _in_tenths(unit: Unit) -> Unit:
    return unit._replace(name=f"0.1 {unit.name}", factor=unit.factor / 10)


def hourly(unit: Unit | None) -> Unit:
    """An amount of rain as that amount an hour."""
    unit = unit or _RAIN[0]
    return unit._replace(name=f"{unit.name}/h", per_row=False) if unit.per_row else unit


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
    length, start, unit = max(found, key=lambda match: match[:2])
    return f"{folded[:start]} {folded[start + length :]}", unit


def choices(quantity: str) -> str:
    return ", ".join(unit.name for unit in UNITS[quantity])
