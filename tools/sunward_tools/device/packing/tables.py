"""Two savings that come from how MicroPython stores a module's names and strings."""

import ast
from collections import Counter
from collections.abc import Iterable

TEXTS = "sunward_texts"
_ONE_BYTE_NAMES = 120
_LONGEST = 255  # bytes in an interned string


def commonest_first(tree: ast.Module) -> None:
    """Names are numbered as they first appear, and the first 128 take one byte a use, not two."""
    uses = Counter(node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute))
    uses.update(node.arg for node in ast.walk(tree) if isinstance(node, ast.arg))
    chain = "".join(f".{name}" for name, _ in uses.most_common(_ONE_BYTE_NAMES))
    tree.body.insert(0, ast.parse(f"__name__ or __name__{chain}").body[0])  # never evaluated


def interning_module(tree: ast.Module, names: Iterable[str]) -> str:
    """A module that interns these names and the tree's strings, and then unloads itself.

    A string that is already interned when its module loads takes half the heap, and no copies.
    Mind their number: the table of interned strings grows by 7 kB at its 1,009th entry.
    """
    unused = {
        id(inner)
        for node in ast.walk(tree)
        for part in _never_compiled(node)
        for inner in ast.walk(part)
    }
    texts = {
        node.value: None
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in unused
    } | dict.fromkeys(names)
    short = tuple(text for text in texts if len(text.encode()) <= _LONGEST)
    return f"import sys\nfor name in {short!r}:\n    hasattr(0, name)\ndel sys.modules[__name__]\n"


def _never_compiled(node: ast.AST) -> list[ast.AST]:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return [node]
    return [part for field in ("annotation", "returns") if (part := getattr(node, field, None))]
