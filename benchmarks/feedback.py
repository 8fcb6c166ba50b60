"""Each kind of feedback against quadrature, over a year at Greensboro and at Sand Point.

python -m benchmarks.feedback [KIND ...] [--days N] [--site NAME] [--set NAME=VALUE]
"""

import argparse
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pvlib

from sunward_sim.config.load import Config
from sunward_sim.run import Result, Rows, simulate
from sunward_sim.run.result import STATES
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

SITES = {"Greensboro": "723170TYA.CSV", "Sand Point": "703165TY.csv"}


def _both_axes(**settings: object) -> dict[str, Any]:
    return {f"axis{n}.{key}": value for n in (1, 2) for key, value in settings.items()}


KINDS = {
    "quadrature": {},
    "none": _both_axes(encoder="none"),
    "potentiometer": _both_axes(encoder="potentiometer"),
    "inclinometer": _both_axes(encoder="inclinometer"),
    "reed": _both_axes(encoder="reed", pulses_per_mm=1) | {"plant.encoder_noise": 0.03},
}


class Year(NamedTuple):
    result: Result
    stowed_tilt_deg: float  # 95% of the time in the state `wind`, the way there included
    settled_tilt_deg: float  # the same, once the motors have stopped


def run(site: str, settings: dict[str, Any], days: int | None = None) -> Year:
    source = Path(pvlib.__file__).parent / "data" / SITES[site]
    weather, config = load_weather(str(source), Config().changed(settings))
    tilts, moving = [], []

    def keep(rows: Rows) -> None:
        stowed = rows.state == STATES.index("wind")
        tilts.append(rows.surface_tilt[stowed])
        moving.append(rows.motor_w[stowed] > 0)

    result = simulate(config, weather, *span(weather, None, days), on_rows=keep)
    every, settled = np.concatenate(tilts), ~np.concatenate(moving)
    if not settled.any():
        return Year(result, 0.0, 0.0)
    return Year(result, float(np.percentile(every, 95)), float(np.percentile(every[settled], 95)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(KINDS)[1:])
    parser.add_argument("--days", type=int)
    parser.add_argument("--site", choices=SITES)
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    options = parser.parse_args()
    changes = dict(each.split("=", 1) for each in options.set)
    print("site, kind, net energy, tilt in a stow, once stopped, starts, faults and violations")
    for site in [options.site] if options.site else SITES:
        best_kwh = run(site, {}, options.days).result.summary()["net_kwh"]
        for kind in options.kinds:
            result, stowed_deg, settled_deg = run(site, KINDS[kind] | changes, options.days)
            share = result.summary()["net_kwh"] / best_kwh
            figures = f"{share:.2%}, {stowed_deg:.1f} deg, {settled_deg:.1f} deg"
            trouble = result.faults + result.violations
            print(f"{site}, {kind}, {figures}, {result.motor_starts}, {trouble}", flush=True)


if __name__ == "__main__":
    main()
