"""Move what is marked `@seldom(group)` to a module that a board loads only while a call runs.

Each function leaves a stub behind, so a call works at any time. It is only slower.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable

from sunward_tools.device.packing.linker import CannotLink, Modules
from sunward_tools.device.packing.privates import is_private
from sunward_tools.device.packing.scopes import bound_names

_CORE = "sunward"
# The outermost call loads the overlay for all those inside it.
_LOADER = """
_overlays = {}
def _moved(_0, _1):
    if _0 in _overlays:
        return _overlays[_0][_1]
    def _2(*args, **kwargs):
        _overlays[_0] = borrow("sunward._" + _0).ROWS
        try:
            return _overlays[_0][_1](*args, **kwargs)
        finally:
            del _overlays[_0]
    return _2
"""
_STUB = "def {name}(*args, **kwargs): return _moved({group!r}, {index})(*args, **kwargs)"


def split_off(modules: Modules) -> Modules:
    """Rewrites the linked `modules`, and returns the overlays by their dotted names."""
    overlays: Modules = {}
    for name, tree in modules.items():
        groups = _leave_stubs(tree)
        for group, moved in groups.items():
            if f"{_CORE}._{group}" in overlays:
                raise CannotLink(f"the group {group} is in two modules that load apart")
            others = [node for other in groups.values() if other is not moved for node in other]
            moved[:0] = _take_helpers(tree, moved, others)
            overlays[f"{_CORE}._{group}"] = ast.Module([*_head(name, tree, moved), *moved], [])
        if groups and name != _CORE:
            tree.body += ast.parse(f"from {_CORE} import _moved").body
    modules[_CORE].body += ast.parse(_LOADER).body
    return overlays


def _leave_stubs(tree: ast.Module) -> dict[str, list[ast.stmt]]:
    groups: dict[str, list[ast.stmt]] = defaultdict(list)
    owners: list[ast.Module | ast.ClassDef] = [tree]
    owners += (node for node in tree.body if isinstance(node, ast.ClassDef))
    for owner in owners:
        shared = _take_mark(owner) if isinstance(owner, ast.ClassDef) else None
        for place, node in enumerate(owner.body):
            if isinstance(node, ast.FunctionDef):
                group = _take_mark(node) or (shared if node.name != "__init__" else None)
                if group:
                    stub = _STUB.format(name=node.name, group=group, index=len(groups[group]))
                    owner.body[place] = ast.parse(stub).body[0]
                    groups[group].append(_standing_alone(node, owner))
    return groups


def _take_mark(node: ast.FunctionDef | ast.ClassDef) -> str | None:
    match node.decorator_list:
        case [ast.Call(ast.Name("seldom"), [ast.Constant(str(group))])]:
            node.decorator_list = []
            return group
    return None


def _standing_alone(function: ast.FunctionDef, owner: ast.AST) -> ast.FunctionDef:
    if function.decorator_list:
        raise CannotLink(f"{function.name} has a decorator, so it cannot be moved")
    for node in ast.walk(function):
        if isinstance(node, ast.Call) and ast.unparse(node) == "super()":
            assert isinstance(owner, ast.ClassDef)
            node.args = [ast.Name(owner.name), ast.Name(function.args.args[0].arg)]
    function.name, function.decorator_list = "_", [ast.parse("ROWS.append", mode="eval").body]
    return function


def _take_helpers(
    tree: ast.Module, moved: list[ast.stmt], others: list[ast.stmt]
) -> list[ast.stmt]:
    """The private functions and fixed tables that only the moved code uses."""
    taken: list[ast.stmt] = []
    while True:
        only = _used([*moved, *taken]) - _used([*tree.body, *others])
        found = [node for node in tree.body if _is_helper(node) and only >= {*bound_names([node])}]
        if not found:
            return taken
        tree.body = [node for node in tree.body if node not in found]
        taken[:0] = found


def _is_helper(node: ast.stmt) -> bool:
    if not all(map(is_private, bound_names([node]))):
        return False
    if isinstance(node, ast.Assign):  # a list or a dict may be state, which must outlast the call
        parts = ast.walk(node.value)
        return all(isinstance(part, ast.Constant | ast.Tuple | ast.Load) for part in parts)
    return isinstance(node, ast.FunctionDef) and not node.args.defaults


def _head(module: str, tree: ast.Module, moved: list[ast.stmt]) -> list[ast.stmt]:
    """What gives the moved code its module's globals. A `const` is inlined, so it is copied."""
    constants = [
        node
        for node in tree.body
        if isinstance(node, ast.Assign) and ast.unparse(node.value).startswith("const(")
    ]
    names = _used([*moved, *constants]) & {*bound_names(tree.body)} - {*bound_names(constants)}
    imports = f"from {module} import {', '.join(sorted(names))}\n" if names else ""
    return [*ast.parse(f"{imports}ROWS = []").body, *constants]


def _used(nodes: Iterable[ast.AST]) -> set[str]:
    names = (item for node in nodes for item in ast.walk(node) if isinstance(item, ast.Name))
    return {name.id for name in names if not isinstance(getattr(name, "ctx", None), ast.Store)}
