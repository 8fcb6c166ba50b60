import numpy as np
import pandas as pd
import pvlib
import pytest


@pytest.fixture(scope="session")
def pvlib_poa():
    """A mount's plane irradiance by pvlib alone: its own sun, trackers and Perez sky."""

    def poa(weather, mount, tilt_deg=0.0):
        rows, latitude = weather.rows(), weather.latitude
        times = pd.to_datetime(rows.times, unit="s", utc=True)
        sun = pvlib.solarposition.get_solarposition(
            times, latitude, weather.longitude, weather.altitude_m
        )
        zenith, azimuth = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
        equator, dni = 0 if latitude < 0 else 180, rows.dni * (zenith < 90)
        axes = {"polar": (abs(latitude), equator), "horizontal": (0, 180), "inclination": (0, 90)}
        if mount in axes:
            turned = pvlib.tracking.singleaxis(zenith, azimuth, *axes[mount], 180, backtrack=False)
            plane = np.nan_to_num([turned["surface_tilt"], turned["surface_azimuth"]])
        else:
            plane = {
                "two-axis": (zenith, azimuth),
                "vertical-tilted": (tilt_deg, azimuth),
                "vertical": (90, azimuth),
                "fixed": (tilt_deg, equator),
                "flat": (0, equator),
            }[mount]
        extra = pvlib.irradiance.get_extra_radiation(times.day_of_year.to_numpy())
        light = pvlib.irradiance.get_total_irradiance(
            *plane, zenith, azimuth, dni, rows.ghi, rows.dhi, extra, albedo=0.2, model="perez"
        )
        parts = ("poa_direct", "poa_sky_diffuse", "poa_ground_diffuse")
        return pd.DataFrame({part: light[part] for part in parts}).sum(axis=1).to_numpy()

    return poa
