"""The one way in for weather: a file, the built-in year, or the cloudless year."""

from pathlib import Path

import numpy as np
import pvlib

from sunward_sim.config.load import Config
from sunward_sim.weather.calendar import TYPICAL_START
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.series import Weather


def load_weather(
    source: str | None, config: Config, options: ReadOptions | None = None
) -> tuple[Weather, Config]:
    """The weather, and the settings with its site."""
    values = config.values
    if source == "clear":
        from sunward_sim.weather.clear import clear_year

        place = values["site.latitude"], values["site.longitude"]
        if place[0] is None:
            place = 36.1, -79.95
        weather = clear_year(values["sky.clear_model"], *place, values["site.altitude_m"] or 0.0)
    else:
        path = Path(source or Path(pvlib.__file__).parent / "data" / "723170TYA.CSV")
        with path.open(encoding="latin-1") as file:
            epw = path.suffix == ".epw"
            data, meta = (pvlib.iotools.read_epw if epw else pvlib.iotools.read_tmy3)(file)
        columns = ("ghi", "dni", "dhi", "temp_air", "wind_speed")
        ghi, dni, dhi, temp, wind = (data[name].to_numpy(float) for name in columns)
        start, dry = TYPICAL_START - int(meta["TZ"] * 3600), np.zeros(len(data))
        site = meta["latitude"], meta["longitude"], meta["altitude"]
        weather = Weather(path.name, *site, True, start, 3600, ghi, dni, dhi, temp, wind, dry, dry)
    site_settings = {"site.latitude": weather.latitude, "site.longitude": weather.longitude}
    return weather, config.changed(site_settings)


def load_plane_log(
    path: Path | str, config: Config, options: ReadOptions | None = None
) -> tuple[Weather, Config]:
    """A log of the irradiance on a fixed plane."""
    return load_weather(str(path), config, options)
