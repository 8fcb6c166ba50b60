"""The package as a user gets it: installed away from the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_sim_runs_from_an_installed_copy(source, tmp_path):
    if source == "git":
        if not (ROOT / ".git").exists():
            pytest.skip("this is not a git checkout")
        wanted = f"git+{ROOT.as_uri()}"
    else:
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT)
        (wanted,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    offline = "--no-index", "--no-deps", "--no-build-isolation"
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, wanted)
    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    code = "from sunward_sim import resources; print(resources.STARTUP / 'main.py')"
    startup = Path(run(sys.executable, "-c", code, **there).strip())
    assert startup.is_file() and site in startup.parents
    found = json.loads(run(site / "bin" / "sunward", "sim", "--days", "2", "--json", **there))
    assert found["net_kwh"] > 1 and found["violations"] == []
