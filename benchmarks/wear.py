"""How long the flash lasts: the firmware's real writes, on real littlefs, with erases counted.

The busiest block's erases in the run are scaled to the 100,000 that such chips are rated for.
"""

import argparse

from sunward_sim.config.load import load
from sunward_sim.run.rig import Rig
from sunward_sim.weather.source import load_weather
from tests.hal.flash import GEOMETRY, Flash

_RATED_ERASES = 100000


def years_of_life(board: str, days: int, sets: list[str]) -> tuple[float, int, int]:
    """With the erases of all blocks and of the busiest."""
    weather, config = load_weather(None, load(None, sets))
    rig, flash = Rig(config, weather, weather.start, 60), Flash(board)
    flash.files.write("settings", rig.plant.files.read("settings"))
    rig.plant.files = flash.files
    rig.commission()
    rig.run_on(days * 86400000)
    if rig.faults_named():
        raise SystemExit(f"the run had faults: {rig.faults_named()}")
    busiest = max(flash.erases.values())
    return _RATED_ERASES / busiest * days / 365, sum(flash.erases.values()), busiest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--board", choices=GEOMETRY, default="pico-w", help="the smallest flash")
    parser.add_argument("--set", action="append", default=[], metavar="SECTION.KEY=VALUE")
    options = parser.parse_args()
    years, total, busiest = years_of_life(options.board, options.days, options.set)
    print(f"{total} erases in {options.days} days, {busiest} of one block: {years:.0f} years")


if __name__ == "__main__":
    main()
