"""Find and replace a module's global names, leaving the locals that hide them."""

import ast
from collections.abc import Callable, Iterable, Iterator

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def bound_names(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """The names that these nodes bind in their own scope."""
    for node in nodes:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif not isinstance(node, (ast.Lambda, *_COMPREHENSIONS)):
            if isinstance(node, ast.ExceptHandler) and node.name:
                yield node.name
            yield from bound_names(ast.iter_child_nodes(node))


def _local_names(node: ast.AST) -> set[str]:
    if isinstance(node, _COMPREHENSIONS):
        return set(bound_names(loop.target for loop in node.generators))
    if isinstance(node, _FUNCTIONS):
        arguments = {item.arg for item in ast.walk(node.args) if isinstance(item, ast.arg)}
        return arguments | set(bound_names(node.body if isinstance(node.body, list) else []))
    return set(bound_names(node.body)) if isinstance(node, ast.ClassDef) else set()


def all_local_names(tree: ast.AST) -> set[str]:
    return {name for node in ast.walk(tree) for name in _local_names(node)}


class GlobalRenamer(ast.NodeTransformer):
    """`rename(name, attribute)` gives what stands for `name`, or for `name.attribute`; or None.

    The module must have no `global` statement.
    """

    def __init__(self, rename: Callable[[str, str | None], str | None]) -> None:
        self._rename = rename
        self._functions: set[str] = set()  # the locals of the functions around here
        self._hidden: set[str] = set()  # with those of a class body, which its methods do not see

    def visit(self, node: ast.AST) -> ast.AST:
        match node:
            case ast.Attribute(ast.Name(name), attribute) if new := self._new(name, attribute):
                return ast.Name(new, node.ctx)
            case ast.Name(name):
                node.id = self._new(name, None) or name
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                node.name = self._new(node.name, None) or node.name
        if isinstance(node, (ast.ClassDef, *_FUNCTIONS, *_COMPREHENSIONS)):
            self._visit_scope(node)
        else:
            self.generic_visit(node)
        return node

    def _new(self, name: str, attribute: str | None) -> str | None:
        return None if name in self._hidden else self._rename(name, attribute)

    def _visit_scope(self, node: ast.AST) -> None:
        # Defaults, decorators, bases and a comprehension's first iterable are evaluated outside.
        outside = [(node, "args"), (node, "decorator_list"), (node, "bases"), (node, "keywords")]
        if isinstance(node, _COMPREHENSIONS):
            outside = [(node.generators[0], "iter")]
        local, done = _local_names(node), []
        for owner, field in outside:
            if value := getattr(owner, field, None):
                items = [self.visit(item) for item in (value if type(value) is list else [value])]
                done.append((owner, field, items if type(value) is list else items[0]))
                setattr(owner, field, None)
        around = self._functions, self._hidden
        self._hidden = self._functions | local
        if not isinstance(node, ast.ClassDef):
            self._functions = self._hidden
        self.generic_visit(node)
        self._functions, self._hidden = around
        for owner, field, value in done:
            setattr(owner, field, value)
