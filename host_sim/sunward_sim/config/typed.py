"""Numbers and coordinates as people type them."""

import re
import unicodedata

_NUMBER = r"\d{1,3}(?:[.,]\d*)?"
_ANGLE = re.compile(
    rf"""(?P<before>[a-z]*) \s* (?P<sign>[-+]?) \s* (?P<degrees>{_NUMBER})
    (?: \s* (?:°|deg(?:rees?)?|d|:|\s) \s*
        (?: (?P<minutes>{_NUMBER})
            (?: \s* ['m:\s] \s* (?: (?P<seconds>{_NUMBER}) \s* (?:"|'')? )? )?
        )?
    )? \s* (?P<after>[a-z]*)""",
    re.VERBOSE,
)
_HEMISPHERES = {"latitude": ("north", "south"), "longitude": ("east", "west")}
_MARKS = str.maketrans("−–‐‑’‘′´`“”„″º˚", "----'''''\"\"\"\"°°")
_ORDINARY = re.compile(r"-?[0-9]+(\.[0-9]+)?")


def plain(text: str) -> str:
    """Typographic and full-width characters as their plain forms, trimmed."""
    return unicodedata.normalize("NFKC", text.translate(_MARKS)).strip()


def coordinate(text: str, axis: str) -> float | None:
    """Degrees of "latitude" or "longitude" from 52.4, 52,4, 52.4N or 52°25'N; else None."""
    match = _ANGLE.fullmatch(plain(text).lower()) if len(text) < 60 else None
    if not match or (match["before"] and match["after"]):
        return None
    parts = [match[name] for name in ("degrees", "minutes", "seconds") if match[name]]
    numbers = [float(part.replace(",", ".")) for part in parts]
    if any(not part.isdigit() for part in parts[:-1]) or any(n >= 60 for n in numbers[1:]):
        return None
    size = sum(number / 60**place for place, number in enumerate(numbers))
    word = match["before"] or match["after"]
    if not word:
        return -size if match["sign"] == "-" else size
    for sign, hemisphere in zip((1, -1), _HEMISPHERES[axis], strict=True):
        # "-33 S" could mean either side.
        if word in (hemisphere, hemisphere[0]) and match["sign"] != "-":
            return sign * size
    return None


def decimal_mark(digits: str) -> str | None:
    """The decimal mark that a number proves: none for 12, nor for 1,234 or 1.234."""
    marks = re.findall(r"[.,]", digits)
    if not marks or re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", digits):
        return None
    last: str = marks[-1]
    if marks.count(last) > 1:
        return "." if last == "," else ","
    return last


def number(text: str, mark: str | None = None) -> float | None:
    """A number with either decimal mark and any thousands marks; `mark` settles 1,234."""
    if mark != "," and _ORDINARY.fullmatch(text):
        return float(text)
    digits = plain(text)
    if digits.startswith("(") and digits.endswith(")"):
        digits = "-" + digits[1:-1]
    elif digits.endswith("-"):
        digits = "-" + digits[:-1]
    mark = decimal_mark(digits) or mark or (None if "," in digits else ".")
    if mark is None:
        return None
    whole = rf"\d*|\d{{1,3}}(?:[ '{',' if mark == '.' else '.'}]\d{{3}})+"
    match = re.fullmatch(rf"([-+]?)({whole})(?:[{mark}](\d*))?([eE][-+]?\d+)?", digits)
    if not match or not (match[2] or match[3]):
        return None
    return float(f"{match[1]}0{re.sub(r'[^0-9]', '', match[2])}.{match[3] or 0}{match[4] or ''}")
