"""Give attributes the names _0, _1, ..., which unrelated classes share.

MicroPython never frees a name, and a module's first 128 names take a byte less at each use.
"""

import ast
import types
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Set
from itertools import count

from sunward_tools.device.packing.scopes import bound_names

Modules = Mapping[str, ast.Module]

_BUILT_IN = (str, bytes, bytearray, memoryview, array, list, dict, set, int, float, OSError)
_ANYWHERE = "any class"


def shorten_attributes(modules: Modules, keep: Set[str]) -> None:
    """`keep` has the names that other code uses, or that the board's own objects have."""
    fixed = {name for kind in (*_BUILT_IN, types.GeneratorType) for name in dir(kind)} | set(keep)
    fixed.update(name for tree in modules.values() for name in _reached_otherwise(tree))
    owners = _owners(modules)
    members = [member for tree in modules.values() for member in _members(tree)]
    short: dict[str, str] = {}
    users: dict[str, set[str]] = defaultdict(set)  # by short name: the families that have it
    for name, _ in Counter(getattr(*member) for member in members).most_common():
        if name in owners and name not in fixed and not name.startswith("__"):
            free = (f"_{n}" for n in count() if _apart(owners[name], users[f"_{n}"]))
            short[name] = next(free)
            users[short[name]] |= owners[name]
    for node, field in members:
        setattr(node, field, short.get(getattr(node, field), getattr(node, field)))


def attribute_names(tree: ast.Module) -> set[str]:
    """Every attribute that a module defines or uses."""
    declared = (bound_names(node.body) for node in _classes(tree))
    return {getattr(*member) for member in _members(tree)}.union(*declared)


def _apart(these: Set[str], those: Set[str]) -> bool:
    return not those or not (these & those or _ANYWHERE in these | those)


def _owners(modules: Modules) -> dict[str, set[str]]:
    """For each attribute that is defined here, the families of classes that have it."""
    classes = [node for tree in modules.values() for node in _classes(tree)]
    family = {node.name: node.name for node in classes}
    for node in classes:
        for base in map(_last_name, node.bases):
            if base in family:
                old, new = family[node.name], family[base]
                family = {name: new if head == old else head for name, head in family.items()}
    owners: dict[str, set[str]] = defaultdict(set)
    for node in classes:
        for item, field in _members(node):
            if not isinstance(item, ast.Attribute) or _on_self(item):
                owners[getattr(item, field)].add(family[node.name])
    for item in (item for tree in modules.values() for item in ast.walk(tree)):
        match item:
            case ast.Attribute(_, name, ast.Store()) if name in owners and not _on_self(item):
                owners[name].add(_ANYWHERE)
    return owners


def _reached_otherwise(tree: ast.Module) -> Iterator[str]:
    """The names that may stand for something other than an attribute of our own objects."""
    yield from bound_names(tree.body)  # of a module that is loaded by its name
    imported = set(bound_names(node for node in ast.walk(tree) if isinstance(node, ast.alias)))
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and ast.unparse(node).partition(".")[0] in imported:
            yield node.attr
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value  # perhaps for getattr
    for node in _classes(tree):
        for item in node.body:
            if not isinstance(item, ast.FunctionDef):
                yield from (name.id for name in ast.walk(item) if isinstance(name, ast.Name))


def _members(tree: ast.AST) -> Iterator[tuple[ast.AST, str]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            yield node, "attr"
        elif isinstance(node, ast.ClassDef):
            yield from ((item, "name") for item in node.body if isinstance(item, ast.FunctionDef))


def _classes(tree: ast.Module) -> list[ast.ClassDef]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)]


def _on_self(node: ast.Attribute) -> bool:
    return isinstance(node.value, ast.Name) and node.value.id == "self"


def _last_name(node: ast.expr) -> str:
    return ast.unparse(node).rpartition(".")[2]
