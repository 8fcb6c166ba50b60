"""Recognise a column by its header."""

import functools
import re
from typing import NamedTuple

from sunward_sim.weather.reading.units import Unit, fold, take_unit

SENSOR = "irradiance"  # on a plane that the header does not name

# Matched against a header's words run together, without unit, numbers and _FILLER.
_LIGHT = "(?:solar|sun)?(?:irradiance|irradiation|radiation|insolation|irrad|irr|rad|strahlung)"
_NAMES = {
    "ghi": f"ghi|gh|ghor|globhor|allskysfcswdwn|swd|swdn|swin|dwsolar|shortwave{_LIGHT}"
    f"|glob(?:al|ale)?(?:horizontal|horiz|hor)?(?:{_LIGHT})?(?:horizontal)?|horizontal{_LIGHT}",
    "dni": f"dni|dn|bni|gbn|directn|beam(?:normal)?(?:{_LIGHT})?|direct"
    f"|(?:directnormal|dirnorm|direktnormal)(?:{_LIGHT})?",
    "dhi": f"dhi|df|dif|gdh|diffhor|diff(?:use?)?(?:horizontal|horiz)?(?:{_LIGHT})?",
    "poa_global": f"gi|gbi|gti|globinc|(?:global|{_LIGHT})?"
    f"(?:g?poa|planeofarray|inplane|plane|tilted)(?:global)?(?:{_LIGHT})?",
    SENSOR: f"{_LIGHT}|solar|slr[wk]*|pyranometer|pyrano|g|einstrahlung|naslonecznienie"
    "|promieniowanie|irradiancia|radiacion(?:solar)?|rayonnement",
    "temp_air": "(?:air|ambient|amb|outdoor|outside|out|drybulb|luft|aussen)?"
    "(?:t|temp|temperature|temperatur|temperatura)(?:air|ambient|amb|outdoor|out|a)?"
    "|tdry|drybulb|airtc|tempc",
    "wind_speed": "wind(?:speed|spd|vel|velocity|geschwindigkeit)?|ws|wspd|ff|vwind"
    "|(?:predkosc)?wiatru?|(?:vitesse)?vent|(?:velocidad)?viento",
    "gust": "(?:wind|ws)?(?:speed)?(?:gusts?|max|peak)(?:wind)?(?:speed)?(?<!^max)(?<!^peak)"
    "|hispeed|windboe",
    "rain": "(?:daily|liquid|l)?(?:rain|rainfall|precip|precipitation|prcp|niederschlag|regen"
    "|opady?|pluie|lluvia)(?:accumulation|accum|amount|depth|total|tot|sum|rate|intensity)?",
    "snowfall": "snowfall",
    "snow_depth": "snow(?:depth|height)?|schneehohe",
}
# Where no header fits whole, one that has such a word (a sensor's model may follow it).
_WORDS = {
    "ghi": "ghi|global",
    "dni": "dni|direct normal|direct nip",
    "dhi": "dhi|diffuse",
    "poa_global": "poa|gti",
    SENSOR: "irradiance|solar radiation|pyranometer",
    "temp_air": "(?:air|ambient|outdoor|dry bulb) temp(?:erature)?",
    "wind_speed": "wind ?speed",
    "gust": "gusts?",
}
_NOT_A_MEASUREMENT = re.compile(
    r"\b(?:clear|clearsky|cs|flag|qc|source|uncert\w*|units?|std|stdev|sd|dev|min|minimum|max"
    r"|maximum|peak|accumulated|illum\w*|extraterrestrial|toa|uv\w?|direction|rear|back|temp\w*"
    r"|tilt\w*|normal|reflected|status|quality|error|gusts?|dir)\b"
)
_FILLER = re.compile(r"avg|average|mean|instant|inst|at|the|of|\d+m?|m")
_TIME_PARTS = {
    "year": "year|yr|yyyy|jahr|rok",
    "month": "month|mo|mon|monat|miesiac",
    "day": "day|dy|dd|tag|dzien",
    "day_of_year": "doy|jday|dayofyear|julianday",
    "hour": "hour|hr|hh|stunde|godzina",
    "minute": "minute|min|minuta",
    "second": "second|sec",
    "date": "date|datum|data|fecha|yyyymmdd",
    "time": ".*(?:time|stamp|epoch|unix|zeit|czas|heure|hora|period|messdatum).*|ts|dt|t|hhmm"
    "|utc|[cehlmp]st",
}
TIME_PARTS = tuple(_TIME_PARTS)


class Meaning(NamedTuple):
    quantity: str
    rank: int  # of two columns for one quantity, the lower wins
    unit: Unit | None
    strange_unit: str  # text in brackets that is no known unit


@functools.lru_cache(maxsize=4096)
def meaning(header: str) -> Meaning | None:
    if not 0 < len(header) < 120 or not re.search("[A-Za-zＡ-ｚ]", header):
        return None
    for loose in (False, True):
        for quantity in _WORDS if loose else _NAMES:
            if found := _as(quantity, header, loose):
                return found
    return None


def _as(quantity: str, header: str, loose: bool) -> Meaning | None:
    name, unit, strange = split_header("ghi" if quantity == SENSOR else quantity, header)
    words = [word for word in _words(name) if not _FILLER.fullmatch(word)]
    if loose:
        rest, count = re.subn(rf"\b(?:{_WORDS[quantity]})\b", "", " ".join(words))
        fits = count and not _NOT_A_MEASUREMENT.search(f"{rest} {strange}")
    else:
        fits = bool(re.fullmatch(_NAMES[quantity], "".join(words)))
        fits = fits and not _NOT_A_MEASUREMENT.search(strange)
    if not fits:
        return None
    if quantity == "rain" and words[-1].endswith(("rate", "intensity")):
        rate = split_header("rain", f"rate {unit.name.split('/')[0] if unit else 'mm'}/h")[1]
        return Meaning(quantity, 1, rate, strange)
    # Short names yield to full ones: "T" may be any temperature.
    rank = 2 if loose else int("".join(words) in ("t", "g", "wind"))
    return Meaning(quantity, rank + bool(strange), unit, strange)


def split_header(quantity: str, header: str) -> tuple[str, Unit | None, str]:
    """A header's name, its unit, and anything else in brackets."""
    # WindSpeedKMH and tempF have a word boundary; mph, kWh and kW do not.
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header)
    folded = re.sub(r"\b(g[bdr]?)\(([hni])\)", r"\1\2", fold(spaced))
    folded = re.sub(r"(?<=[a-z]{4})(mph|kmh|kph|knots)$|(?<=temp)(f)$", r" \1\2", folded)
    name, unit = take_unit(quantity, folded)
    inside = " ".join(re.findall(r"[(\[]([^)\]]*)", name)).strip()
    if all(_FILLER.fullmatch(word) for word in _words(inside)):
        inside = "0.1" if re.search(r"0[.,]1|1/10", inside) else ""
    return re.sub(r"[(\[][^)\]]*", " ", name), unit, inside


def time_part(header: str) -> str | None:
    """Which part of a row's time the header names, if any."""
    name = re.sub(r"[(\[].*", "", fold(header[:120]))
    joined = "".join(_words(name))
    joined = re.sub("(?<=.)(?:utc|gmt|local)$", "", joined)
    if "zone" in joined or "offset" in joined:
        return None
    return next((part for part, names in _TIME_PARTS.items() if re.fullmatch(names, joined)), None)


def _words(folded: str) -> list[str]:
    return re.findall(r"[a-z]+|\d+m?", folded)
