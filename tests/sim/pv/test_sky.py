from dataclasses import replace

import numpy as np
import pandas as pd
import pvlib
import pytest

from sunward_sim.pv.orientation import normal, tilt_azimuth
from sunward_sim.pv.sky import Sky

MODELS = ("perez", "hdkr", "isotropic", "circumsolar")


def random_planes(count):
    random = np.random.default_rng(1)
    return random.uniform(0, 120, count), random.uniform(0, 360, count)


@pytest.mark.parametrize(
    ("model", "theirs"), [("perez", "perez"), ("hdkr", "reindl"), ("isotropic", "isotropic")]
)
def test_any_plane_gets_what_pvlib_gives(year, settings, model, theirs):
    tilt, azimuth = random_planes(len(year))
    extra = pvlib.irradiance.get_extra_radiation(pd.to_datetime(year.times, unit="s")).to_numpy()
    expected = pvlib.irradiance.get_total_irradiance(
        *(tilt, azimuth, *tilt_azimuth(year.sun), year.dni, year.ghi, year.dhi),
        dni_extra=extra,
        albedo=0.3,
        model=theirs,
    )["poa_global"]
    ours = Sky(year, settings(sky_model=model, site_albedo=0.3)).poa(normal(tilt, azimuth))
    day = (year.sun[:, 2] > 0) & (year.dhi > 0)
    np.testing.assert_allclose(ours[day], expected[day], atol=1e-6)


def test_circumsolar_sky_treats_diffuse_light_as_beam(year, settings):
    """Monastir's eq. 21."""
    plane = normal(30, 180)
    light = Sky(year, settings(sky_model="circumsolar")).parts(plane)
    high = year.sun[:, 2] > 0.1
    ratio = np.maximum(year.sun[high] @ plane, 0) / year.sun[high, 2]
    np.testing.assert_allclose(
        (light.circumsolar + light.sky)[high], year.dhi[high] * ratio, atol=1e-9
    )


@pytest.mark.parametrize("model", MODELS)
def test_one_row_equals_the_arrays(year, settings, model):
    sky = Sky(year, settings(sky_model=model))
    sky.plane(0, 0, 1)
    sky = sky.take(np.arange(4000, 4200))
    normals = normal(*random_planes(len(sky)))
    singly = [sky.plane(*normals[i])(i) for i in range(len(sky))]
    np.testing.assert_allclose(singly, sky.poa(normals), atol=1e-9)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("missing", ["ghi", "dni", "dhi"])
def test_light_that_does_not_add_up_stays_finite(year, settings, model, missing):
    sky = Sky(replace(year, **{missing: np.zeros(len(year))}), settings(sky_model=model))
    poa = sky.poa(normal(*random_planes(len(year))))
    assert poa.min() >= 0
    assert poa.max() < 3000


@pytest.mark.parametrize("model", ["erbs", "reindl", "mondol"])
def test_a_diffuse_model_replaces_the_files_split_and_keeps_its_total(year, settings, model):
    sky = Sky(year, settings(sky_diffuse_model=model))
    np.testing.assert_allclose(sky.dni * year.sun[:, 2] + sky.dhi, year.ghi, atol=1e-6)
    assert 0.01 < abs(sky.dhi.sum() / year.dhi.sum() - 1) < 0.3


def test_angles_and_normals_are_pvlibs():
    tilt, azimuth = random_planes(50)
    cosine = pvlib.irradiance.aoi_projection(tilt, azimuth, 40, 100)
    np.testing.assert_allclose(normal(tilt, azimuth) @ normal(40, 100), cosine, atol=1e-12)
    np.testing.assert_allclose(tilt_azimuth(normal(tilt, azimuth)), (tilt, azimuth))
