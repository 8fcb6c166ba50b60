"""`get`, `set` and `save`."""

from sunward.compat import borrow, const
from sunward.console.common import after_a_step, at_rest
from sunward.console.memory import require_room_for_a_change
from sunward.settings import schema
from sunward.settings.tables import LINKS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.services import Services

_LONGEST_QUOTED_NAME = const(40)


def do_get(services: "Services", words: "list[str]") -> "Reply":
    values = services.status().settings().copy()
    wanted = _name(words[0]) if words else ""
    if wanted == "changes":
        for name, value in sorted(services.orders().tuning().changed().items()):
            yield _line(name, value)
        return
    for link in LINKS:
        if link + ".enabled" not in values and wanted not in values:
            yield None  # loading a table takes a step of its own
            given = services.orders().tuning().given()
            for name, _, _, default, _ in borrow("sunward.settings.tables." + link).ROWS:
                values[name] = given.get(name, default)
    names = [name for name in values if wanted in ("", name, name.split(".")[0])]
    if not names:
        guess = schema.nearest(wanted, values)
        quoted = wanted[:_LONGEST_QUOTED_NAME]
        raise ValueError("unknown setting %s; did you mean %s?" % (quoted, guess))
    for name in sorted(names):
        yield _line(name, values[name])


def do_set(services: "Services", words: "list[str]") -> "Reply":
    status = services.status()
    name, _, first = words[0].partition("=")
    text = " ".join([first] + words[1:]).strip()
    if text.startswith("="):
        text = text[1:].strip()
    if not text:
        raise ValueError("usage: set NAME VALUE")
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1]
    name = _name(name)
    yield from at_rest(services, status)
    require_room_for_a_change(services)
    changes = {name: schema.check(schema.find(name, schema.rows()), text)}
    if changes.get("strategy.name") == "custom" and not services.board.files.size("strategy.py"):
        raise ValueError("the board has no strategy file; set strategy.file and run sunward flash")
    yield from after_a_step(services, status)
    tuning = services.orders().tuning()
    warnings = tuning.vet(changes)
    yield from after_a_step(services, status)
    tuning.apply()
    services.log.add("set", _line(name, changes[name]))
    yield _line(name, changes[name])
    for warning in warnings:
        yield "warning: " + warning


def do_save(services: "Services", words: "list[str]") -> "Reply":
    yield from at_rest(services, services.status())
    services.orders().tuning().save()
    services.log.add("saved")


def _name(word: str) -> str:
    """What is run on to the name of a password may be the password, and must not be quoted."""
    before, password, rest = word.lower().partition("password")
    return before + password + ("..." if rest else "")


def _line(name: str, value: object) -> str:
    if "password" in name:
        shown = "(hidden)" if value else '""'
    elif isinstance(value, bool):
        shown = "true" if value else "false"
    elif isinstance(value, float):
        shown = "%.7g" % (value + 0.0)
    elif isinstance(value, tuple):
        shown = str(list(value))
    else:
        shown = "unset" if value is None else str(value) or '""'
    return "%s = %s" % (name, shown)
