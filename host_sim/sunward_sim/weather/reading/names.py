"""Recognise a column by its header."""

import functools
import re
from typing import NamedTuple

from sunward_sim.weather.reading import units
from sunward_sim.weather.reading.units import Unit, fold, take_unit
from sunward_sim.weather.reading.vocabulary import CODES, in_english

SENSOR = "irradiance"  # on a plane that the header does not name

# Matched against a header's English words run together, without unit, numbers and _FILLER.
_LIGHT = "(?:solar|sun)?(?:irradiance|irradiation|radiation|insolation|irrad|irr|rad)(?:solar)?"
_NAMES = {
    "ghi": f"ghi|gh|ghor|globhor|cglo|allskysfcswdwn|swd|swdn|swin|dwsolar|shortwave{_LIGHT}"
    f"|glob(?:al)?(?:horizontal|horiz|hor)?(?:{_LIGHT})?(?:horizontal)?|horizontal{_LIGHT}"
    f"|{_LIGHT}(?:global|horizontal)+",
    "dni": f"dni|dn|bni|gbn|directn|allskysfcswdni|beam(?:normal)?(?:{_LIGHT})?|direct"
    f"|(?:directnormal|dirnorm)(?:{_LIGHT})?|{_LIGHT}directnormale?",
    "bhi": f"bhi|ebh|(?:direct|beam)horizontal(?:{_LIGHT})?|direct{_LIGHT}|{_LIGHT}direct",
    "dhi": "dhi|df|dif|gdh|diffhor|allskysfcswdiff"
    f"|diff(?:use?)?(?:horizontal|horiz)?(?:{_LIGHT})?|{_LIGHT}diffuse",
    "poa_global": f"gi|gbi|gti|globinc|(?:global|{_LIGHT})?"
    f"(?:g?poa|planearray|inplane|plane|tilted)(?:global)?(?:{_LIGHT})?",
    SENSOR: f"{_LIGHT}|solar|slr[wk]*|pyranometer|pyrano|g",
    "temp_air": "(?:air|ambient|amb|outdoor|out|drybulb)?"
    "(?:t|temp|temperature)(?:air|ambient|amb|outdoor|out|a)?|tdry|drybulb|airtc|tempc",
    "wind_speed": "wind(?:speed|spd|vel|velocity)?|speed(?:wind)?|ws|wspd|ff|vwind",
    "gust": "(?:wind|ws)?(?:speed)?(?:gusts?|max|peak)(?:wind)?(?:speed)?(?<!^max)(?<!^peak)"
    "|ffx|wpgt|wg",
    "rain": "(?:liquid|l)?(?:rain|rainfall|precip|precipitation|prcp|prectot|prectotcorr|rr|ppt)"
    "(?:accumulation|accum|amount|depth|total|tot|sum)?",
    "snowfall": "snowfall|solidprecipitation",
    "snow_depth": "snow(?:depth|height)?|depthsnow",
}
# Where no header fits whole, one that has such a word (a sensor's model may follow it).
_WORDS = {
    "poa_global": "poa|gti|plane array",
    "ghi": "ghi|global|shortwave",
    "dni": "dni|direct normal|direct nip",
    "dhi": "dhi|diffuse",
    SENSOR: "irradiance|solar rad(?:iation)?|radiation solar|pyranometer",
    "temp_air": "(?:air|ambient|outdoor|dry bulb) temp(?:erature)?"
    "|temp(?:erature)? (?:air|outdoor)",
    "wind_speed": "wind ?speed|speed wind",
    "gust": "(?:max )?(?:wind )?gusts?(?: max)?|max wind speed|wind speed max",
    "rain": "rain|rainfall|precip|precipitation",
}
_NOT_A_MEASUREMENT = re.compile(
    r"\b(?:clear|clearsky|clrsky|cs|flag|qc|source|uncert\w*|units?|std|stdev|sd|dev|min|max|peak"
    r"|accumulated|illum\w*|extraterrestrial|toa|uv\w?|direction|rear|back|temp\w*|indoor|normal"
    r"|reflected|upward|upwelling|net|status|quality|error|gusts?|dir|duration|probability|chance"
    r"|type|forecast|battery|feels|apparent)\b"
)
_OFF_LEVEL = re.compile(r"\b(?:tilted|track\w*|poa|gti|plane array|in plane|(?:module|panel)s?)\b")
_FILLER = re.compile(r"avg|average|mean|instant|inst|at|the|of|sensor|\d+m?|m")
# A unit that ends a header written in one case, as in `windspeedmph`.
_JOINED_UNIT = re.compile(
    r"(?<=[a-z]{4})(?:mph|kmh|kph|knots|w(?:atts)?/m\S*)$"
    r"|(?:(?<=temp)|(?<=temperature))[fc]$|(?:(?<=rain)|(?<=rate)|(?<=precip))(?:in|mm)$"
)
_HIGH_MAST_M = 20  # wind from above this is not the array's

