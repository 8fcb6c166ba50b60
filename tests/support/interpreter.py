"""Run code under the real MicroPython interpreter, with the firmware and the bench importable."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

SUPPORT = Path(__file__).parent
ROOT = SUPPORT.parents[1]


def evaluate(expression, setup="import scripts", paths=()):
    """The value of an expression, by way of JSON."""
    program = shutil.which("micropython", path=Path(sys.executable).parent) or "micropython"
    search = [ROOT / "firmware", SUPPORT, *paths, ".frozen"]
    done = subprocess.run(
        [
            program,
            "-X",
            "heapsize=2M",
            "-c",
            f"import json\n{setup}\nprint(json.dumps({expression}))",
        ],
        env=os.environ | {"MICROPYPATH": ":".join(map(str, search))},
        capture_output=True,
        text=True,
        timeout=280,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout.splitlines()[-1])
