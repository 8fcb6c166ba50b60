"""The fault campaign: random trackers, storms and faults, one run for each seed.

python -m benchmarks.campaign 100000 10000      # the first seed, and how many
python -m benchmarks.campaign 0 2000 --feedback none
python -m benchmarks.campaign 100123 --show     # what happened in one run
"""

import argparse
import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from sunward_sim.run import Rows
from sunward_sim.run.result import stamp
from tests.support import campaign


def show(scenario: campaign.Scenario) -> None:
    blocks: list[Rows] = []
    result = scenario.run(on_rows=blocks.append)
    times = np.concatenate([rows.time for rows in blocks])
    tilts = np.concatenate([rows.surface_tilt for rows in blocks])
    print(scenario.config.given, f"{scenario.minutes} minutes, step {scenario.step_s} s")
    for event in result.timeline:
        tilt = np.interp(event.utc - scenario.step_s / 2, times, tilts)
        print(f"{stamp(event.utc):25} {tilt:5.1f} deg  {event.source:8} {event.text}")
    print(*result.violations, sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int, nargs="?", default=1)
    parser.add_argument("--short", action="store_true", help="eight hours, with up to nine events")
    parser.add_argument("--feedback", choices=campaign.FEEDBACK, default="")
    parser.add_argument("--show", action="store_true")
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    options = parser.parse_args()
    kind = campaign.short if options.short else partial(campaign.storm, feedback=options.feedback)
    if options.show:
        return show(kind(options.first))
    seeds = range(options.first, options.first + options.count)
    failed: Counter[bool] = Counter()
    with ProcessPoolExecutor(options.workers) as pool:
        results = pool.map(partial(campaign.failure, kind), seeds, chunksize=10)
        for seed, found in zip(seeds, results, strict=True):
            failed[bool(found)] += 1
            if found:
                print(seed, *found, sep=" | ", flush=True)
    print(f"{failed[True]} of {len(seeds)} runs failed")
    raise SystemExit(bool(failed[True]))


if __name__ == "__main__":
    main()
