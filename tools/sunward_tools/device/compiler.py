"""Compile firmware source to MicroPython bytecode."""

import ast
import subprocess
import tempfile
from pathlib import Path

import mpy_cross

from sunward_sim.errors import InputError

_FLAG = "TYPE_CHECKING"


def compile_module(source: Path, name: str) -> bytes:
    """The .mpy file, which holds no docstrings or annotations. Tracebacks will call it `name`."""
    try:
        text = without_typing(source.read_text(encoding="utf-8-sig"))
    except (SyntaxError, ValueError) as error:
        raise InputError(f"cannot compile {source}: {error}") from error
    with tempfile.TemporaryDirectory() as folder:
        plain, compiled = Path(folder, "module.py"), Path(folder, "module.mpy")
        plain.write_text(text, encoding="utf-8")
        process = mpy_cross.run("-s", name, "-o", compiled, plain, stderr=subprocess.PIPE)
        complaint = process.communicate()[1].decode(errors="replace").replace(str(plain), name)
        if process.returncode:
            why = " ".join(line.strip() for line in complaint.splitlines()[-2:])
            raise InputError(f"MicroPython cannot compile {source}: {why}")
        return compiled.read_bytes()


def without_typing(text: str) -> str:
    """Blank the `if TYPE_CHECKING:` blocks, whose names would cost a board heap. Lines stay put."""
    tree = ast.parse(text)
    unread = [node for node in tree.body if _only_for_typing(node)]
    uses = sum(isinstance(node, ast.Name) and node.id == _FLAG for node in ast.walk(tree))
    if uses > len(unread):  # the module has some other use for the flag
        return text
    lines = text.split("\n")
    for node in unread:
        for index in range(node.lineno - 1, node.end_lineno or node.lineno):
            lines[index] = ""
    return "\n".join(lines)


def _only_for_typing(node: ast.stmt) -> bool:
    if isinstance(node, ast.If):
        return ast.unparse(node.test) == _FLAG and not node.orelse
    return isinstance(node, ast.Assign) and ast.unparse(node) == f"{_FLAG} = False"
