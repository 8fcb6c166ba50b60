"""Time one sweep on one core and on two, start-up and output included.

Run it on an idle machine with `python -m benchmarks.sweep [DAYS]`. The default is a year.
"""

import json
import subprocess
import sys
import tempfile
import time
from typing import Any

GRID = ("strategy.dead_band_deg=2,3", "strategy.name=program,threshold")
ROUNDS = 3  # a shared machine's speed drifts


def timed_sweep(jobs: int, days: str) -> tuple[float, Any]:
    """Wall-clock seconds, and the ranking."""
    command = [sys.executable, "-m", "sunward_tools", "sweep", "--json", "--days", days]
    command += ["--jobs", str(jobs), *(f"--vary={axis}" for axis in GRID)]
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        done = subprocess.run(command, cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - began, json.loads(done.stdout)["ranking"]


def main() -> None:
    days = sys.argv[1] if len(sys.argv) > 1 else "365"
    totals, rankings = [0.0, 0.0], []
    for _ in range(ROUNDS):
        (one, ranking), (two, again) = (timed_sweep(jobs, days) for jobs in (1, 2))
        print(f"{len(ranking)} runs of {days} days: {one:.1f} s on one core, {two:.1f} s on two")
        totals = [totals[0] + one, totals[1] + two]
        rankings += [ranking, again]
    print(f"speed-up: {totals[0] / totals[1]:.2f} (the bar is 1.7)")
    if any(ranking != rankings[0] for ranking in rankings):
        sys.exit("the rankings differ")


if __name__ == "__main__":
    main()
