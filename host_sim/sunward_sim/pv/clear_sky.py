"""Cloudless skies."""

import numpy as np
import pandas as pd
import pvlib

from sunward_sim.pv import Floats
from sunward_sim.pv.dates import extraterrestrial


def clear_sky(
    model: str, times: Floats, sun: Floats, latitude: float, longitude: float, altitude_m: float
) -> tuple[Floats, Floats, Floats]:
    """ghi, dni and dhi in W/m² for a `sky.clear_model`; zero while the sun is down."""
    light = np.zeros((3, len(times)))
    day = sun[:, 2] > 0
    if day.any():
        up = np.minimum(sun[day, 2], 1.0)
        if model == "ghardaia":
            light[:, day] = _ghardaia(up, altitude_m)
        else:
            light[:, day] = _ineichen(times[day], up, latitude, longitude, altitude_m)
    return light[0], light[1], light[2]


def _ghardaia(up: Floats, altitude_m: float) -> tuple[Floats, Floats, Floats]:
    """Beam by air mass and altitude, and a tenth of it as diffuse light."""
    airmass = pvlib.atmosphere.get_relative_airmass(np.degrees(np.arccos(up)), "kastenyoung1989")
    unscattered = 0.14 * max(altitude_m, 0.0) / 1000  # below sea level it would turn dni negative
    dni = 1353 * ((1 - unscattered) * 0.7 ** (airmass**0.678) + unscattered)
    return dni * (up + 0.1), dni, 0.1 * dni


def _ineichen(
    times: Floats, up: Floats, latitude: float, longitude: float, altitude_m: float
) -> tuple[Floats, Floats, Floats]:
    """Ineichen and Perez, with the site's usual haze from pvlib's world map."""
    days, day_index = np.unique(times // 86400, return_inverse=True)
    turbidity = pvlib.clearsky.lookup_linke_turbidity(
        pd.to_datetime(days.astype(np.int64), unit="D", utc=True), latitude, longitude
    ).to_numpy()[day_index]
    zenith = np.degrees(np.arccos(up))
    airmass = pvlib.atmosphere.get_absolute_airmass(
        pvlib.atmosphere.get_relative_airmass(zenith), pvlib.atmosphere.alt2pres(altitude_m)
    )
    light = pvlib.clearsky.ineichen(zenith, airmass, turbidity, altitude_m, extraterrestrial(times))
    return light["ghi"], light["dni"], light["dhi"]
