"""Give parameters the names _0, _1, ..., which all functions then share."""

import ast
import re
from collections.abc import Mapping

# An owner's strategy may call these by keyword.
_PUBLIC = ("sunward.sun", "sunward.strategies", "sunward.geometry.mount")


def shorten_parameters(modules: Mapping[str, ast.Module]) -> None:
    """Only those that no call gives by keyword."""
    nodes = [node for tree in modules.values() for node in ast.walk(tree)]
    keywords = {"self"} | {node.arg for node in nodes if isinstance(node, ast.keyword)}
    for name, tree in modules.items():
        if None in keywords:  # f(**mapping) could name any
            continue
        for node in tree.body:
            for function in node.body if isinstance(node, ast.ClassDef) else [node]:
                if isinstance(function, ast.FunctionDef) and (
                    name not in _PUBLIC or re.match("_[^_]", function.name)
                ):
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
