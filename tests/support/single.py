"""Run firmware modules with every float rounded to 32 bits, as a board does.

`load("sunward.sun")` imports a private copy of the firmware. Its source is rewritten so that each
literal, each arithmetic operation and each result of `math` or `float` is rounded.
"""

import ast
import builtins
import math
import operator
import struct
import types
from functools import cache
from pathlib import Path

import sunward

ROOT = Path(sunward.__file__).parent.parent
_pack, _unpack = struct.Struct("f").pack, struct.Struct("f").unpack
_OPERATORS = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
}


def single(value):
    return _unpack(_pack(value))[0]


def _rounded(operation, divides):
    def apply(a, b):
        if type(a) is float or type(b) is float or divides:
            if isinstance(a, str | bytes):  # "%g" % value
                return operation(a, b)
            # An integer becomes a 32-bit float before the operation, and may lose digits there.
            return single(operation(single(a), single(b)))
        return operation(a, b)

    return apply


def _function(function):
    def call(*arguments):
        result = function(*[single(a) for a in arguments])
        return single(result) if type(result) is float else result

    return call


_HELPERS = {
    f"_single_{prefix}{name}": _rounded(getattr(operator, prefix + name), name == "truediv")
    for name in _OPERATORS.values()
    for prefix in ("", "i")
}
_MATH = types.SimpleNamespace(
    **{
        name: _function(value) if callable(value) else single(value)
        for name, value in vars(math).items()
        if not name.startswith("_")
    }
)


class _Rewrite(ast.NodeTransformer):
    def visit_Constant(self, node):
        return ast.Constant(single(node.value)) if type(node.value) is float else node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if type(node.op) not in _OPERATORS:
            return node
        return _call(f"_single_{_OPERATORS[type(node.op)]}", node.left, node.right)

    def visit_AugAssign(self, node):
        self.generic_visit(node)
        if type(node.op) not in _OPERATORS:
            return node
        current = ast.parse(ast.unparse(node.target), mode="eval").body
        value = _call(f"_single_i{_OPERATORS[type(node.op)]}", current, node.value)
        return ast.Assign([node.target], value)

    def visit_Call(self, node):
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id in ("float", "sum", "round"):
            return _call("_single_add", node, ast.Constant(0))
        return node


def _call(name, *arguments):
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


_modules = {}


def _import(name, globals=None, locals=None, fromlist=(), level=0):
    if name == "math":
        return _MATH
    if name == "sys":
        return _SYS
    if name.split(".")[0] != "sunward":
        return builtins.__import__(name, globals, locals, fromlist, level)
    module = load(name)
    for item in fromlist or ():
        if not hasattr(module, item):
            load(f"{name}.{item}")
    return module if fromlist else load("sunward")


_SYS = types.SimpleNamespace(modules=_modules, implementation=__import__("sys").implementation)
_BUILTINS = vars(builtins) | _HELPERS | {"__import__": _import}


@cache
def _code(path):
    tree = ast.parse(
        ast.unparse(ast.fix_missing_locations(_Rewrite().visit(ast.parse(path.read_text()))))
    )
    return compile(tree, str(path), "exec")


def load(name):
    if name not in _modules:
        package, _, leaf = name.rpartition(".")
        parent = load(package) if package else None
        path = ROOT.joinpath(*name.split("."))
        path = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
        if not path.exists():
            raise ImportError(name)
        module = _modules[name] = types.ModuleType(name)
        module.__dict__["__builtins__"] = _BUILTINS
        exec(_code(path), module.__dict__)
        if parent:
            setattr(parent, leaf, module)
    return _modules[name]
