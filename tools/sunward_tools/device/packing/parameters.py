"""Give private attributes and parameters the names _0, _1, ..., which all modules then share."""

import ast
import builtins
import re
from collections.abc import Iterator, Mapping

# An owner's strategy may call these by keyword.
_PUBLIC = ("sunward.sun", "sunward.strategies", "sunward.geometry")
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


def shorten_parameters(modules: Mapping[str, ast.Module]) -> None:
    """Only those that no call gives by keyword."""
    nodes = [node for tree in modules.values() for node in ast.walk(tree)]
    keywords = {"self"} | {node.arg for node in nodes if isinstance(node, ast.keyword)}
    for name, tree in modules.items():
        if name.startswith(_PUBLIC) or None in keywords:  # f(**mapping) could name any
            continue
        for node in tree.body:
            for function in node.body if isinstance(node, ast.ClassDef) else [node]:
                if isinstance(function, ast.FunctionDef):
                    _shorten_in(function, keywords)


def _shorten_in(function: ast.FunctionDef, fixed: set[str | None]) -> None:
    inner = [node for statement in function.body for node in ast.walk(statement)]
    if any(isinstance(node, ast.ClassDef | ast.Nonlocal | ast.alias) for node in inner):
        return
    fixed = fixed | {getattr(node, "name", None) for node in inner}  # bound by def or except
    parameters = function.args.args
    short = {item.arg: f"_{n}" for n, item in enumerate(parameters) if item.arg not in fixed}
    for node in (*parameters, *inner):
        if isinstance(node, ast.arg):
            node.arg = short.get(node.arg, node.arg)
        elif isinstance(node, ast.Name):
            node.id = short.get(node.id, node.id)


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
