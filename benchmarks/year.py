"""A closed-loop year against pvlib's open-loop ModelChain, and ten years against one.

Each is run in a process of its own, which reports its CPU time and its peak memory.
A shared machine's speed drifts, so the two years take turns, and the quickest of each counts.
"""

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pvlib

from sunward_sim.config.load import Config
from sunward_sim.run import simulate
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

_MODULE = "Canadian_Solar_Inc__CS5P_220M"
_ROUNDS = 3


def closed_loop(years: int, strategy: str | None) -> tuple[float, float, float]:
    """Seconds, megabytes, and net kWh a year."""
    began = time.process_time()
    weather, config = load_weather(None, Config({"strategy.name": strategy} if strategy else {}))
    result = simulate(config, weather, *span(weather, None, 365 * years))
    return time.process_time() - began, _peak_mb(), result.energies()["net_kwh"] / years


def model_chain() -> tuple[float, float, float]:
    """The same minutes on a single-axis mount, with Perez's sky and a one-diode module."""
    weather, _ = load_weather(None, Config())
    rows = minutes(weather, *span(weather, None, None), seed=1)
    columns = {
        name: getattr(rows, name) for name in ("ghi", "dni", "dhi", "temp_air", "wind_speed")
    }
    table = pd.DataFrame(columns, index=pd.to_datetime(rows.times, unit="s", utc=True))
    array = pvlib.pvsystem.Array(
        pvlib.pvsystem.SingleAxisTrackerMount(max_angle=60, backtrack=False),
        module_parameters=pvlib.pvsystem.retrieve_sam("CECMod")[_MODULE],
        temperature_model_parameters={"a": -3.47, "b": -0.0594, "deltaT": 3},
        modules_per_string=8,
    )
    chain = pvlib.modelchain.ModelChain(
        pvlib.pvsystem.PVSystem([array], inverter_parameters={"pdc0": 1920}),
        pvlib.location.Location(weather.latitude, weather.longitude, altitude=weather.altitude_m),
        transposition_model="perez",
        aoi_model="martin_ruiz",
        spectral_model="no_loss",
        ac_model=lambda chain: chain,
    )
    chain.system.arrays[0].module_parameters["a_r"] = 0.16
    began = time.process_time()
    chain.run_model(table)
    return time.process_time() - began, _peak_mb(), chain.results.dc.p_mp.sum() / 60000


def _peak_mb() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--strategy", help="default: the default one")
    parser.add_argument("--no-decade", action="store_true", help="leave out the ten years")
    options = parser.parse_args()
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        rounds = [
            (
                pool.submit(model_chain).result(),
                pool.submit(closed_loop, 1, options.strategy).result(),
            )
            for _ in range(_ROUNDS)
        ]
        theirs, year = (min(column) for column in zip(*rounds, strict=True))
        print("pvlib ModelChain  {:6.1f} s {:5.0f} MB {:8.2f} kWh DC".format(*theirs))
        print("closed-loop year  {:6.1f} s {:5.0f} MB {:8.2f} kWh net".format(*year), end="")
        print(f"  {year[0] / theirs[0]:.2f} times pvlib's time", flush=True)
        print("each round's ratio:", *(f"{ours[0] / other[0]:.2f}" for other, ours in rounds))
        if not options.no_decade:
            decade = pool.submit(closed_loop, 10, options.strategy).result()
            print("ten years         {:6.1f} s {:5.0f} MB {:8.2f} kWh net".format(*decade), end="")
            mean_s = sum(ours[0] for _, ours in rounds) / _ROUNDS  # a long run has slow spells too
            time_ratio, memory_ratio = decade[0] / mean_s, decade[1] / year[1]
            print(f"  {time_ratio:.1f} times a year's time, {memory_ratio:.2f} times its memory")


if __name__ == "__main__":
    main()
