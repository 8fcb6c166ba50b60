"""`get`, `set` and `save`."""

from sunward.compat import borrow
from sunward.console import at_rest, running
from sunward.settings import schema
from sunward.settings.tables import LINKS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.controller import Controller
    from sunward.runtime import Runtime
    from sunward.settings.tables import Values

# Settings that decide which pins are used. Only the host can check a new use of a pin.
_WIRED = (
    "sensor",
    "current_sensor",
    "bridge",
    "encoder",
    "homing",
    "cable_loop",
    "fitted",
    "chip",
    "gps",
    "enabled",
    "type",
    "pwm_hz",
    "gps_baud",
)


def do_get(runtime: "Runtime", words: "list[str]") -> "Reply":
    settings = running(runtime).settings
    values = settings.values.copy()
    wanted = _name(words[0]) if words else ""
    for link in LINKS:
        if link + ".enabled" not in values and wanted not in values:
            yield None  # loading a table takes a step of its own
            flashed = settings.flashed()
            for name, _, _, default, _ in borrow("sunward.settings.tables." + link).ROWS:
                values[name] = settings.changes.get(name, flashed.get(name, default))
    names = [name for name in values if wanted in ("", name, name.split(".")[0])]
    if not names:
        guess = schema.nearest(wanted, values)
        raise ValueError("unknown setting %s; did you mean %s?" % (wanted[:40], guess))
    for name in sorted(names):
        yield _line(name, values[name])


def do_set(runtime: "Runtime", words: "list[str]") -> "Reply":
    controller = running(runtime)
    name, _, first = words[0].partition("=")
    text = " ".join([first] + words[1:]).strip()
    if text.startswith("="):
        text = text[1:].strip()
    if not text:
        raise ValueError("usage: set NAME VALUE")
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1]
    name = _name(name)
    yield from at_rest(controller)
    changes = {name: schema.check(schema.find(name, schema.rows()), text)}
    _require_same_pins(controller, changes)
    if changes.get("strategy.name") == "custom" and not runtime.board.files.size("strategy.py"):
        raise ValueError("the board has no strategy file; set strategy.file and run sunward flash")
    controller.change(changes)
    controller.log.add("set", _line(name, changes[name]))
    yield _line(name, changes[name])


def do_save(runtime: "Runtime", words: "list[str]") -> "Reply":
    controller = running(runtime)
    yield from at_rest(controller)
    if not controller.settings.save():
        raise ValueError("the flash cannot be written; the stored settings are unchanged")
    controller.log.add("saved")


def _name(word: str) -> str:
    """What is run on to the name of a password may be the password, and must not be quoted."""
    before, password, rest = word.lower().partition("password")
    return before + password + ("..." if rest else "")


def _require_same_pins(controller: "Controller", changes: "Values") -> None:
    merged = controller.settings.changes.copy()
    merged.update(changes)
    values = controller.settings.resolve(merged)
    values.update(changes)  # a link that is off has no values
    for name, value in values.items():
        if name.split(".")[1] in _WIRED and value != controller.values.get(name, False):
            raise ValueError("%s changes the wiring; edit tracker.toml and flash it" % name)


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
