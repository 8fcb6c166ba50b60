"""Mutate the protection code with Cosmic Ray, and list the mutants that its tests do not catch.

Cosmic Ray edits files in place, so this works on a copy.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from cosmic_ray.work_db import use_db

ROOT = Path(__file__).parents[1]
SUBJECTS = ("recovery", "plan", "holds", "stow_requests", "flattening")
TESTS = [f"tests/firmware/protection/test_{name}.py" for name in SUBJECTS]
# Each arithmetic operator is swapped for its opposite only; `@seldom` changes no behaviour.
OPPOSITES = "Add_Sub|Sub_Add|Mul_Div|Div_Mul|FloorDiv_Mul|Mod_Mul|BitOr_BitAnd|BitAnd_BitOr"
LEFT_OUT = [
    f"core/ReplaceBinaryOperator_(?!({OPPOSITES})$)",
    "core/ReplaceComparisonOperator_(?!Is).*_Is",
    "core/RemoveDecorator",
]
CONFIG = f"""
[cosmic-ray]
module-path = "firmware/sunward/protection"
timeout = 20.0
test-command = "{sys.executable} -m pytest -x -q --noconftest {" ".join(TESTS)}"
distributor.name = "local"
filters.operators-filter.exclude-operators = {json.dumps(LEFT_OUT)}
"""


def mutate(copy: Path) -> None:
    for folder in ("firmware", "tests"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", copy)
    (copy / "config.toml").write_text(CONFIG)
    env = os.environ | {"PYTHONPATH": str(copy / "firmware"), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    for tool, *arguments in (
        ("cosmic-ray", "baseline", "config.toml"),
        ("cosmic-ray", "init", "config.toml", "mutants.sqlite"),
        ("cr-filter-operators", "mutants.sqlite", "config.toml"),
        ("cosmic-ray", "exec", "config.toml", "mutants.sqlite"),
    ):
        command = [Path(sys.executable).with_name(tool), *arguments]
        subprocess.run(command, cwd=copy, env=env, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        mutate(Path(folder))
        with use_db(str(Path(folder, "mutants.sqlite"))) as database:
            tried = [pair for pair in database.completed_work_items if pair[1].test_outcome]
    survivors = [
        (item.mutations[0].module_path.name, item.mutations[0].start_pos[0], result.diff)
        for item, result in tried
        if result.test_outcome == "survived"
    ]
    for name, line, diff in sorted(survivors):
        changed = [text[1:].strip() for text in diff.splitlines() if text[:1] == "+"]
        print(f"{name}:{line}: {changed[-1]}")
    print(f"{len(tried) - len(survivors)} of {len(tried)} mutants were caught")


if __name__ == "__main__":
    main()
