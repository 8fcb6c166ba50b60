"""Name the linked globals after strings that the board holds anyway, since each name takes heap."""

import ast
import builtins
import re
from collections.abc import Iterable, Iterator
from keyword import iskeyword

_GIVEN_BY_THE_BUILD = re.compile(r"_g?\d+")
_WORD = re.compile(r"[a-z][a-z_]+")
_NAME_FIELDS = ("id", "name", "asname", "arg")


def borrow_names(core: ast.Module, trees: Iterable[ast.Module], reserved: Iterable[str]) -> None:
    """`trees` are all the modules, with `core`. A `reserved` name is never taken."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    in_use = {name for node in nodes for _, name in _names(node)} | {*vars(builtins), *reserved}
    # These keep their names, which the board then holds in any case.
    kept = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    kept |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    kept |= {
        name
        for node in nodes
        if isinstance(node, ast.ClassDef)
        for member in node.body
        for _, name in _names(member)
    }
    given = {name for node in ast.walk(core) for _, name in _names(node)} - kept
    old = sorted(filter(_GIVEN_BY_THE_BUILD.fullmatch, given))
    new = dict(zip(old, sorted(_words(core) - in_use), strict=False))
    for node in nodes:
        for field, name in _names(node):
            setattr(node, field, new.get(name, name))


def _names(node: ast.AST) -> Iterator[tuple[str, str]]:
    for field in _NAME_FIELDS:
        if isinstance(name := getattr(node, field, None), str):
            yield field, name


def _words(tree: ast.Module) -> set[str]:
    """Its attributes and strings that could be a variable's name."""
    found = set()
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(attr=text) | ast.Constant(str(text)):
                if _WORD.fullmatch(text) and not iskeyword(text):
                    found.add(text)
    return found
