"""How well 100 random trackers point after `calibrate` alone, with no length in their settings.

Run it with `python -m benchmarks.calibrate [FIRST_SEED]`; it takes about two minutes.
"""

import sys
from statistics import median

from tests.support.calibrating import FEEDBACKS, trial

TRACKERS = 100


def main() -> None:
    first = int(sys.argv[1]) if sys.argv[1:] else 0
    errors: dict[str, list[float]] = {feedback: [] for feedback in FEEDBACKS}
    for seed in range(first, first + TRACKERS):
        try:
            feedback, error_deg = trial(seed)
        except AssertionError as failure:
            print(f"failed: {failure}")
        else:
            errors[feedback].append(error_deg)
    for feedback, found in errors.items():
        print(f"{feedback}: {len(found)}, median {median(found):.2f}, worst {max(found):.2f} deg")


if __name__ == "__main__":
    main()
