"""The settings table, a module to a subject.

A row is (name, type, unit, default, bounds). A default of None is filled in from the mount
type or the site. Bounds are (low, high) for `float` and `int`, the options for `choice`,
(low, high, fewest, most) for `list`, and the longest length for `text` and `secret`.

The comment above a row is its help text: `sunward init` and the manual read it from the source,
so it costs a board no memory.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Row: TypeAlias = tuple[str, str, str, Any, Any]

# A board loads each of these only if its `enabled` is set.
LINKS = ("modbus", "wifi", "mqtt", "modbus_tcp", "web", "update", "led", "buttons")
_PARTS = ("tracker", "strategies", "protection", "sensors", "axes", "head", "shade")
# The last is loaded only if a setting has been given that the others do not have.
MODULES = _PARTS + LINKS + ("rs485", "reported_wind", "feedback")
