"""Give each module's private attributes the names _0, _1, ..., which all modules then share."""

import ast
import builtins
import re
from collections.abc import Iterator, Mapping

_PRIVATE = re.compile(r"_[A-Za-z]\w*")


def is_private(name: str) -> bool:
    return bool(_PRIVATE.fullmatch(name))


def shorten_attributes(modules: Mapping[str, ast.Module]) -> None:
    """Only names that are reached as `self._name`, and in no other way, anywhere."""
    fixed = {name for tree in modules.values() for name in _reached_otherwise(tree)}
    for tree in modules.values():
        if _inherits_from_outside(tree):
            continue
        short: dict[str, str] = {}
        for node, field in _members(tree):
            name = getattr(node, field)
            if is_private(name) and name not in fixed:
                setattr(node, field, short.setdefault(name, f"_{len(short)}"))


def _members(tree: ast.Module) -> Iterator[tuple[ast.AST, str]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            yield node, "attr"
        elif isinstance(node, ast.ClassDef):
            yield from ((item, "name") for item in node.body if isinstance(item, ast.FunctionDef))


def _reached_otherwise(tree: ast.Module) -> Iterator[str]:
    if _inherits_from_outside(tree):
        yield from (getattr(node, field) for node, field in _members(tree))
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self":
            yield node.attr
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value  # perhaps for getattr
        elif isinstance(node, ast.ClassDef):
            for item in node.body:
                if not isinstance(item, ast.FunctionDef):
                    yield from (name.id for name in ast.walk(item) if isinstance(name, ast.Name))


def _inherits_from_outside(tree: ast.Module) -> bool:
    classes = [node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]
    known = {node.name for node in classes} | set(vars(builtins))
    return any(ast.unparse(base) not in known for node in classes for base in node.bases)
