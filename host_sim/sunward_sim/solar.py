"""The simulator's sun: pvlib's SPA, as unit vectors."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pvlib import atmosphere, spa

# Over six hours the declination and the equation of time are straight to 0.0001 degrees.
_KNOT_S = 6 * 3600
_PARALLAX = np.radians(8.794 / 3600)
# pvlib's defaults: TT - UT1, air temperature, and the refraction at sunrise in degrees.
_DELTA_T_S, _TEMP_C, _HORIZON_DEG = 67.0, 12.0, 0.5667


def sun_vectors(
    times: ArrayLike,
    latitude: float,
    longitude: float,
    altitude_m: float = 0.0,
    refraction: bool = True,
) -> NDArray[np.float64]:
    """Unit (east, north, up) vectors to the sun, shape (n, 3), for UTC seconds since 1970.

    Within 0.001 degrees of `pvlib.solarposition.get_solarposition`. A time's result does not
    depend on which other times are asked for.
    """
    seconds = np.atleast_1d(np.asarray(times, dtype=float))
    if not seconds.size:
        return np.empty((0, 3))
    hour_angle, declination = _equatorial(seconds)
    hour_angle += np.radians(longitude)
    sin_lat, cos_lat = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    polar, equatorial = np.sin(declination), np.cos(declination)
    meridian = equatorial * np.cos(hour_angle)
    east = -equatorial * np.sin(hour_angle)
    north = cos_lat * polar - sin_lat * meridian
    level = np.maximum(np.sqrt(east * east + north * north), 1e-300)
    elevation = np.arctan2(sin_lat * polar + cos_lat * meridian - _PARALLAX, level)
    if refraction:
        millibar = atmosphere.alt2pres(altitude_m) / 100
        lift = spa.atmospheric_refraction_correction(
            millibar, _TEMP_C, np.degrees(elevation), _HORIZON_DEG
        )
        elevation += np.radians(lift)
    scale = np.cos(elevation) / level
    return np.stack([east * scale, north * scale, np.sin(elevation)], axis=1)


def _equatorial(seconds: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Greenwich hour angle and declination in radians, interpolated between knots."""
    index = np.floor(seconds / _KNOT_S)
    used = index[np.append(True, index[1:] != index[:-1])]
    knots = np.union1d(used, used + 1) * _KNOT_S
    sidereal, ascension, declination = spa.solar_position(
        knots, 0, 0, 0, 0, 0, _DELTA_T_S, 0, sst=True
    )
    equation_of_time = (sidereal - ascension - knots % 86400 / 240) % 360 - 180
    hour_angle = seconds % 86400 / 240 + 180 + np.interp(seconds, knots, equation_of_time)
    return np.radians(hour_angle), np.radians(np.interp(seconds, knots, declination))
