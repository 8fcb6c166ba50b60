"""Net energy and motor starts of each strategy at each site, in closed loop, as Markdown.

    SUNWARD_WEATHER_DIR=... python -m benchmarks.strategies [--strategies a,b] [--set NAME=VALUE]

Without that folder (docs/weather.md lists its files) only pvlib's three years run.
"""

import argparse
import os
import sys
from importlib.resources import files
from pathlib import Path

from sunward_sim.config.load import from_options
from sunward_sim.run import simulate
from sunward_sim.studies.strategies import names
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

BUNDLED = {"Greensboro": "723170TYA.CSV", "Sand Point": "703165TY.csv", "Miami": "12839.tm2"}
FETCHED = {
    "Poznań": "POL_Poznan.123300_IMGW.epw",
    "Lisbon": "PRT_Lisboa.085360_INETI.epw",
    "Gwangju": "KOR_KJ_Gwangju.471560_TMYx.2011-2025.epw",
    "Mannheim": "mannheim.epw",
    "Piedmont": "tmy_45.000_8.000_2005_2023.csv",
    "Phoenix": "phoenix_az_33.450495_-111.983688_psmv3_60_tmy.csv",
    "Fargo": "fargo_nd_46.9_-96.8_mts1_60_tmy.csv",
    "Lyngby": "dtu_2015_11.csv",
    "Alamosa": "surfrad-slv16001.dat",
}
PLACES = {"Lyngby": ("site.latitude=55.791", "site.longitude=12.525")}


def sites():
    found = {site: str(files("pvlib") / "data" / name) for site, name in BUNDLED.items()}
    if folder := os.environ.get("SUNWARD_WEATHER_DIR"):
        found |= {site: str(Path(folder, name)) for site, name in FETCHED.items()}
    return found


def run(site, strategy, sets=()):
    """The summary of one strategy over a site's whole file."""
    options = [*PLACES.get(site, ()), *sets, f"strategy.name={strategy}"]
    weather, config = load_weather(sites()[site], from_options(options))
    return simulate(config, weather, *span(weather, None, None)).summary()


def row(site, runs):
    """`program` in full, the gain that the oracle shows possible, and the rest against it."""
    program = runs["program"]
    possible = program["oracle_kwh"] - program["ac_kwh"]
    cells = [site, f"{program['net_kwh']:.1f} kWh, {program['motor_starts']}"]
    cells.append(f"{possible / program['net_kwh']:+.2%}")
    for name, summary in runs.items():
        if name != "program":
            gain = summary["net_kwh"] / program["net_kwh"] - 1
            cells.append(f"{gain:+.2%}, {summary['motor_starts']}")
    return "| " + " | ".join(cells) + " |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--strategies", default=",".join(names()))
    parser.add_argument("--sites", default=",".join(sites()))
    parser.add_argument("--set", action="append", default=[])
    arguments = parser.parse_args()
    others = [name for name in arguments.strategies.split(",") if name != "program"]
    print("| Site | `program` | Possible | " + " | ".join(f"`{n}`" for n in others) + " |")
    print("|---" * (len(others) + 3) + "|")
    troubled = False
    for site in arguments.sites.split(","):
        runs = {name: run(site, name, arguments.set) for name in ("program", *others)}
        print(row(site, runs), flush=True)
        for name, summary in runs.items():
            if trouble := summary["violations"] + summary["faults"]:
                print(f"{site}, {name}: {trouble}", file=sys.stderr)
                troubled = True
    return int(troubled)


if __name__ == "__main__":
    sys.exit(main())
