"""The little that differs between MicroPython and CPython."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    T = TypeVar("T")


def const(value: "T") -> "T":
    """MicroPython's compiler inlines any `const(...)` and never calls this."""
    return value


def load(name: str) -> "Any":
    """Import a module by its dotted name, so that a part not in use costs no memory."""
    __import__(name)
    return sys.modules[name]


def borrow(name: str) -> "Any":
    """Import a rarely needed module; a board frees it once the caller lets go."""
    module = load(name)
    if sys.implementation.name == "micropython":
        package, leaf = name.rsplit(".", 1)
        del sys.modules[name]
        delattr(sys.modules[package], leaf)
    return module
