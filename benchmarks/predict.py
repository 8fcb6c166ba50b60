"""How far `predict --rated-w` is from the truth, on logs that other models make from real weather.

    SUNWARD_WEATHER_DIR=... python -m benchmarks.predict [SITE or FILE ...]

A FILE is any weather file that states its place. A star marks a range that misses the truth.
"""

import os
import sys
import tempfile
from pathlib import Path

from benchmarks import limit, strategies
from benchmarks.strategies import BUNDLED
from sunward_sim.config.load import from_options
from sunward_sim.errors import InputError
from sunward_sim.studies.inverter.estimate import estimate
from sunward_sim.weather.source import load_output_log, load_weather
from tests.support.inverter_logs import RATED_W, Case, simulate, write

YEARS = {
    site: name for site, name in strategies.FETCHED.items() if site not in ("Lyngby", "Alamosa")
} | {"Golden": "BEST_SAM_60_Comb_00a.csv"}
MONTHS = {f"Lyngby {month}": name for month, name in (limit.DEVELOPED_ON | limit.HELD_OUT).items()}
# Each case, and whether `predict` is told its plane.
CASES = {
    "30° south": (Case(), True),
    "The same, plane not given": (Case(), False),
    "20° south-west": (Case(20, 235, limit=1.0, losses=0.82, sky="haydavies"), True),
    "45° south-east": (Case(45, 140, limit=0.65, losses=0.95, noise=0.01), True),
    "12° south": (Case(12, 170, limit=0.85, losses=0.86, noise=0.03, sky="haydavies"), True),
}


def load(site):
    if site not in BUNDLED | YEARS | MONTHS:
        return load_weather(site, from_options([]))
    if site in BUNDLED:
        return load_weather(strategies.sites()[site], from_options([]))
    path = Path(os.environ["SUNWARD_WEATHER_DIR"], (YEARS | MONTHS)[site])
    return load_weather(str(path), from_options(limit.LYNGBY if site in MONTHS else ()))


def run(weather, config, case, folder, told=True):
    """The JSON of `predict`, and the truth."""
    if weather.latitude < 0:
        case = case._replace(azimuth=(180 - case.azimuth) % 360)
    truth = simulate(weather, case)
    log, config = load_output_log(write(truth.log_w, folder / "log.csv"), config, RATED_W)
    plane = (case.tilt, case.azimuth) if told else (None, None)
    return estimate(log, config.values, RATED_W, plane, "two-axis").summary(), truth


def cell(weather, config, case, told, folder):
    try:
        found, truth = run(weather, config, case, folder, told)
    except InputError:
        return "asks for it"
    made, (least, most) = found["tracker"]["ac_kwh"], found["tracker_range_kwh"]
    missed = "" if least < truth.tracker_kwh < most else " *"
    return f"{made / truth.tracker_kwh - 1:+.1%} (±{most / made - 1:.0%}){missed}"


def main():
    print("| Weather | " + " | ".join(CASES) + " |\n" + "|---" * (len(CASES) + 1) + "|")
    with tempfile.TemporaryDirectory() as folder:
        for site in sys.argv[1:] or BUNDLED | YEARS | MONTHS:
            weather = load(site)
            cells = [cell(*weather, *case, Path(folder)) for case in CASES.values()]
            print(f"| {Path(site).name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
