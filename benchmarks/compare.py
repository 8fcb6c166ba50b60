"""Time `compare` on an hourly year against eight hourly runs of pvlib's ModelChain.

Run it with `python -m benchmarks.compare`. Both sides start from weather in memory, and both
find the sun. Times are CPU seconds, the least of several rounds.
"""

import time
from collections.abc import Callable

import pandas as pd
from pvlib import location, modelchain, pvsystem

from sunward_sim.config.load import Config
from sunward_sim.studies.compare import compare
from sunward_sim.weather.series import Weather
from sunward_sim.weather.source import load_weather

ROUNDS = 5


def eight_chains(weather: Weather) -> Callable[[], None]:
    """A single-axis mount with the light, glass and power models that are our defaults."""
    rows = weather.rows()
    columns = {name: getattr(rows, name) for name in ("ghi", "dni", "dhi", "temp_air")}
    frame = pd.DataFrame(columns, pd.to_datetime(rows.times, unit="s", utc=True))
    array = pvsystem.Array(
        pvsystem.SingleAxisTrackerMount(backtrack=False),
        module_parameters={"pdc0": 1680, "gamma_pdc": -0.0045},
        temperature_model_parameters={"u0": 25.0, "u1": 6.84},
    )
    chain = modelchain.ModelChain(
        pvsystem.PVSystem([array], inverter_parameters={"pdc0": 1920}),
        location.Location(weather.latitude, weather.longitude, altitude=weather.altitude_m),
        transposition_model="perez",
        aoi_model="martin_ruiz",
        spectral_model="no_loss",
        temperature_model="faiman",
    )

    def run() -> None:
        for _ in range(8):
            chain.run_model(frame)

    return run


def least_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(ROUNDS):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def main() -> None:
    weather, config = load_weather(None, Config())
    ours = least_seconds(lambda: compare(weather.rows(), config.values))
    theirs = least_seconds(eight_chains(weather))
    print(f"compare, eight mounts and best tilts: {ours:.3f} s")
    print(f"eight ModelChain runs:                {theirs:.3f} s")
    print(f"ratio: {ours / theirs:.2f} (the bar is 1)")


if __name__ == "__main__":
    main()
