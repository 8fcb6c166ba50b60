"""The launcher's files, which need nothing from the firmware that they start.

The bundle's reader is a module of its own, so that a board without updates can free the rest.
"""

import ast
from pathlib import Path

import sunward_hal
from sunward_tools.device.packing import module_name
from sunward_tools.device.packing.compiler import compile_text, parse
from sunward_tools.device.packing.linker import link
from sunward_tools.device.packing.privates import inline_constants, shorten_globals

SOURCES = "sunward_hal/launcher/"
PATHS = ("sunward_bundle.mpy", "sunward_launcher.mpy")
BOOT = b'''"""Starts the firmware that data/slots names."""

__import__("sunward_launcher").on_chip.start()
'''
_READER = "sunward_hal.launcher.bundle"


def compile_launcher() -> dict[str, bytes]:
    """By path on the board."""
    root = Path(sunward_hal.__path__[0]).parent
    paths = ["sunward_hal/__init__.py", "sunward_hal/files.py"]
    paths += (SOURCES + source.name for source in sorted((root / SOURCES).glob("*.py")))
    modules = {module_name(path): parse(root / path) for path in paths}
    for tree in modules.values():
        inline_constants(tree)
        shorten_globals(tree)
        for node in tree.body:
            if isinstance(node, ast.ImportFrom) and node.module == _READER:
                node.module = PATHS[0].removesuffix(".mpy")
    reader = modules.pop(_READER)
    link(modules, "sunward_hal", ["sunward_hal.launcher.chip"])
    return {
        path: compile_text(ast.unparse(ast.fix_missing_locations(tree)), path.removesuffix(".mpy"))
        for path, tree in zip(PATHS, (reader, modules["sunward_hal"]), strict=True)
    }
