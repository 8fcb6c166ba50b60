"""Spread a file's rows over minutes."""

import numpy as np

from sunward_sim.weather import gusts
from sunward_sim.weather.conditions import Conditions, Floats, Ints
from sunward_sim.weather.series import Weather

_SMOOTHING_PASSES = 3
# Each pass reaches one row further, so this many rows on either side make blocks independent.
_MARGIN = _SMOOTHING_PASSES + 1
_TOP_DNI = 1410.0  # W/m2 above the atmosphere in January


def minutes(weather: Weather, start: int, count: int, seed: int) -> Conditions:
    """`count` minutes from the UTC second `start`, rounded down to a whole minute.

    A minute's values depend on its time and the seed alone, not on the block that holds it.
    """
    width = weather.step_s // 60
    first = (start - weather.start) // 60
    rows = np.arange(first // width - _MARGIN, (first + count - 1) // width + _MARGIN + 1)
    stored = weather.stored(rows)
    clock = weather.start // 60 + rows[0] * width + np.arange(len(rows) * width)
    times = clock * 60.0 + 30.0
    sun = weather.sun(times)
    ghi, dni, dhi = _irradiance(weather, stored, times, sun)
    wind = _between(weather.wind_speed[stored], width).ravel()
    gust = wind * gusts.factors(clock, seed)
    if weather.gust is not None:
        gust = np.maximum(wind, _with_measured(gust, weather.gust[stored], rows, seed))
    skip = first - rows[0] * width
    wanted = slice(skip, skip + count)
    return Conditions(
        60,
        times[wanted],
        sun[wanted],
        ghi[wanted],
        dni[wanted],
        dhi[wanted],
        _between(weather.temp_air[stored], width).ravel()[wanted],
        wind[wanted],
        gust[wanted],
        (gusts.uniform(clock[wanted], seed, gusts.SECOND) * 57).astype(np.int64),
        np.repeat(weather.rain_mm_h[stored], width)[wanted],
        np.repeat(weather.snow_mm_h[stored], width)[wanted],
    )


def _irradiance(
    weather: Weather, stored: Ints, times: Floats, sun: Floats
) -> tuple[Floats, Floats, Floats]:
    if weather.clear_model:
        from sunward_sim.pv.clear_sky import clear_sky

        place = weather.latitude, weather.longitude, weather.altitude_m
        return clear_sky(weather.clear_model, times, sun, *place)
    ghi, dni, dhi = weather.ghi[stored], weather.dni[stored], weather.dhi[stored]
    if weather.step_s == 60:
        return ghi, np.where(sun[:, 2] > 0, dni, 0.0), dhi
    up = sun[:, 2].reshape(len(stored), -1)
    # The course of a clear day: beam fades towards the horizon; diffuse lasts through twilight.
    beam_shape = np.where(up > 0, np.exp(-0.14 / (np.abs(up) + 0.05)), 0.0)
    diffuse_shape = np.maximum(up + 0.05, 0.0) ** 0.8 + 1e-6
    beam = np.minimum(_spread(dni, beam_shape), _TOP_DNI)
    diffuse = _spread(dhi, diffuse_shape)
    total = _scaled(beam * np.maximum(up, 0.0) + diffuse + 1e-9 * diffuse_shape, ghi)
    return total.ravel(), beam.ravel(), diffuse.ravel()


def _spread(means: Floats, shape: Floats) -> Floats:
    """Minutes (rows, width) that follow `shape`, join up across rows, and keep each row's mean."""
    width = shape.shape[1]
    values = shape
    for _ in range(_SMOOTHING_PASSES):
        # Two interpolations, not one of the ratio, which is wild in a row with a minute of sun.
        have = _between(values.mean(axis=1), width)
        values = values * _between(means, width) / np.maximum(have, 1e-30)
    return _scaled(values, means)


def _scaled(values: Floats, means: Floats) -> Floats:
    scaled: Floats = values * (means / np.maximum(values.mean(axis=1), 1e-30))[:, None]
    return scaled


def _between(values: Floats, width: int) -> Floats:
    """Straight lines between the rows' middles, as (rows, width)."""
    offset = (np.arange(width) + 0.5) / width - 0.5
    padded = np.pad(values, 1, mode="edge")[:, None]
    before, after = np.maximum(-offset, 0.0), np.maximum(offset, 0.0)
    here = padded[1:-1]
    lines: Floats = here + (padded[:-2] - here) * before + (padded[2:] - here) * after
    return lines


def _with_measured(synthetic: Floats, measured: Floats, rows: Ints, seed: int) -> Floats:
    """One minute of each row has the measured gust, and no other minute exceeds it."""
    gust = np.fmin(synthetic.reshape(len(rows), -1), measured[:, None])
    known = np.flatnonzero(~np.isnan(measured))
    minute = gusts.uniform(rows[known], seed, gusts.MINUTE) * gust.shape[1]
    gust[known, minute.astype(np.int64)] = measured[known]
    return gust.ravel()
