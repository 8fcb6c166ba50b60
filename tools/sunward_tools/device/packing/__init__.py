"""From the firmware's source to the bytecode that takes least of a board's heap.

MicroPython keeps every loaded module, and every name in it, on the heap. So the modules that are
always loaded are linked into one, and private names are shortened. None of it changes behaviour.
"""

import ast
from collections.abc import Mapping
from pathlib import Path

from sunward_tools.device.packing.compiler import parse
from sunward_tools.device.packing.linker import link
from sunward_tools.device.packing.shorten import shorten_attributes, shorten_parameters
from sunward_tools.device.packing.tables import TEXTS, commonest_first, interning_module

# Each is linked with what it imports from its own package, which loads only when it is enabled.
_OPTIONAL_ROOTS = ("sunward.network.modbus.unit", "sunward.network.mqtt.report")


def pack(sources: Mapping[str, Path], roots: list[str]) -> dict[str, str]:
    """Source text by path on the board. `roots` are the modules that every board imports."""
    modules = {module_name(path): parse(source) for path, source in sources.items()}
    shorten_attributes(modules)
    shorten_parameters(modules)
    for package in dict.fromkeys(root.partition(".")[0] for root in roots):
        link(modules, package, [root for root in roots if root.startswith(f"{package}.")])
    for root in _OPTIONAL_ROOTS:
        if root in modules:
            link(modules, root.rpartition(".")[0], [root])
    commonest_first(modules["sunward"])
    packed = {path: ast.unparse(modules[module_name(path)]) + "\n" for path in sources}
    packed[f"{TEXTS}.py"] = interning_module(modules["sunward"])
    packed["main.py"] = f"try: __import__({TEXTS!r})\nexcept Exception: pass\n{packed['main.py']}"
    return packed


def module_name(path: str) -> str:
    return path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