# Rain in the order of preference. A total keeps what fell while the logger was off.
_RAIN_TOTALS = ("day", "midnight", "year", "month", "week", "event", "storm")
_RAIN_RATES = ("hour", "h", "hr", "rate", "intensity")

_OUTPUT = re.compile(r"\b(?:yield|output|pv|solar|inverter|ac|[pe]ac|e ?(?:day|total|today))\b")
_UNMISTAKABLE = re.compile(r"\b(?:yield|output|[pe] ?ac|e ?(?:day|total|today))\b")  # with no unit
_ENERGY = re.compile(r"\b(?:energy|yield|e ?ac|e ?(?:day|total|today))\b")
_DIRECT_CURRENT = re.compile(r"\b(?:dc|[pe]dc|[pe]pv)\b")
_NOT_OUTPUT = re.compile(
    r"\b(?:consum\w*|load|use[d]?|usage|import\w*|export\w*|feed|fed|purchas\w*|self|battery"
    r"|(?:dis)?charg(?!er)\w*|reactive|apparent|factor|phase|phs|string|mppt|forecast|expected|limit"
    r"|theoretical|rated|installed|capacity|specific|max|min|peak|volt\w*|current(?! power)|temp\w*"
    r"|freq\w*|status|state|mode|name|id|sn|serial|efficiency|loss|revenue|house|home|time)\b"
)

_TIME_PARTS = {
    "year": "year|yr|yyyy|jahr|jaar|annee|ano|anno|rok",
    "month": "month|mo|mon|monat|maand|mois|mes|mese|miesiac",
    "day": "day|dy|dd|tag|dag|jour|dia|giorno|dzien",
    "day_of_year": "doy|jday|dayofyear|julianday",
    "hour": "hour|hr|hh|stunde|uur|godzina",
    "minute": "minute|min|minuta",
    "second": "second|sec",
    "date": "date|datum|data|fecha|yyyymmdd",
    "time": ".*(?:time|stamp|epoch|unix|zeit|tijd|czas|heure|hora|period|messdatum).*|ts|dt|t|hhmm"
    "|ora|aaaammjjhh|endat|last(?:changed|updated)(?:ts)?|utc|[cehlmp]st",
}
TIME_PARTS = tuple(_TIME_PARTS)


class Meaning(NamedTuple):
    quantity: str
    rank: int  # of two columns for one quantity, the lower wins; above 0, the name is weak
    unit: Unit | None
    running: bool = False  # a total since midnight, or since some other reset


@functools.lru_cache(maxsize=4096)
def meaning(header: str, output_first: bool = False) -> Meaning | None:
    """With `output_first`, a header such as `Solar (kW)` is an inverter's and not a sensor's."""
    if not 0 < len(header) < 120 or not re.search("[A-Za-zＡ-ｚ]", header):
        return None
    for code, quantity, unit in CODES:
        if re.fullmatch(code, units.bare(header)):
            return Meaning(quantity, 0, units.named(quantity, unit))
    output = _as_output(header)
    if output and output_first:
        return output
    for loose in (False, True):
        for quantity in _WORDS if loose else _NAMES:
            if found := _as(quantity, header, loose):
                return found
    return output


def _as(quantity: str, header: str, loose: bool) -> Meaning | None:
    name, unit, remark = split_header("ghi" if quantity == SENSOR else quantity, header)
    words = [word for word in english(name) if not _FILLER.fullmatch(word)]
    text, remark = " ".join(words), " ".join(english(remark))
    if loose:
        rest, count = re.subn(rf"\b(?:{_WORDS[quantity]})\b", "", text)
        fits = count and not _NOT_A_MEASUREMENT.search(f"{rest} {remark}")
        if quantity != "rain" and {"day", "week", "month", "year"} & set(words):
            return None
    else:
        fits = bool(re.fullmatch(_NAMES[quantity], "".join(words)))
        fits = fits and not _NOT_A_MEASUREMENT.search(remark)
    if quantity == SENSOR and unit and unit.name in units.ILLUMINANCES:
        return Meaning(SENSOR, 4, unit) if "indoor" not in words else None
    if not fits:
        return None
    # Short names yield to full ones: "T" may be any temperature.
    rank = (2 if loose else int("".join(words) in ("t", "g", "wind", "speed"))) + bool(remark)
    if quantity == "rain":
        return _as_rain(name, [*words, *remark.split()], rank, unit)
    if quantity in (SENSOR, *units.IRRADIANCES) and is_off_level(header):
        return Meaning("poa_global", rank, unit) if quantity not in ("dni", "dhi", "bhi") else None
    height = re.search(r"(\d+) ?m\b", fold(header))
    return Meaning(quantity, rank + bool(height and int(height[1]) > _HIGH_MAST_M), unit)


