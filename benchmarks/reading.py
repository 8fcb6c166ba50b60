"""How each kind of log scales to ten times its usual size, and how soon too much is refused.

Run: python -m benchmarks.reading [KIND ...]
"""

import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

from sunward_sim.config.load import load
from sunward_sim.solar import sun_vectors
from sunward_sim.weather.calendar import YEAR_S
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.reading.files import MAX_BYTES
from sunward_sim.weather.source import load_weather

SITE = ["--set", "site.latitude=52.4", "--set", "site.longitude=16.9"]
FIRST = 1_420_070_400  # 2015


def write_log(path: Path, years: int) -> None:
    random = np.random.default_rng(0)
    with path.open("w") as file:
        for year in range(years):
            seconds = FIRST + year * YEAR_S + np.arange(0, YEAR_S, 60)
            up = np.maximum(sun_vectors(seconds, 52.4, 16.9)[:, 2], 0)
            dni = 900 * up**0.3 * random.random(len(up))
            columns = {
                "time": np.datetime_as_string(seconds.astype("datetime64[s]"), timezone="UTC"),
                "ghi": (dni + 150) * up,
                "dni": dni,
                "dhi": 150 * up,
                "temp_air": random.normal(10, 5, len(up)),
                "wind_speed": 4 * random.weibull(2, len(up)),
            }
            pd.DataFrame(columns).round(1).to_csv(file, index=False, header=not year)


def inverter_rows(years: int, step_s: int) -> pd.DataFrame:
    seconds = FIRST + np.arange(0, years * YEAR_S, step_s)
    sun = sun_vectors(seconds, 52.4, 16.9)
    clouds = np.random.default_rng(0).choice((0.2, 0.6, 1.0), 365 * years).repeat(86400 // step_s)
    watts = 3400 * clouds * np.maximum(sun @ (0, -0.5, 0.87), 0.1) * np.maximum(sun[:, 2], 0) ** 0.3
    return pd.DataFrame({"time": seconds.astype("datetime64[s]"), "AC power (W)": watts.round()})


def write_inverter(path: Path, years: int) -> None:
    inverter_rows(years, 300).to_csv(path, index=False)


def write_workbook(path: Path, years: int) -> None:
    with path.open("wb") as file:
        inverter_rows(years, 1800).to_excel(file, index=False, engine="openpyxl")


def write_changes(path: Path, years: int) -> None:
    rows = inverter_rows(years, 300).set_axis(["last_changed", "state"], axis=1)
    rows[rows["state"].diff() != 0].assign(entity_id="sensor.pv_power").to_csv(path, index=False)


PREDICT = ["predict", "--rated-w", "4000", "--tilt", "30", "--timezone", "UTC"]
KINDS = {
    "weather": (write_log, ["weather"]),
    "inverter": (write_inverter, PREDICT),
    "workbook": (write_workbook, PREDICT),
    "changes": (write_changes, PREDICT),
}


def run(path: Path | str, words=("weather",), status: int = 0) -> tuple[float, float, float]:
    """Wall seconds, CPU seconds and peak MB of a `sunward` command."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "sunward_tools", *words, str(path), *SITE]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, result, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(result)
    if child.returncode != status:
        raise SystemExit(f"{' '.join(command)} ended with {child.returncode}")
    megabyte = 1e6 if sys.platform == "darwin" else 1e3
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / megabyte


def least(path: Path | str, words=("weather",)) -> np.ndarray:
    """Of three short runs, which a busy machine lengthens more than it does a long one."""
    return np.min([run(path, words) for _ in range(3)], axis=0)


def scaling(folder: Path, kinds: list[str]) -> None:
    _, start_s, start_mb = least("clear")
    print(f"start-up: {start_s:.1f} s CPU, {start_mb:.0f} MB; the figures below are beyond that")
    for kind in kinds:
        costs, path = [], folder / "log"
        for years in (1, 10):
            # In a process of its own: a child's peak memory starts from its parent's.
            writer = [sys.executable, "-m", __spec__.name, "write", kind, path, str(years)]
            subprocess.run(writer, check=True)
            _, seconds, megabytes = (least if years == 1 else run)(path, KINDS[kind][1])
            costs.append(np.array([seconds - start_s, megabytes - start_mb]))
            ratios = costs[-1] / costs[0]
            print(
                f"{kind}, {years:2} years, {path.stat().st_size / 1e6:3.0f} MB: "
                f"{costs[-1][0]:.1f} s CPU ({ratios[0]:.1f}x), "
                f"{costs[-1][1]:.0f} MB ({ratios[1]:.1f}x)",
                flush=True,
            )


def refusals(folder: Path) -> None:
    plain, zipped = folder / "big.csv", folder / "big.zip"
    with plain.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.write(plain, "big.epw")
    for path in (plain, zipped):
        print(f"{path.name}, over the limit, is refused in {run(path, status=2)[0]:.2f} s")


def spreading() -> None:
    weather, _ = load_weather(None, load(None))
    began = time.process_time()
    minutes(weather, weather.start, YEAR_S // 60, 0)
    print(f"a typical year is spread over minutes in {time.process_time() - began:.2f} s CPU")


if __name__ == "__main__":
    if sys.argv[1:2] == ["write"]:
        KINDS[sys.argv[2]][0](Path(sys.argv[3]), int(sys.argv[4]))
    else:
        with tempfile.TemporaryDirectory() as name:
            scaling(Path(name), sys.argv[1:] or list(KINDS))
            refusals(Path(name))
        spreading()
