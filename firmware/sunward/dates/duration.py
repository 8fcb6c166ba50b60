"""Read a typed length of time."""

from sunward.compat import const

_UNITS_S = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_MOST_DIGITS = const(8)


def parse_duration(word: str) -> int:
    """The seconds in a word such as 2h or 1.5d. A number without its unit is refused."""
    word = word.lower()
    number = word.rstrip("smindh")
    unit = word[len(number) :]
    whole, _, fraction = number.partition(".")
    digits = whole + fraction
    if unit not in _UNITS_S or not digits.isdigit() or len(digits) > _MOST_DIGITS:
        raise ValueError("a duration is a number and its unit, such as 90s, 30m, 2h or 1d")
    seconds: int = int(digits) * _UNITS_S[unit] // 10 ** len(fraction)
    return seconds
