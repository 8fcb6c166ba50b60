"""The little that differs between MicroPython and CPython."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    T = TypeVar("T")


def const(value: "T") -> "T":
    """MicroPython's compiler inlines any `const(...)` and never calls this."""
    return value


def seldom(group: str) -> "Callable[[T], T]":
    """Marks a function, or a class's methods, that protection never needs.

    The build moves each group to a file that a board loads for a call, and then frees.
    The groups "start" and "setup" are slow to load, so call them only with the motors at rest.
    What runs only at power-up is in "start", so that a change of settings does not load it.
    """
    return const


def load(name: str) -> "Any":
    """Import a module by its dotted name, so that a part not in use costs no memory."""
    __import__(name)
    return sys.modules[name]


def borrow(name: str) -> "Any":
    """Import a rarely needed module; a board frees it, and those it brought, once unused."""
    if sys.implementation.name != "micropython":
        return load(name)
    before = list(sys.modules)
    __import__(name)  # and not `load`, since an import is where the stack runs short
    module = sys.modules[name]
    for new in list(sys.modules):
        if new not in before and "." in new and not hasattr(sys.modules[new], "__path__"):
            package, leaf = new.rsplit(".", 1)
            del sys.modules[new]
            delattr(sys.modules[package], leaf)
    return module
