"""Between UTC seconds since 1970 and dates. The ports' own epochs differ, so `time` is not used.

The numbers are the Gregorian calendar's: 146097 days in 400 years, 1461 in four, 153 in the five
months from March, and 719468 from 0000-03-01 to 1970-01-01.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Date: TypeAlias = tuple[int, int, int, int, int, int]


def to_utc(date: "Date") -> int:
    """Of (year, month, day, hour, minute, second); a ValueError if there is no such time."""
    year, month, day, hour, minute, second = date
    # Years start in March here, which puts the leap day last.
    year, month = divmod(year * 12 + month - 3, 12)
    days = year * 365 + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day
    utc = (days - 719469) * 86400 + hour * 3600 + minute * 60 + second
    if to_date(utc) != date:
        raise ValueError("no such date")
    return utc


def to_date(utc: int) -> "Date":
    days, seconds = divmod(utc, 86400)
    century, days = divmod(4 * (days + 719468) + 3, 146097)
    year, days = divmod(days | 3, 1461)
    month, day = divmod(5 * (days // 4) + 2, 153)
    year, month = divmod((century * 100 + year) * 12 + month + 2, 12)
    return year, month + 1, day // 5 + 1, seconds // 3600, seconds // 60 % 60, seconds % 60


def iso(utc: int) -> str:
    return "%04d-%02d-%02dT%02d:%02d:%02dZ" % to_date(utc)
