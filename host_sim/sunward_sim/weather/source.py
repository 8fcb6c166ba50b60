"""The one way in for weather: a file, the built-in year, or the cloudless year.

The heavy imports wait until a file has passed the size limits, so that a refusal is quick.
"""

from __future__ import annotations

from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING

from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading.files import Text, open_text
from sunward_sim.weather.report import Report

if TYPE_CHECKING:
    from sunward_sim.weather.cleaning.output import OutputLog
    from sunward_sim.weather.reading.sheet import Place, Purpose, Sheet
    from sunward_sim.weather.series import Weather


def load_weather(
    source: str | None, config: Config, options: ReadOptions | None = None
) -> tuple[Weather, Config]:
    """The weather, and the settings with its site. `source` is a path, "clear" or None."""
    if source == "clear":
        return _with_site(_clear(config), config)
    path = Path(source or str(files("pvlib") / "data" / "723170TYA.CSV"))
    with open_text(path) as text:
        return _with_site(_read(text, path.name, config, options, "weather"), config)


def load_plane_log(
    path: Path | str, config: Config, options: ReadOptions | None = None
) -> tuple[Weather, Config]:
    """A log of `poa_global` on a fixed plane. Its ghi, dni and dhi are 0 unless it has them."""
    with open_text(Path(path)) as text:
        return _with_site(_read(text, Path(path).name, config, options, "plane"), config)


def load_output_log(
    path: Path | str, config: Config, rated_w: float, options: ReadOptions | None = None
) -> tuple[OutputLog | Weather, Config]:
    """An inverter's log; or, if it has irradiance and no output, as `load_plane_log`."""
    options, report = options or ReadOptions(), Report()
    with open_text(Path(path)) as text:
        from sunward_sim.weather.cleaning.output import build_output

        sheet, site = _sheet(text, config, options, "output", report)
        if "power" not in sheet.columns:
            return _with_site(_built(Path(path).name, sheet, site, options, report), config)
        log = build_output(sheet, site, rated_w, options, report)
    return log, config.changed({"site.latitude": site.latitude, "site.longitude": site.longitude})


def _with_site(weather: Weather, config: Config) -> tuple[Weather, Config]:
    site = {"site.latitude": weather.latitude, "site.longitude": weather.longitude}
    return weather, config.changed(site)


def _clear(config: Config) -> Weather:
    from sunward_sim.weather.clear import clear_year
    from sunward_sim.weather.site import configured_site

    site = configured_site(config)
    latitude, longitude = site[:2] if site else (36.1, -79.95)
    altitude = config.values["site.altitude_m"] or 0.0
    weather = clear_year(config.values["sky.clear_model"], latitude, longitude, altitude)
    if site is None:
        weather.notes.append("no site is set, so it is Greensboro, 36.1 N 79.95 W")
    return weather


def _read(
    text: Text, name: str, config: Config, options: ReadOptions | None, purpose: Purpose
) -> Weather:
    options, report = options or ReadOptions(), Report()
    return _built(name, *_sheet(text, config, options, purpose, report), options, report)


def _sheet(
    text: Text, config: Config, options: ReadOptions, purpose: Purpose, report: Report
) -> tuple[Sheet, Place]:
    from sunward_sim.weather.cleaning.build import check_columns
    from sunward_sim.weather.reading.formats import read_sheet
    from sunward_sim.weather.site import choose_site

    sheet = read_sheet(text, options, purpose, report)
    check_columns(sheet, purpose)
    return sheet, choose_site(sheet.header.place, config, report)


def _built(name: str, sheet: Sheet, site: Place, options: ReadOptions, report: Report) -> Weather:
    from sunward_sim.weather.cleaning.build import build
    from sunward_sim.weather.site import DISTANT_KM, distance_km

    try:
        return build(name, sheet, site, options, report)
    except InputError as error:
        own = sheet.header.place
        if own is None or distance_km(own, site) <= DISTANT_KM:
            raise
        raise InputError(
            f"{error}. This weather is from {own}; for another site, run `sunward weather "
            "--download`, use a file from there, or `clear`"
        ) from None
