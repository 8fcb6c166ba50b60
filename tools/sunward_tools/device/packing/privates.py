"""A module's private globals: inline the plain values, and give the rest names that all share."""

import ast
import re
from collections import Counter

from sunward_tools.device.packing.scopes import GlobalRenamer, bound_names


def is_private(name: str) -> bool:
    return bool(re.fullmatch(r"_[A-Za-z]\w*", name))


def inline_constants(tree: ast.Module) -> None:
    """Those that are bound once in the whole module, to a number or a text."""
    bindings = Counter(name for node in ast.walk(tree) for name in _bound_by(node))
    values = {}
    for node in tree.body[:]:
        match node:
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"), [value]) | value):
                if is_private(name) and bindings[name] == 1 and _is_plain(value):
                    values[name] = value
                    tree.body.remove(node)

    class Inliner(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            return values.get(node.id, node)

    Inliner().visit(tree)


def shorten_globals(tree: ast.Module) -> None:
    if any(isinstance(node, ast.Global) for node in ast.walk(tree)):
        return
    defined = (node for node in tree.body if not isinstance(node, ast.Import | ast.ImportFrom))
    names = dict.fromkeys(name for name in bound_names(defined) if is_private(name))
    short = {name: f"_g{number}" for number, name in enumerate(names)}
    GlobalRenamer(lambda name, attribute: None if attribute else short.get(name)).visit(tree)


def _bound_by(node: ast.AST) -> list[str]:
    if isinstance(node, ast.arg):
        return [node.arg]
    if isinstance(node, ast.Name | ast.alias | ast.FunctionDef | ast.ClassDef):
        return list(bound_names([node]))
    return [node.name] if isinstance(node, ast.ExceptHandler) and node.name else []


def _is_plain(value: ast.expr) -> bool:
    return isinstance(value.operand if isinstance(value, ast.UnaryOp) else value, ast.Constant)
