"""Parse dates and times.

A file has millions of stamps but few shapes, such as 0000-00-00 00:00. Each shape is matched
once, and its digits are then read as arrays.
"""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from sunward_sim.config.typed import plain
from sunward_sim.weather.calendar import DAY_S
from sunward_sim.weather.conditions import Floats

# Rows of a parsed array. The first three are year, month and day if FORM is SETTLED.
FIRST, SECOND, THIRD, FORM, CLOCK, OFFSET = range(6)
SETTLED, YEAR_LAST, SHORT_YEAR = range(3)
# Hours from UTC. CST, IST and BST each name several zones.
ZONE_NAMES = {
    name: hours
    for hours, names in {
        -10: "hst",
        -8: "pst",
        -7: "mst pdt",
        -6: "mdt",
        -5: "est cdt",
        -4: "edt",
        0: "z ut utc gmt wet",
        1: "cet mez west",
        2: "cest mesz eet",
        3: "eest",
        9: "jst kst",
        10: "aest",
        11: "aedt",
    }.items()
    for name in names.split()
}

# How each month's name starts, in the languages whose headers are read.
_MONTH_NAMES = (
    "jan ene gen sty",
    "feb fév fev lut",
    "mar mär mrz mrt maa",
    "apr avr abr kwi",
    "may mai mei mag maj",
    "jun juin giu cze",
    "jul juil lug lip",
    "aug aoû aou ago sie",
    "sep set wrz",
    "oct okt ott out paź",
    "nov lis",
    "dec dez déc dic gru",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[^\W\d_]*\.?"
_CLOCK = (
    r"(?P<hour>00?)(?:[:.h]?(?P<minute>00)(?:[:.]?(?P<second>00)(?:[.,](?P<fraction>0+))?)?)?"
    r" *(?P<half>[ap]\.?m\.?)? *\(?(?P<zone>[a-z]{1,4})? *"
    r"(?:(?P<sign>[-+])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?)?\)?"
    r"(?(sign)(?: ?[(\[][a-z /_]+[)\]])?)"  # after its offset, a zone's name adds nothing
)
_DATES = (
    r"(?P<year>0000)[-/.年] ?(?P<month>00?)[-/.月] ?(?P<day>00?)[.日]?",
    r"(?P<a>00?)[-/.] ?(?P<b>00?)[-/.] ?(?P<c>0000|00)\.?",
    rf"(?P<day>00?)[-/. ]*{_NAME}[-/, ]*(?P<year>0000|00)",
    rf"{_NAME} ?(?P<day>00?),? (?P<year>0000)",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)",
)
_STAMPS = [
    *(rf"(?:[a-z]{{3,9}},? )??{date}(?:[-t_,: ]+{_CLOCK})?" for date in _DATES),
    rf"(?P<year>0000)(?P<month>00)(?P<day>00)(?:[-t_: ]+{_CLOCK})?",
    rf"(?P<year>0000)(?P<month>00)(?P<day>00)(?=00:00){_CLOCK}",
]
_UNTIL = re.compile(r" *(?:/|--?|~| to | bis ) *(?=0)")
_PATTERNS = [re.compile(rf"[ ']*{stamp} *") for stamp in _STAMPS]
_ZEROS = str.maketrans("123456789", "0" * 9)
_LONGEST = 80  # characters
_EXCEL_1970 = 25569


def kind_of(cell: str) -> str | None:
    """Whether a cell looks like a "stamp", a "date" or a "clock"."""
    shape = plain(cell).lower().translate(_ZEROS)
    if not shape.strip("0."):
        return None
    if match := _match(shape):
        return "stamp" if match["hour"] else "date"
    return "clock" if ":" in shape and _match(f"0000-00-00 {shape}") else None


def are_intervals(cells: Sequence[str]) -> bool:
    """Whether these are times such as `10:00 - 10:15`, of which `parse` reads the first."""
    dated = [cell if kind_of(cell) != "clock" else f"2000-01-01 {cell}" for cell in cells]
    shape = plain(dated[0]).lower().translate(_ZEROS) if dated else ""
    if not (match := _match(shape)):
        return False
    return match.end() < len(shape) or bool(match["sign"] and np.isnan(parse(dated)[OFFSET]).all())


