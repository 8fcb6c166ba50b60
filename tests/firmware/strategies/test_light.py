"""The estimate of the direct light, against planes that pvlib lights with its Perez model."""

import numpy as np
import pvlib
import pytest

from sunward.strategies import View
from sunward.strategies.light import Light

CLEAR, HAZY, OVERCAST = (850, 90), (250, 260), (0, 130)  # dni, dhi
# A flat sensor cannot tell these apart: each gives it 330 W/m2 under a sun 30 degrees up.
THIN_CLOUD, DARK_SKY_WITH_SUN = (20, 320), (520, 70)


def southward(tilt):
    return 0.0, -float(np.sin(np.radians(tilt))), float(np.cos(np.radians(tilt)))


def lit(sky, tilt, zenith=60):
    dni, dhi = sky
    ghi = dni * np.cos(np.radians(zenith)) + dhi
    return pvlib.irradiance.get_total_irradiance(
        tilt, 180, zenith, 180, dni, ghi, dhi, dni_extra=1361, albedo=0.2, model="perez"
    )["poa_global"]


def show(light, sky, tilt, gains=(1, 1), looks=3):
    """A gain of None is a sensor that is not there."""
    view = View()
    view.now, view.sun, view.facing = 0, southward(60), southward(tilt)
    view.ghi, view.poa = [
        gain and float(gain * lit(sky, plane)) for gain, plane in zip(gains, (0, tilt), strict=True)
    ]
    for _ in range(looks):
        light.read(view, 240)
    return light


def loss(light, sky):
    """The share of the best plane's light that the plane which the estimate prefers misses."""
    tilts = np.arange(0, 91.0)
    angles = np.radians(tilts)
    expected = light.direct * np.cos(angles - np.radians(60))
    expected += light.upward * np.cos(angles) + light.band * np.sin(angles)
    true = lit(sky, tilts)
    return 1 - true[expected.argmax()] / true.max()


@pytest.mark.parametrize("sky", [CLEAR, HAZY, OVERCAST, THIN_CLOUD, DARK_SKY_WITH_SUN])
@pytest.mark.parametrize("tilt", [25, 60])
def test_two_sensors_find_the_brightest_plane(sky, tilt):
    assert loss(show(Light(), sky, tilt), sky) < 0.005


@pytest.mark.parametrize("sky", [CLEAR, HAZY, OVERCAST])
@pytest.mark.parametrize("gains", [(1, None), (None, 1), (0.9, 0.9), (1.1, 1.1)])
def test_one_sensor_or_a_poor_calibration_comes_near(sky, gains):
    assert loss(show(Light(), sky, 45, gains), sky) < 0.01


def test_one_flat_sensor_is_misled_where_two_are_not():
    assert loss(show(Light(), THIN_CLOUD, 60, (1, None)), THIN_CLOUD) > 0.02


def test_with_no_sensor_it_expects_the_sun():
    light = show(Light(), OVERCAST, 30, (None, None))
    assert light.direct > 300 and light.upward == light.band == 0


@pytest.mark.parametrize("gains", [(1, 0.75), (0.75, 1)])
def test_a_dirty_sensor_is_learnt_while_lying_flat(gains):
    light = show(Light(), OVERCAST, 0, gains, looks=15)
    for sky in (CLEAR, HAZY, OVERCAST):
        assert loss(show(light, sky, 50, gains), sky) < 0.01


@pytest.mark.parametrize("gains", [(0.02, 1), (1, 0.02)])
@pytest.mark.parametrize("tilt", [0, 60])
def test_a_sensor_under_snow_does_not_pass_for_cloud(gains, tilt):
    assert loss(show(Light(), CLEAR, tilt, gains), CLEAR) < 0.005
