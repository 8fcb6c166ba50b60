"""The cloudless year."""

import numpy as np

from sunward_sim.pv.clear_sky import clear_sky
from sunward_sim.solar import sun_vectors
from sunward_sim.weather.calendar import TYPICAL_START
from sunward_sim.weather.series import Weather

MILD_C = 20.0
BREEZE_M_S = 2.0
_HOURS = 8760


def clear_year(model: str, latitude: float, longitude: float, altitude_m: float) -> Weather:
    """Hourly rows of a clear-sky model; `minutes` evaluates the model itself."""
    place = latitude, longitude, altitude_m
    times = TYPICAL_START + (np.arange(_HOURS) + 0.5) * 3600
    ghi, dni, dhi = clear_sky(model, times, sun_vectors(times, *place), *place)
    return Weather(
        "cloudless year",
        *place,
        typical=True,
        start=TYPICAL_START,
        step_s=3600,
        ghi=ghi,
        dni=dni,
        dhi=dhi,
        temp_air=np.full(_HOURS, MILD_C),
        wind_speed=np.full(_HOURS, BREEZE_M_S),
        rain_mm_h=np.zeros(_HOURS),
        snow_mm_h=np.zeros(_HOURS),
        clear_model=model,
        format="clear-sky model",
        file_rows=_HOURS,
        top_wind_m_s=BREEZE_M_S,
        notes=[
            f"a cloudless year ({model} model) at {MILD_C:g} °C, in a steady {BREEZE_M_S:g} m/s "
            "breeze with synthetic gusts"
        ],
    )
