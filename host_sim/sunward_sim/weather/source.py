"""The one way in for weather: a file, the built-in year, or the cloudless year."""

import math
from pathlib import Path

import pvlib

from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.weather.cleaning.build import build, check_columns
from sunward_sim.weather.clear import clear_year
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading.files import open_text
from sunward_sim.weather.reading.formats import read_sheet
from sunward_sim.weather.reading.sheet import Place
from sunward_sim.weather.report import Report
from sunward_sim.weather.series import Weather

_BUILT_IN = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
_GREENSBORO = Place(36.1, -79.95)
_DISTANT_KM = 50


def load_weather(
    source: str | None, config: Config, options: ReadOptions | None = None
) -> tuple[Weather, Config]:
    """The weather, and the settings with its site. `source` is a path, "clear" or None."""
    if source != "clear":
        return _load(Path(source) if source else _BUILT_IN, config, options, plane=False)
    site = _configured(config)
    latitude, longitude, _ = site or _GREENSBORO
    altitude = config.values["site.altitude_m"] or 0.0
    weather = clear_year(config.values["sky.clear_model"], latitude, longitude, altitude)
    if site is None:
        weather.notes.append(f"no site is set, so it is Greensboro, {_GREENSBORO}")
    return weather, _at(config, weather)


def load_plane_log(
    path: Path | str, config: Config, options: ReadOptions | None = None
) -> tuple[Weather, Config]:
    """A log of `poa_global` on a fixed plane. Its ghi, dni and dhi are 0 unless it has them."""
    return _load(Path(path), config, options, plane=True)


def _load(
    path: Path, config: Config, options: ReadOptions | None, plane: bool
) -> tuple[Weather, Config]:
    options, report = options or ReadOptions(), Report()
    with open_text(path.expanduser()) as text:
        sheet = read_sheet(text, options, plane, report)
        check_columns(sheet, plane)
        own = sheet.header.place
        site = _site(own, config, report)
        try:
            weather = build(path.name, sheet, site, options, report)
        except InputError as error:
            if own is None or _distance_km(own, site) <= _DISTANT_KM:
                raise
            raise InputError(
                f"{error}. This weather is from {own}; for another site, use a file from there, "
                "or `clear`"
            ) from None
    return weather, _at(config, weather)


def _at(config: Config, weather: Weather) -> Config:
    return config.changed({"site.latitude": weather.latitude, "site.longitude": weather.longitude})


def _configured(config: Config) -> Place | None:
    latitude, longitude, altitude = (
        config.values[f"site.{key}"] for key in ("latitude", "longitude", "altitude_m")
    )
    return None if latitude is None else Place(latitude, longitude, altitude)


def _site(own: Place | None, config: Config, report: Report) -> Place:
    """--set, else the file's own place, else the settings file's."""
    configured = _configured(config)
    if own is None:
        if configured is None:
            raise InputError(
                "it names no place; give --set site.latitude=52.4 --set site.longitude=16.9 "
                "with its own, or set them in tracker.toml"
            )
        return configured
    site = own
    if configured:
        forced = bool(config.overridden & {"site.latitude", "site.longitude"})
        site = configured if forced else own
        distance = _distance_km(own, configured)
        if distance > _DISTANT_KM:
            report.note(
                f"the weather is from {own}, {distance:.0f} km from the site in the settings "
                f"({configured}); the {'--set' if forced else 'weather'} site is used"
            )
            if not forced and "site.altitude_m" not in config.overridden:
                return own
    altitude = config.values["site.altitude_m"]
    return site._replace(altitude_m=own.altitude_m if altitude is None else altitude)


def _distance_km(one: Place, other: Place) -> float:
    a, b = math.radians(one.latitude), math.radians(other.latitude)
    apart = math.radians(one.longitude - other.longitude)
    cosine = math.sin(a) * math.sin(b) + math.cos(a) * math.cos(b) * math.cos(apart)
    return 6371 * math.acos(min(max(cosine, -1), 1))
