"""The launcher as one module, which needs nothing from the firmware that it starts."""

import ast
from pathlib import Path

import sunward_hal
from sunward_tools.device.packing import module_name
from sunward_tools.device.packing.compiler import compile_text, parse
from sunward_tools.device.packing.linker import link
from sunward_tools.device.packing.privates import inline_constants, shorten_globals

SOURCES = "sunward_hal/launcher/"
PATH = "sunward_launcher.mpy"
BOOT = b'''"""Starts the firmware that data/slots names."""

import sunward_launcher

sunward_launcher.on_chip.start()
'''


def compile_launcher() -> bytes:
    root = Path(sunward_hal.__path__[0]).parent
    paths = ["sunward_hal/__init__.py", "sunward_hal/files.py"]
    paths += (SOURCES + source.name for source in sorted((root / SOURCES).glob("*.py")))
    modules = {module_name(path): parse(root / path) for path in paths}
    for tree in modules.values():
        inline_constants(tree)
        shorten_globals(tree)
    link(modules, "sunward_hal", ["sunward_hal.launcher.chip"])
    linked = ast.fix_missing_locations(modules["sunward_hal"])
    return compile_text(ast.unparse(linked), PATH.removesuffix(".mpy"))
