"""Read the owner's strategy file, and refuse one that could not start on a board."""

import ast
import subprocess
import tempfile
import traceback
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from sunward import strategies
from sunward_sim.errors import InputError
from sunward_sim.text import read_text

_MAX_BYTES = 16384  # a board compiles it in its own heap
# What both ports and CPython have, less what would reach pins, files or a clock that is not the
# simulated one.
_MODULES = ("array", "collections", "json", "math", "random", "struct", "sunward")


def read_strategy(name: str, folder: Path) -> bytes:
    """The source as a board gets it: the file's text in UTF-8, with LF line ends."""
    if not name:
        raise InputError("strategy.name = custom needs strategy.file, the path of your Python file")
    path = folder / Path(name).expanduser()
    source = read_text(path).encode()
    if len(source) > _MAX_BYTES:
        raise InputError(f"{path} has {len(source)} bytes; a strategy may have {_MAX_BYTES}")
    _check(source, str(path))
    return source


@cache
def _check(source: bytes, path: str) -> None:
    try:
        tree = ast.parse(source, path)
        code = compile(tree, path, "exec")
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None) or 1
        raise InputError(f"{path}, line {line}: {error.args[0]}") from None
    for line, module in _imports(tree):
        if module.partition(".")[0] not in _MODULES:
            raise InputError(
                f"{path}, line {line}: a strategy cannot import {module}; "
                f"it may import {', '.join(_MODULES)}"
            )
    _compile_for_board(source, path)
    names: dict[str, Any] = {"__name__": "strategy"}
    try:
        exec(code, names)
    except (Exception, SystemExit) as error:
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
        raise InputError(f"{path}, line {lines[-1]}: {type(error).__name__}: {error}") from None
    kind = names.get("Strategy")
    if not (isinstance(kind, type) and issubclass(kind, strategies.Strategy)):
        raise InputError(
            f"{path} must define `class Strategy(strategies.Strategy)`, "
            "after `from sunward import strategies`"
        )
    if kind.aim is strategies.Strategy.aim and kind.__init__ is strategies.Strategy.__init__:
        raise InputError(f"{path}: its class Strategy must have a method `aim(self, view)`")


def _imports(node: ast.AST) -> Iterator[tuple[int, str]]:
    """The line and module of each import that may run."""
    children: list[ast.AST] = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Import):
        yield from ((node.lineno, alias.name) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield node.lineno, "." * node.level + (node.module or "")
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        children = list(node.orelse)
    for child in children:
        yield from _imports(child)


def _compile_for_board(source: bytes, path: str) -> None:
    import mpy_cross

    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "strategy.py")
        copy.write_bytes(source)
        process = mpy_cross.run(copy, stderr=subprocess.PIPE)
        complaint = process.communicate()[1].decode(errors="replace")
    if process.returncode:
        why = " ".join(complaint.rpartition('", ')[2].split())
        raise InputError(f"MicroPython cannot compile {path}: {why}")
