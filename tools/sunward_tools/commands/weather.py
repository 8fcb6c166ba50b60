"""`sunward weather`: what was read, assumed and repaired."""

import sys
from typing import Annotated, Any

import typer

from sunward_sim.weather.options import ReadOptions
from sunward_tools import output
from sunward_tools.options import ConfigFile, Json, Sets
from sunward_tools.weather_options import with_weather_options


@with_weather_options
def command(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A weather file, or `clear`.")],
    reading: ReadOptions,
    config: ConfigFile = None,
    sets: Sets = None,
    json: Json = False,
) -> None:
    """Say what a weather file holds, and what was assumed and repaired."""
    from sunward_sim.config.load import load
    from sunward_sim.weather.source import load_weather

    weather, _ = load_weather(file, load(config, sets or ()), reading)
    from sunward_sim.weather.summary import summary  # heavy: not before the size limits

    facts = summary(weather)
    if json:
        output.print_json(facts)
    else:
        text = "\n".join(f"{label:<13}{value}" for label, value in _lines(facts))
        # A header may have letters that this terminal, or a pipe on Windows, has not.
        encoding = sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "replace").decode(encoding), flush=True)
    for note in weather.notes:
        output.note(note)


def _lines(facts: dict[str, Any]) -> list[tuple[str, str]]:
    latitude, longitude, wind = facts["latitude"], facts["longitude"], facts["wind_max_m_s"]
    place = f"{abs(latitude):g} {'NS'[latitude < 0]} {abs(longitude):g} {'EW'[longitude < 0]}"
    step = facts["step_s"]
    every = f"{step / 60:g} min" if step >= 60 else f"{step:g} s"
    light = ", ".join(f"{name} {facts[name + '_kwh_m2']:.1f}" for name in ("ghi", "dni", "dhi"))
    columns = [f"{quantity} = {header}" for quantity, header in facts["columns"].items()]
    lines = [
        ("File", f"{facts['name']} ({facts['format']})"),
        ("Place", f"{place}, {facts['altitude_m']:g} m"),
        ("Rows", f"{facts['rows']}, {every} apart"),
        ("Period", f"{facts['start']} to {facts['end']}"),
        (
            "Clock",
            f"{facts['timezone']}; the sun is {facts['sun_shift_min']:+g} min from a row's time",
        ),
        ("Irradiation", f"{light} kWh/m²"),
        ("Top wind", "none in the file" if wind is None else f"{wind:.1f} m/s"),
        ("Temperature", f"{facts['temp_min_c']:.1f} to {facts['temp_max_c']:.1f} °C"),
        ("Rain, snow", f"{facts['rain_mm']:.0f} mm, {facts['snow_mm']:.0f} mm of water"),
    ]
    if any(quantity != header for quantity, header in facts["columns"].items()):
        lines += [("" if index else "Columns", text) for index, text in enumerate(columns)]
    return lines