def parse(cells: Sequence[str]) -> Floats:
    """The rows FIRST to OFFSET for each cell. CLOCK is NaN where a cell is no time."""
    parsed = np.full((6, len(cells)), np.nan)
    joined = "\0".join(cells).lower()
    if not joined.isascii():
        joined = plain(joined)
    texts = np.array(joined.split("\0"), dtype=object)
    codes, shapes = pd.factorize(np.array(joined.translate(_ZEROS).split("\0"), dtype=object))
    groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    for shape, rows in zip(shapes, groups, strict=True):
        if match := _match(shape):
            digits = texts[rows].astype(f"U{len(shape)}").view(np.uint32).reshape(len(rows), -1)
            parsed[:, rows] = _fields(match, digits)
        elif re.fullmatch(r" *0{1,3}(?:[ ,.']000){3,4} *", shape):  # 202,306,140,000
            numbers = np.array([float(re.sub(r"\D", "", text)) for text in texts[rows]])
            parsed[:, rows] = _counted(numbers)
        elif re.fullmatch(r" *(?:0{5,19}(?:[.,]0*)?(?:e\+?00?)?|0[.,]0{9,}e\+?00?) *", shape):
            numbers = np.char.replace(texts[rows].astype(str), ",", ".").astype(float)
            parsed[:, rows] = _counted(numbers)
    return parsed


def from_parts(year: Floats, month: Floats, day: Floats, clock: Floats) -> Floats:
    """As `parse`, from columns of numbers."""
    return np.array(np.broadcast_arrays(year, month, day, SETTLED, clock, np.nan), dtype=float)


def _match(shape: str) -> re.Match[str] | None:
    """A whole stamp, or the first of the two that bound an interval."""
    if len(shape) > _LONGEST:
        return None
    if match := _match_whole(shape):
        return match
    for until in _UNTIL.finditer(shape):
        first, last = _match_whole(shape[: until.start()]), shape[until.end() :]
        if first and first["minute"] and (_match_whole(last) or re.fullmatch(_CLOCK, last)):
            return first
    return None


def _match_whole(shape: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(shape) for pattern in _PATTERNS)), None)


def _fields(match: re.Match[str], digits: np.ndarray) -> Floats:
    found = match.groupdict()

    def value(name: str) -> Floats:
        total = np.zeros(len(digits))
        for place in range(*match.span(name)):
            total = total * 10 + digits[:, place] - ord("0")
        return total

    hour, minute, second = value("hour"), value("minute"), value("second")
    valid = (minute < 60) & (second < 61) & (hour <= (12 if found["half"] else 24))
    if found["half"]:
        hour = hour % 12 + (12 if found["half"][0] == "p" else 0)
    second += value("fraction") / 10 ** len(found["fraction"] or "")
    clock = np.where(valid, hour * 3600 + minute * 60 + second, np.nan)
    if found.get("a"):
        parsed = from_parts(value("a"), value("b"), value("c"), clock)
        parsed[FORM] = YEAR_LAST if len(found["c"]) == 4 else SHORT_YEAR
    else:
        year = value("year") if len(found["year"]) == 4 else full_year(value("year"))
        name = found.get("name")
        month = np.full(len(digits), float(_MONTHS[name])) if name else value("month")
        parsed = from_parts(year, month, value("day"), clock)
    if found["sign"]:
        size = value("zone_hour") * 3600 + value("zone_minute") * 60
        # In 10:00-10:15 the "offset" keeps pace with the clock: it is the interval's end.
        ahead = (size - clock) % DAY_S
        if found["sign"] == "+" or not ((ahead > 0) & (ahead <= 3600)).all() or not np.ptp(size):
            parsed[OFFSET] = size if found["sign"] == "+" else -size
    elif found["zone"] in ZONE_NAMES:
        parsed[OFFSET] = ZONE_NAMES[found["zone"]] * 3600
    return parsed


def _counted(numbers: Floats) -> Floats:
    """Spreadsheet days, Unix time in s, ms, µs or ns, or YYYYMMDDhh[mm[ss]]."""
    middle = float(np.median(numbers))
    length = len(f"{middle:.0f}")
    if length in (10, 12, 14) and 1950 <= middle / 10 ** (length - 4) < 2100:
        date, clock = np.divmod(numbers * 10 ** (14 - length), 1e6)
        seconds = clock // 1e4 * 3600 + clock // 100 % 100 * 60 + clock % 100
        return from_parts(date // 1e4, date // 100 % 100, date % 100, seconds)
    if length == 5:
        seconds = np.round((numbers - _EXCEL_1970) * DAY_S)
    else:
        seconds = numbers / 1000 ** max((length - 8) // 3, 0)
    one = np.ones(len(numbers))
    plausible = (20000 < middle < 70000) or (length > 8 and seconds.max() < 8e9)
    parsed = from_parts(1970 * one, one, one, seconds if plausible else one * np.nan)
    if length > 5:
        parsed[OFFSET] = 0
    return parsed


def full_year(year: Floats) -> Floats:
    return np.where(year < 50, year + 2000, np.where(year < 100, year + 1900, year))
