"""Where the weather is: the file's place, or the one in the settings."""

import math

from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.weather.reading.sheet import Place
from sunward_sim.weather.report import Report

DISTANT_KM = 50


def configured_site(config: Config) -> Place | None:
    latitude, longitude, altitude = (
        config.values[f"site.{key}"] for key in ("latitude", "longitude", "altitude_m")
    )
    return None if latitude is None else Place(latitude, longitude, altitude)


def choose_site(own: Place | None, config: Config, report: Report) -> Place:
    """--set, else the file's own place, else the settings file's."""
    configured = configured_site(config)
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
        distance = distance_km(own, configured)
        if distance > DISTANT_KM:
            report.note(
                f"the weather is from {own}, {distance:.0f} km from the site in the settings "
                f"({configured}); the {'--set' if forced else 'weather'} site is used"
            )
            if not forced and "site.altitude_m" not in config.overridden:
                return own
    altitude = config.values["site.altitude_m"]
    return site._replace(altitude_m=own.altitude_m if altitude is None else altitude)


def distance_km(one: Place, other: Place) -> float:
    a, b = math.radians(one.latitude), math.radians(other.latitude)
    apart = math.radians(one.longitude - other.longitude)
    cosine = math.sin(a) * math.sin(b) + math.cos(a) * math.cos(b) * math.cos(apart)
    return 6371 * math.acos(min(max(cosine, -1), 1))
