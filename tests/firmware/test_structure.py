"""The firmware's rules of structure that import-linter cannot see."""

import ast
import graphlib
import tomllib
from pathlib import Path

import grimp
import pytest

ROOT = Path(__file__).parents[2]
FIRMWARE = ROOT / "firmware"
LINKS = ("sunward.console", "sunward.faceplate", "sunward.network")
TERMINAL = "sunward.console.terminal"  # in the package of the commands, but it has none
# The view is the strategy's input, and this module is the one that fills it in.
ACCEPTED_ASSIGNMENTS = {("sunward.pointing", "view")}


def module_name(path):
    return ".".join(path.relative_to(FIRMWARE).with_suffix("").parts).removesuffix(".__init__")


TREES = {
    module_name(path): ast.parse(path.read_bytes())
    for path in sorted((FIRMWARE / "sunward").rglob("*.py"))
}


def nodes(tree, kind):
    return [node for node in ast.walk(tree) if isinstance(node, kind)]


def loaded_by_name(tree):
    """The modules that a module names in a string, as `load` and `borrow` take them.

    A name that is finished at run time, such as "sunward.console." + command, stands for every
    module of that package.
    """
    for text in (node.value for node in nodes(tree, ast.Constant)):
        if text in TREES and text != "sunward":
            yield text
        elif isinstance(text, str) and text.startswith("sunward.") and text.endswith("."):
            yield from (name for name in TREES if name.startswith(text) and name != TERMINAL)


@pytest.fixture(scope="module")
def imports():
    """Every import: plain, type-only, or by name."""
    graph = grimp.build_graph("sunward", cache_dir=None)
    assert graph.modules == set(TREES)
    for importer, tree in TREES.items():
        for imported in set(loaded_by_name(tree)) - {importer}:
            graph.add_import(importer=importer, imported=imported)
    return graph


def test_imports_by_name_are_counted(imports):
    for importer, imported in (
        ("sunward.runtime", "sunward.gps"),  # from a table
        ("sunward.services", "sunward.orders"),
        ("sunward.pointing", "sunward.strategies.seasonal"),  # finished at run time
    ):
        assert imports.direct_import_exists(importer=importer, imported=imported)


def test_no_modules_import_each_other_in_a_circle(imports):
    needs = {name: imports.find_modules_directly_imported_by(name) for name in TREES}
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" imports ".join(reversed(error.args[1])))


def test_imports_by_name_run_down_the_layers(imports):
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
    (contract,) = [each for each in settings["contracts"] if each.get("id") == "firmware-layers"]
    layers = [set(line.split(" | ")) for line in contract["layers"]]
    assert imports.find_illegal_dependencies_for_layers(layers, containers={"sunward"}) == set()


def assigned(tree):
    """The attributes that are assigned or deleted anywhere in a tree."""
    return [node for node in nodes(tree, ast.Attribute) if not isinstance(node.ctx, ast.Load)]


def owner(attribute):
    return ast.unparse(attribute.value)


def find_class(module, name):
    """The module and definition of a class as `module` names it, or None for a built-in one."""
    tree = TREES[module]
    first, _, rest = name.partition(".")
    for statement in nodes(tree, ast.ImportFrom):
        for alias in statement.names:
            if (alias.asname or alias.name) == first and statement.module in TREES:
                if rest:
                    return find_class(f"{statement.module}.{alias.name}", rest)
                return find_class(statement.module, alias.name)
    return next(((module, node) for node in nodes(tree, ast.ClassDef) if node.name == name), None)


def set_in_constructor(module, definition):
    found = set()
    for method in definition.body:
        if isinstance(method, ast.FunctionDef) and method.name == "__init__":
            found |= {node.attr for node in assigned(method) if owner(node) == "self"}
    for base in definition.bases:
        if inherited := find_class(module, ast.unparse(base)):
            found |= set_in_constructor(*inherited)
    return found


def test_every_attribute_is_set_in_its_constructor():
    late = set()
    for module, tree in TREES.items():
        for definition in nodes(tree, ast.ClassDef):
            used = {node.attr for node in assigned(definition) if owner(node) == "self"}
            missing = used - set_in_constructor(module, definition)
            late |= {f"{module}.{definition.name}.{name}" for name in missing}
    assert sorted(late) == []


def test_no_object_assigns_another_s_attributes():
    found = []
    for module, tree in TREES.items():
        found += [
            f"{module}:{node.lineno} {ast.unparse(node)}"
            for node in assigned(tree)
            if owner(node) != "self" and (module, owner(node)) not in ACCEPTED_ASSIGNMENTS
        ]
        found += [
            f"{module}:{node.lineno} setattr"
            for node in nodes(tree, ast.Name)
            if node.id == "setattr"
        ]
    assert found == []


def test_links_never_reach_for_the_controller():
    found = [
        f"{module}:{node.lineno}"
        for module, tree in TREES.items()
        if module.startswith(LINKS)
        for node in nodes(tree, ast.Attribute)
        if node.attr in ("controller", "_controller")
    ]
    assert found == []
