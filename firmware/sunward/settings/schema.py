"""Look up rows of the table, and check single values against them."""

from sunward.compat import borrow, const
from sunward.settings.tables import LINKS, MODULES
from sunward.values import SettingError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from sunward.settings.tables import Row
    from sunward.values import Values

_TRUE = ("true", "on", "yes")
_FALSE = ("false", "off", "no")
_LONGEST_COMPARED = const(48)  # characters of a misspelt word
_LENGTH_PENALTY = 0.25  # so that a long option does not win by having more letter pairs
_LONGEST_QUOTE = const(40)  # characters of a wrong value that an error repeats


def rows(given: "Values | None" = None) -> "Iterator[Row]":
    """Every row that a board knows, less the optional ones that `given` settings leave out."""
    unmatched = len(given or ())
    for module in MODULES:
        if given is not None and (
            _left_off(module, given) or module == "feedback" and not unmatched
        ):
            continue
        table = borrow("sunward.settings.tables." + module).ROWS
        for row in _for_each_axis(table) if module in ("axes", "feedback") else table:
            is_given = given is not None and row[0] in given
            unmatched -= is_given
            if given is None or module != "feedback" or is_given:
                yield row


def _for_each_axis(table: "Iterable[Row]") -> "Iterator[Row]":
    for axis in ("axis1", "axis2"):
        for row in table:
            if row[0].startswith("axis."):
                yield (axis + row[0][len("axis") :], row[1], row[2], row[3], row[4])
            elif axis == "axis2":
                yield row


def _left_off(module: str, given: "Values") -> bool:
    if module == "rs485":
        return given.get("wind.sensor") != "modbus" and "rs485.baud" not in given
    if module == "reported_wind":
        return given.get("wind.sensor") not in ("modbus", "mqtt")
    return module in LINKS and not given.get(module + ".enabled")


def find(name: str, table: "Iterable[Row]") -> "Row":
    """The row of that name; an unknown name is an error that suggests the nearest."""
    names = []
    for row in table:
        if row[0] == name:
            return row
        names.append(row[0])
    raise SettingError("unknown setting %s; did you mean %s?" % (name, nearest(name, names)))


def nearest(word: str, options: "Iterable[str]") -> str:
    """The option sharing most letter pairs with the word. Cheap enough for a board."""
    word = "." + word[:_LONGEST_COMPARED]
    pairs = [word[i : i + 2] for i in range(len(word) - 1)]
    best, best_score = "", -1.0
    for option in options:
        text, shared = "." + option, 0
        for pair in pairs:
            if pair in text:
                shared += 1
        score = shared / (len(pairs) + len(option) * _LENGTH_PENALTY)
        if score > best_score or (score == best_score and option < best):
            best, best_score = option, score
    return best


def allowed(row: "Row") -> str:
    """A row's bounds in words."""
    _, kind, unit, _, bounds = row
    if kind == "bool":
        return "true or false"
    if kind == "choice":
        return "one of " + ", ".join(bounds)
    if kind in ("text", "secret"):
        return "text of up to %d characters" % bounds
    span = ("from %g to %g %s" % (bounds[0], bounds[1], unit)).strip()
    if kind == "list":
        count = "%d" % bounds[2] if bounds[2] == bounds[3] else "%d to %d" % bounds[2:]
        return "a list of %s numbers %s" % (count, span)
    return ("a whole number " if kind == "int" else "a number ") + span


def check(row: "Row", value: "Any") -> "Any":
    """The value in its row's type. Text is converted, as typed on a command line."""
    try:
        return _convert(row[1], row[4], value)
    except (ValueError, TypeError, OverflowError):
        shown = "" if row[1] == "secret" else ", not " + repr(value)[:_LONGEST_QUOTE]
        raise SettingError("%s must be %s%s" % (row[0], allowed(row), shown))


def _convert(kind: str, bounds: "Any", value: "Any") -> "Any":
    typed = isinstance(value, str)
    if kind == "bool":
        word = str(value).strip().lower()
        if word in _TRUE + _FALSE:
            return word in _TRUE
    elif kind == "choice":
        if typed and value.strip().lower() in bounds:
            return value.strip().lower()
    elif kind in ("text", "secret"):
        if typed and len(value) <= bounds:
            return value
    elif kind == "list":
        items = value.strip("[] ").replace(",", " ").split() if typed else value
        if isinstance(items, (list, tuple)) and bounds[2] <= len(items) <= bounds[3]:
            return [_convert("float", bounds, item) for item in items]
    elif not isinstance(value, bool):
        number = float(value)
        if bounds[0] <= number <= bounds[1]:  # false for NaN
            if kind == "float":
                return number
            if number == int(number):
                return int(number)
    raise ValueError
