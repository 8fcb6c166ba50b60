"""What early flattening saves in peak force, and costs in energy. It draws the manual's plot.

    SUNWARD_WEATHER_DIR=~/weather python -m benchmarks.flattening

That simulates five years, in about five minutes. `--forces` leaves out the years and the plot.
With `--weather` or `--set`, it only prints the figures.
"""

import argparse
import io
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image

from sunward_sim.config.load import from_options
from sunward_sim.run import simulate
from sunward_sim.structure import plate
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span
from sunward_tools.reports import plots
from tests.support.squalls import squall_peaks_n
from tests.support.tracker import clear_weather, utc, with_columns

FROM_M_S = (0, 9, 7, 5, 3)
LYNGBY = ("site.latitude=55.791", "site.longitude=12.525")
STORM_DAY = "2015-11-29T00:00Z"
SHIFTS_H = (0, 6, 8, 10, 12)  # earlier; the storm was worst at 21:00 UTC, long after dark
PLOT = Path(__file__).parents[1] / "docs/images/flattening.png"


def checked(result):
    if result.faults or result.violations:
        raise SystemExit(f"the run had {result.faults + result.violations}")
    return result


def storm_peaks_n(sets):
    """The storm's peak as measured; and on a tilted array, had it come by day in a clear sky."""
    path = Path(os.environ["SUNWARD_WEATHER_DIR"], "dtu_2015_11.csv")
    measured, config = load_weather(str(path), from_options([*LYNGBY, *sets]))
    start, peaks = utc(STORM_DAY), []
    for hours in SHIFTS_H:
        weather = measured
        if hours:
            first = (start + 3600 * hours - measured.start) // 60
            wind = measured.wind_speed[first : first + 1440]
            clear = clear_weather(measured.latitude, measured.longitude)
            weather = replace(with_columns(clear, STORM_DAY, days=1), wind_speed=wind)
        blocks = []
        result = checked(simulate(config, weather, start, 1440, on_rows=blocks.append))
        (rows,) = blocks
        flat_n = plate.force_n(result.wind.area_m2, rows.wind_gust, np.zeros(1440))
        tilted = rows.wind_force_max_n > flat_n + 1
        peaks.append(rows.wind_force_max_n[tilted if hours else ...].max())
    return peaks[0], max(peaks[1:])


def forces_kn(sets):
    squalls = squall_peaks_n(from_options(sets).given)
    storm, by_day = storm_peaks_n(sets)
    newtons = {"worst squall": max(squalls), "mean squall": np.mean(squalls)}
    newtons |= {"storm": storm, "storm by day, before the stow": by_day}
    return {name: value / 1000 for name, value in newtons.items()}


def year(source, sets):
    weather, config = load_weather(source, from_options(sets))
    result = checked(simulate(config, weather, *span(weather, None, None)))
    return result.energies()["net_kwh"], result.motor_starts


def draw(forces, nets_kwh):
    costs_pct = [100 * (1 - kwh / nets_kwh[0]) for kwh in nets_kwh]
    with plots.canvas(4.4) as figure:
        axes = figure.subplots()
        for name in forces[0]:
            axes.plot(costs_pct, [row[name] for row in forces], "o-", markersize=4, label=name)
        for m_s, cost, row in zip(FROM_M_S, costs_pct, forces, strict=True):
            label = f"{m_s} m/s" if m_s else "off"
            axes.annotate(label, (cost, row["worst squall"]), (0, 7), textcoords="offset points")
        axes.set(xlabel="Net energy lost in a year at Greensboro, %", ylim=(0, 14))
        axes.set(ylabel="Peak force on the array, kN", xlim=(-0.1, 1.1 * max(costs_pct)))
        plots.legend_above(axes)
        image = Image.open(io.BytesIO(plots.saved(figure, "png"))).convert("RGB")
    image.quantize(64, Image.Quantize.FASTOCTREE).save(PLOT, optimize=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--forces", action="store_true")
    parser.add_argument("--weather", metavar="FILE", help="of the year; the default is Greensboro")
    parser.add_argument("--set", action="append", default=[], metavar="SECTION.KEY=VALUE")
    options = parser.parse_args()
    grid = [[*options.set, f"wind.flatten_from_m_s={m_s}"] for m_s in FROM_M_S]
    forces, nets_kwh = [], []
    for sets in grid:
        forces.append(forces_kn(sets))
        print(sets[-1], *(f"{name} {kn:.2f} kN;" for name, kn in forces[-1].items()), flush=True)
    if options.forces:
        return
    for sets in grid:
        net_kwh, starts = year(options.weather, sets)
        nets_kwh.append(net_kwh)
        print(f"{sets[-1]}: {net_kwh:.2f} kWh, {starts} starts", flush=True)
    if not (options.set or options.weather):
        draw(forces, nets_kwh)


if __name__ == "__main__":
    main()
