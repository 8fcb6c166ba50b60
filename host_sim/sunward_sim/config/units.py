"""Amounts in the units that people have, such as "18 in" and "35 mph".

They are converted as the settings are read, so a board sees only plain numbers.
"""

import re

from sunward_sim.config.typed import number, plain

_INCH_MM, _MILE_M, _POUND_FORCE_N, _KILOGRAM_FORCE_N = 25.4, 1609.344, 4.4482216152605, 9.80665
_FOOT_M = 12 * _INCH_MM / 1000
_DIGITS = 7  # a board's floats keep no more

# Each family gives its units' sizes in a common one. A bar separates the spellings of a unit.
_FAMILIES: tuple[dict[str, float], ...] = (
    {"mm": 1, "cm": 10, "m": 1000, 'in|inch|inches|"': _INCH_MM, "ft|foot|feet|'": 12 * _INCH_MM},
    {
        "s|sec|second|seconds": 1,
        "min|m|mins|minute|minutes": 60,
        "h|hr|hour|hours": 3600,
        "days|d|day": 86400,
        "weeks|week": 7 * 86400,
    },
    {"m/s": 1, "km/h|kmh|kph": 1 / 3.6, "mph": _MILE_M / 3600, "knots|knot|kn|kt|kts": 1852 / 3600},
    {"mm/s|mm/sec": 1, "cm/s": 10, "in/s|in/sec|ips": _INCH_MM, "in/min": _INCH_MM / 60},
    {"mm/h": 1, "in/h": _INCH_MM},
    {"1/mm|/mm|permm": 1, "/in|/inch|perinch|ppi": 1 / _INCH_MM},
    {"deg|°|degree|degrees": 1},
    {"deg/s|°/s": 1, "deg/min|°/min": 1 / 60, "rpm": 6},
    {"m/s/Hz": 1, "km/h/Hz": 1 / 3.6, "mph/Hz": _MILE_M / 3600},
    {"m/s/V": 1, "km/h/V": 1 / 3.6, "mph/V": _MILE_M / 3600},
    {"m2": 1, "ft2|sqft": _FOOT_M**2},
    {"N": 1, "kN": 1000, "lbf|lb|lbs": _POUND_FORCE_N, "kgf|kg": _KILOGRAM_FORCE_N},
    {"N m": 1, "kN m": 1000, "lbf ft|ftlb|lbft|ftlbf": _POUND_FORCE_N * _FOOT_M},
    {"V|volt|volts": 1, "mV": 0.001},
    {"A|amp|amps": 1, "mA": 0.001},
    {"W|Wp|watt|watts": 1, "kW|kWp": 1000},
    {"Hz": 1, "kHz": 1000},
    {"C|°C": 1, "F|°F": 5 / 9},
)
_FREEZING_F = 32
_AMOUNT = re.compile(r"(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)|[-+]?[\d.,]+")
_LONGEST = 60


def convert(text: str, unit: str) -> float | None:
    """The amount in `unit`, or None if the text is not an amount in a unit of that kind.

    Lengths and times may have parts and fractions, as in `2 ft 6 1/2 in` and `1 h 30 min`.
    """
    family = _family(unit)
    sizes = {_folded(name): size for names, size in family.items() for name in names.split("|")}
    parts = _parts(text, sizes) if unit and len(text) <= _LONGEST else None
    if not parts:
        return None
    amounts = [amount for amount, _ in parts]
    steps = [sizes[name] for _, name in parts]
    # "1 m 30" and "5 in 2 ft" are slips, and the sign of "-1 ft 6 in" could cover either part.
    if len(parts) > 1 and (steps != sorted(set(steps), reverse=True) or min(amounts) < 0):
        return None
    if parts[0][1] in ("f", "°f"):
        amounts[0] -= _FREEZING_F
    total = sum(amount * step for amount, step in zip(amounts, steps, strict=True))
    return float(f"{total / sizes[_folded(unit)]:.{_DIGITS}g}")


def spellings(unit: str) -> list[str]:
    """One name for each unit that a setting in `unit` takes."""
    return [names.split("|")[0] for names in _family(unit)]


def _family(unit: str) -> dict[str, float]:
    for family in _FAMILIES:
        if unit in [names.split("|")[0] for names in family]:
            return family
    return {unit: 1}


def _folded(name: str) -> str:
    return re.sub(r"[\s·*-]", "", name).lower()


def _parts(text: str, sizes: dict[str, float]) -> list[tuple[float, str]] | None:
    """Each amount with its unit's name, or None if anything is left over."""
    # Normalising 1½ would give 11⁄2.
    rest = plain(re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)).replace("⁄", "/").replace("''", '"')
    parts = []
    while rest:
        match = _AMOUNT.match(rest)
        amount = _amount(match) if match else None
        if match is None or amount is None:
            return None
        after = rest[match.end() :]
        ends = [end for end in range(len(after), 0, -1) if _folded(after[:end]) in sizes]
        if not ends:
            return None
        parts.append((amount, _folded(after[: ends[0]])))
        rest = after[ends[0] :].strip()
    return parts


def _amount(match: re.Match[str]) -> float | None:
    if match["over"]:
        return int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    return number(match[0])
