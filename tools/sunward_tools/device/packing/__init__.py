"""From the firmware's source to the bytecode that takes least of a board's heap.

MicroPython keeps every loaded module, and every name in it, on the heap. So the modules that are
always loaded are linked into one, names are shortened, and what seldom runs is moved out.
None of it changes behaviour.
"""

import ast
from collections.abc import Iterable, Mapping, Set
from pathlib import Path

from sunward_tools.device.packing import origins
from sunward_tools.device.packing.attributes import shorten_attributes
from sunward_tools.device.packing.borrowed_names import borrow_names
from sunward_tools.device.packing.compiler import parse
from sunward_tools.device.packing.constants import drop_unasked_constants, inline_shared_constants
from sunward_tools.device.packing.linker import link
from sunward_tools.device.packing.overlay import split_off
from sunward_tools.device.packing.parameters import shorten_parameters
from sunward_tools.device.packing.privates import inline_constants, shorten_globals
from sunward_tools.device.packing.tables import (
    TEXTS,
    commonest_first,
    drop_class_labels,
    give_a_constant,
    interning_module,
)

# Each is linked with what it imports from its own package, which loads only when it is enabled.
_OPTIONAL_ROOTS = (
    "sunward.network.modbus.unit",
    "sunward.network.mqtt.report",
    "sunward.network.web.link",
)
_LOAD_TEXTS = f"try: __import__({TEXTS!r})\nexcept Exception: pass"


def pack(
    sources: Mapping[str, Path],
    roots: list[str],
    keep: Set[str] = frozenset(),
    names: Iterable[str] = (),
) -> dict[str, origins.Packed]:
    """The modules by path on the board.

    `roots` are the modules that every board imports, `keep` the attributes to leave as they are,
    and `names` the strings that every board builds and holds.
    """
    modules = {module_name(path): parse(source) for path, source in sources.items()}
    for path in sources:
        origins.mark(modules[module_name(path)], path)
    for tree in modules.values():
        inline_constants(tree)
        shorten_globals(tree)
    shorten_attributes(modules, keep)
    shorten_parameters(modules)
    stubs = []
    for package in dict.fromkeys(root.partition(".")[0] for root in roots):
        own = [root for root in roots if root.startswith(f"{package}.")]
        stubs += link(modules, package, own, shorten=package == "sunward")
    for root in _OPTIONAL_ROOTS:
        if root in modules:
            link(modules, root.rpartition(".")[0], [root])
    inline_shared_constants(modules, "sunward")
    drop_unasked_constants(modules, stubs)
    overlays = split_off(modules)
    submodules = {part for name in modules for part in name.split(".")}
    borrow_names(modules["sunward"], [*modules.values(), *overlays.values()], submodules)
    commonest_first(modules["sunward"])
    for tree in modules.values():
        drop_class_labels(tree)
        give_a_constant(tree)
    trees = {path: modules[module_name(path)] for path in sources}
    trees |= {f"{name.replace('.', '/')}.py": tree for name, tree in overlays.items()}
    trees[f"{TEXTS}.py"] = ast.parse(interning_module(modules["sunward"], names))
    trees["main.py"].body[:0] = ast.parse(_LOAD_TEXTS).body
    return {path: origins.unparse(tree) for path, tree in trees.items()}


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
