"""The typical year that is kept beside the settings, for commands that are given no weather."""

import re
from pathlib import Path
from typing import NamedTuple

from sunward_sim.config.load import Config
from sunward_sim.weather.reading.sheet import Place
from sunward_sim.weather.site import DISTANT_KM, configured_site, distance_km

GREENSBORO = Place(36.1, -79.95)
_NAME = re.compile(r"weather-(\d+\.\d+)([NS])-(\d+\.\d+)([EW])\.csv")


class Choice(NamedTuple):
    source: str | None  # for `load_weather`
    warning: str = ""  # that the result is not for the owner's site


def path_for(site: Place, config: Config) -> Path:
    """The name holds the place, so that a tracker which has moved is not given its old weather."""
    north, east = "NS"[site.latitude < 0], "EW"[site.longitude < 0]
    name = f"weather-{abs(site.latitude):.2f}{north}-{abs(site.longitude):.2f}{east}.csv"
    return _folder(config) / name


def find(config: Config) -> Path | None:
    """The saved year that is nearest to the site, if one is near enough to be its weather."""
    site = configured_site(config)
    if site is None:
        return None
    distances_km = {
        path: distance_km(site, place)
        for path in sorted(_folder(config).glob("weather-*.csv"))
        if (place := _place_in(path.name))
    }
    nearest = min(distances_km, key=distances_km.__getitem__, default=None)
    return nearest if nearest and distances_km[nearest] <= DISTANT_KM else None


def choose(source: str | None, config: Config) -> Choice:
    """The weather that was named; else the site's saved year; else Greensboro's."""
    if source:
        return Choice(source)
    if path := find(config):
        return Choice(str(path))
    site = configured_site(config)
    if site is None or distance_km(site, GREENSBORO) <= DISTANT_KM:
        return Choice(None)
    return Choice(
        None,
        "This result is for Greensboro, North Carolina, and not for your site. "
        "Run `sunward weather --download` to get your own weather, or name a weather file.",
    )


def _folder(config: Config) -> Path:
    return config.path.parent if config.path else Path()


def _place_in(name: str) -> Place | None:
    match = _NAME.fullmatch(name)
    if not match:
        return None
    latitude, north, longitude, east = match.groups()
    return Place(
        float(latitude) * (1 if north == "N" else -1), float(longitude) * (1 if east == "E" else -1)
    )
