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
    """Import a rarely needed module; a board frees it, and those it brought, once unused."""
    if sys.implementation.name != "micropython":
        return load(name)
    before = list(sys.modules)
    module = load(name)
    for new in list(sys.modules):
        if new not in before and "." in new and not hasattr(sys.modules[new], "__path__"):
            package, leaf = new.rsplit(".", 1)
            del sys.modules[new]
            delattr(sys.modules[package], leaf)
    return module
