"""`sunward weather`: what was read, assumed and repaired; and the download."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_tools import output
from sunward_tools.options import ConfigFile, Json, Sets
from sunward_tools.reports import files
from sunward_tools.weather_options import with_weather_options

if TYPE_CHECKING:
    from sunward_sim.config.load import Config
    from sunward_sim.weather.series import Weather


@with_weather_options
def command(
    reading: ReadOptions,
    file: Annotated[
        str | None,
        typer.Argument(
            metavar="[FILE]", help="A weather file, or `clear`. Default: the downloaded year."
        ),
    ] = None,
    download: Annotated[
        bool, typer.Option("--download", help="Get a typical year for the site from PVGIS.")
    ] = False,
    config: ConfigFile = None,
    sets: Sets = None,
    json: Json = False,
) -> None:
    """Download your site's weather, or say what a weather file holds."""
    from sunward_sim.config.load import load
    from sunward_sim.weather.source import load_weather

    settings = load(config, sets or ())
    if download:
        if file:
            raise InputError(f"--download names its own file; leave out {file}")
        weather, saved_as = _download(settings)
    else:
        weather, _ = load_weather(file or _downloaded(settings), settings, reading)
    from sunward_sim.weather.summary import summary  # heavy: not before the size limits

    facts = summary(weather) | ({"path": str(saved_as)} if download else {})
    if json:
        output.print_json(facts)
    else:
        text = "\n".join(f"{label:<13}{value}" for label, value in _lines(facts))
        if download:
            text += f"\n\nSaved {saved_as}. `sunward sim` and `sunward compare` now use it."
        # A header may have letters that this terminal, or a pipe on Windows, has not.
        encoding = sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "replace").decode(encoding), flush=True)
    for note in weather.notes:
        output.note(note)


def _downloaded(settings: Config) -> str:
    from sunward_sim.weather import saved

    path = saved.find(settings)
    if path is None:
        raise InputError(
            "name a weather file, or get your site's with `sunward weather --download`"
        )
    return str(path)


def _download(settings: Config) -> tuple[Weather, Path]:
    from sunward_sim.weather import saved
    from sunward_sim.weather.site import configured_site
    from sunward_sim.weather.source import load_weather

    site = configured_site(settings)
    if site is None:
        raise InputError(
            "--download needs a site; run `sunward init`, or give --set site.latitude=52.4 "
            "--set site.longitude=16.9 with your own"
        )
    path = saved.path_for(site, settings)
    files.check_target(path)
    with output.waiting(f"Asking PVGIS for a typical year at {site}"):
        from sunward_sim.weather.pvgis import typical_year

        text = typical_year(site.latitude, site.longitude)
        # Read it first, so that a bad answer never replaces a good file.
        with tempfile.TemporaryDirectory() as folder:
            trial = Path(folder, path.name)
            trial.write_text(text, encoding="utf-8")
            try:
                weather, _ = load_weather(str(trial), settings)
            except InputError as error:
                reason = str(error).removeprefix(f"{trial}: ")
                raise InputError(
                    f"PVGIS's year cannot be used, and was not saved: {reason}"
                ) from None
    files.write(path, text)
    return weather, path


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