def _as_rain(name: str, words: list[str], rank: int, unit: Unit | None) -> Meaning | None:
    if re.search(r"(?:[2-9]|\d\d) ?(?:h|hrs?|hours?)(?![a-z])", name):
        return None  # a sum over the last hours counts each shower many times
    for place, word in enumerate(_RAIN_TOTALS):
        if word in words:
            return Meaning("rain", 4 + place, unit, running=True)
    for place, word in enumerate(_RAIN_RATES):
        if word in words:
            return Meaning("rain", 4 + len(_RAIN_TOTALS) + place, units.hourly(unit))
    return Meaning("rain", rank, unit)


def _as_output(header: str) -> Meaning | None:
    """The power or the energy that an array made, and not what a house used or a battery held."""
    name, unit, remark = split_header("power", header)
    text = " ".join(english(f"{name} {remark}"))
    named = bool(_OUTPUT.search(text))
    general = re.search(r"\b(?:power|energy|[pe]dc|[pe]pv)\b", text) or (unit and text in ("", "p"))
    if not (named or general or header == "P") or _NOT_OUTPUT.search(text):
        return None
    if ("grid" in text and "yield" not in text) or re.search(r"m[ ^]?-?2|kwp|lux", fold(header)):
        return None
    if unit is None and (remark or not (general or _UNMISTAKABLE.search(text) or header == "P")):
        return None
    # Power comes first, since a counter's steps are coarse; one string's or phase's comes last.
    energy = unit.per_row if unit else bool(_ENERGY.search(text))
    part = _DIRECT_CURRENT.search(text) or re.search(r"\b(?:l|pv|pac) [1-9]\b", text)
    slow = bool(re.search(r"\b(?:total|week|month|year)\b", text)) and energy
    return Meaning("power", 6 * bool(part) + 3 * (not named) + energy + slow, unit)


def is_rate(header: str) -> bool:
    """Whether a column of rain holds an amount an hour, and not the amount of its own row."""
    words = set(english(split_header("rain", header)[0]))
    return bool(words & set(_RAIN_RATES)) and not words & set(_RAIN_TOTALS)


def is_energy(header: str) -> bool:
    """Whether a column of an inverter's output, with no unit, is energy and not power."""
    text = " ".join(english(fold(header)))
    return bool(_ENERGY.search(text)) and "power" not in text


def is_outdoors(header: str) -> bool:
    """Whether a temperature is plainly the air's."""
    return bool(re.search("air|amb|out|dry|2 ?m", " ".join(english(_spaced(header)))))


def is_off_level(text: str) -> bool:
    """Whether these words put a light sensor on a tilted or tracking plane."""
    words = " ".join(word for word in english(_spaced(text)) if word != "of")
    return bool(_OFF_LEVEL.search(words)) and "horiz" not in words


def is_qualifier(text: str) -> bool:
    """Whether these words, put before a header, make it something else, as `Hi` does `Temp`."""
    words = " ".join(english(fold(text))).split(" and ")[0]  # `Solar and UV` is a group of two
    other = _NOT_A_MEASUREMENT.search(words) or _NOT_OUTPUT.search(words) or is_off_level(text)
    return bool(other) or bool({"in", "dew", "grid"} & set(words.split()))


def split_header(quantity: str, header: str) -> tuple[str, Unit | None, str]:
    """A header's name, its unit, and anything else in brackets."""
    folded = re.sub(r"\b(g[bdr]?)\(([hni])\)", r"\1\2", _spaced(header))
    folded = _JOINED_UNIT.sub(r" \g<0>", folded)
    name, unit = take_unit(quantity, folded)
    for bracket in re.findall(r"[(\[][^)\]]*[)\]]", folded):
        if whole := units.named(quantity, bracket):
            name, unit = folded.replace(bracket, " "), whole
    inside = " ".join(re.findall(r"[(\[]([^)\]]*)", name)).strip()
    if all(_FILLER.fullmatch(word) for word in english(inside)):
        inside = "0.1" if re.search(units.TENTHS, inside) else ""
    return re.sub(r"[(\[][^)\]]*", " ", name), unit, inside


def time_part(header: str) -> str | None:
    """Which part of a row's time the header names, if any."""
    name = re.sub(r"[(\[].*", "", fold(header[:120]))
    joined = "".join(_words(name))
    joined = re.sub("(?<=.)(?:utc|gmt|local)$", "", joined)
    if re.search("zone|offset|sunrise|sunset|runtime|lifetime|uptime", joined):
        return None
    return next((part for part, names in _TIME_PARTS.items() if re.fullmatch(names, joined)), None)


def english(folded: str) -> list[str]:
    return [part for word in _words(folded) for part in in_english(word)]


def _spaced(header: str) -> str:
    """Folded, with the word boundaries of tempF and PowerkW. mph, kWh and kW have none."""
    return fold(re.sub(r"(?<=[a-z]{2})(?:(?=kW)|(?!(?<=k)W)(?=[A-Z]))", " ", header))


def _words(folded: str) -> list[str]:
    return re.findall(r"[a-zß]+|\d+m?", folded)
