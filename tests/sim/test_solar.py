import numpy as np
import pandas as pd
import pvlib
import pytest

from sunward_sim.solar import sun_vectors


@pytest.mark.parametrize("place", [(52.4, 16.9, 0), (-41, 174.8, 0), (1, -78, 2800), (78, 15, 0)])
@pytest.mark.parametrize("column", ["apparent_elevation", "elevation"])
def test_within_a_thousandth_of_a_degree_of_spa(place, column):
    seconds = np.random.default_rng(0).integers(0, 2_500_000_000, 500)
    spa = pvlib.solarposition.get_solarposition(pd.to_datetime(seconds, unit="s", utc=True), *place)
    up, around = np.radians(spa[column]), np.radians(spa["azimuth"])
    true = np.stack([np.cos(up) * np.sin(around), np.cos(up) * np.cos(around), np.sin(up)], axis=1)
    ours = sun_vectors(seconds, *place, refraction=column != "elevation")
    assert np.degrees(np.linalg.norm(ours - true, axis=1)).max() < 0.001


def test_a_time_does_not_depend_on_its_company():
    times = 1_800_000_000 + np.arange(3000) * 60.0
    np.testing.assert_array_equal(sun_vectors(times, 50, 9)[777], sun_vectors(times[777], 50, 9)[0])
