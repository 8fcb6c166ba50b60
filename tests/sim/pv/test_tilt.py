from dataclasses import replace

import numpy as np
import pytest

from sunward_sim.pv.orientation import normal
from sunward_sim.pv.sky import Sky
from sunward_sim.pv.tilt import best_orientation, best_tilt


def test_the_search_finds_what_trying_every_tilt_does(year, settings):
    sky, tilts = Sky(year, settings()), np.arange(0, 90, 0.25)
    totals = sky.poa(normal(tilts, 180)[:, None]).sum(axis=1)
    assert best_tilt(sky, 180) == pytest.approx(tilts[totals.argmax()], abs=0.25)
    assert best_tilt(sky, 0) == 0


@pytest.mark.parametrize("sun", [(40, 135), (5, 350), (89, 200)])
def test_the_best_plane_under_a_still_sun_faces_it(year, settings, sun):
    dark = np.zeros(len(year))
    still = replace(year, sun=np.tile(normal(*sun), (len(year), 1)), ghi=dark, dhi=dark)
    found = best_orientation(Sky(still, settings()), 180)
    assert normal(*found) @ normal(*sun) > np.cos(np.radians(0.2))


def test_no_light_leaves_the_plane_flat(year, settings):
    night = Sky(year, settings()).take(slice(0, 3))
    assert (best_tilt(night, 180), best_orientation(night, 180)) == (0, (0, 180))
