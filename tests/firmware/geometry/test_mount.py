import numpy as np
import pandas as pd
import pvlib
import pytest

from sunward.geometry import poses
from sunward.geometry.mount import Mount
from sunward.geometry.steep import steep
from sunward_sim.config.load import Config
from sunward_sim.hardware.frame import Frame
from sunward_sim.pv.orientation import normal, tilt_azimuth

MOUNTS = ("tip-tilt", "az-el", "horizontal", "polar", "vertical", "inclination", "fixed")


def values(kind, latitude=45.0, **settings):
    given = {"site.latitude": latitude, "site.longitude": 0.0, "mount.type": kind}
    return Config(given | {name.replace("__", "."): v for name, v in settings.items()}).values


def single_axis(axis_tilt, axis_azimuth, limit):
    return Mount(
        values(
            "horizontal",
            mount__tilt_deg=axis_tilt,
            mount__azimuth_deg=axis_azimuth,
            axis1__linkage="slew",
            axis1__min_deg=-limit,
            axis1__max_deg=limit,
            axis1__home_deg=-limit - 2,
        )
    )


def sky(count, seed=1):
    rng = np.random.default_rng(seed)
    return rng.uniform(0, 90, count), rng.uniform(0, 360, count)


def facing(mount, direction):
    return np.array(mount.normal(mount.angles(tuple(direction), [0.0, 0.0])))


@pytest.mark.parametrize("axis_tilt", [0, 20, 45, -10])
@pytest.mark.parametrize("axis_azimuth", [0, 90, 170, 180])
@pytest.mark.parametrize("limit", [45, 90])
def test_single_axis_angles_are_pvlibs(axis_tilt, axis_azimuth, limit):
    zenith, azimuth = sky(300)
    expected = pvlib.tracking.singleaxis(
        zenith, azimuth, axis_tilt, axis_azimuth, max_angle=limit, backtrack=False
    )
    mount = single_axis(axis_tilt, axis_azimuth, limit)
    angles = [mount.angles(tuple(sun), [0.0]) for sun in normal(zenith, azimuth)]
    assert np.ravel(angles) == pytest.approx(expected["tracker_theta"], abs=0.01)
    surfaces = normal(expected["surface_tilt"], expected["surface_azimuth"])
    assert np.array([mount.normal(a) for a in angles]) == pytest.approx(surfaces, abs=1e-4)


def test_a_sun_behind_a_sloping_axis_gives_the_limit_and_not_nan():
    assert single_axis(30, 180, 60).angles(tuple(normal(80, 338)), [0.0]) == [60]


def test_no_flip_while_the_dawn_sun_is_below_the_plane_of_the_axis():
    times = pd.date_range("2027-01-01 08:25", "2027-01-01 10:00", freq="1min", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, -27.6, -48.5)
    directions = normal(sun.apparent_zenith, sun.azimuth)
    assert (directions @ normal(20, 0)).min() < 0
    mount = single_axis(20, 0, 75)
    assert {mount.angles(tuple(direction), [0.0])[0] for direction in directions[:60]} == {75}


def test_a_vertical_axis_follows_past_east_and_west_in_high_summer():
    mount = Mount(values("vertical", 60.0))
    for azimuth in (40, 85, 275, 320):
        assert mount.angles(tuple(normal(85, azimuth)), [180.0]) == pytest.approx([azimuth])


def test_the_same_axis_from_its_other_end_gives_the_same_surface():
    one, other = single_axis(25, 160, 60), single_axis(-25, 340, 60)
    for sun in normal(*sky(200)):
        assert facing(one, sun) == pytest.approx(facing(other, sun))


def test_perfect_pointing_has_no_incidence_though_the_cosine_rounds_above_one():
    mount = Mount(values("az-el", axis2__max_deg=85.0))
    suns = normal(np.linspace(1, 80, 500), np.linspace(20, 340, 500))
    faces = np.array([facing(mount, sun) for sun in suns])
    assert (faces * suns).sum(axis=1).max() > 1
    assert faces == pytest.approx(suns, abs=1e-12)
    assert not np.isnan(tilt_azimuth(faces)).any()


@pytest.mark.parametrize(("low", "high"), [(270, 90), (-90, 90), (270.0, 450.0 - 360)])
def test_bearings_may_wrap_through_north(low, high):
    limits = {"axis1__min_deg": low, "axis1__max_deg": high, "axis1__home_deg": 265.0}
    mount = Mount(values("az-el", -35.0, **limits))
    path = [
        mount.angles(tuple(normal(40, bearing)), [0.0, 0.0])[0] for bearing in (80, 10, 350, 280)
    ]
    assert np.diff(path) == pytest.approx([-70, -20, -70])
    assert tilt_azimuth(facing(mount, normal(40, 120)))[1] == pytest.approx(90)


@pytest.mark.parametrize("kind", MOUNTS[:-1])
@pytest.mark.parametrize("latitude", [45.0, -41.0, -1.0])
def test_out_of_reach_it_takes_the_best_of_every_reachable_orientation(kind, latitude):
    crooked = values(
        kind, latitude, mount__turn_deg=12.0, mount__lean_north_deg=3.0, mount__lean_east_deg=-4.0
    )
    mount, frame = Mount(crooked), Frame(crooked)
    grid = [
        axis.ravel() for axis in np.meshgrid(*(np.linspace(*span, 121) for span in mount.limits))
    ]
    reachable = frame.normals(grid, len(grid[0]))
    suns = normal(*sky(60, seed=2))
    for sun, planned in zip(suns, frame.facing(suns), strict=True):
        angles = mount.angles(tuple(sun), [0.0, 0.0])
        assert all(low <= a <= high for a, (low, high) in zip(angles, mount.limits, strict=True))
        assert frame.normal(angles) == pytest.approx(mount.normal(angles))
        assert np.dot(mount.normal(angles), sun) >= (reachable @ sun).max() - 1e-9
        assert planned == pytest.approx(mount.normal(angles))


def test_a_post_that_can_lean_backwards_does_so_for_a_sun_behind_its_limits():
    limits = {"axis1__min_deg": 100.0, "axis1__max_deg": 260.0, "axis2__min_deg": -30.0}
    limits |= {"axis1__home_deg": 95.0, "axis2__home_deg": -35.0}
    mount = Mount(values("az-el", axis2__linkage="slew", **limits))
    assert mount.angles(tuple(normal(20, 10)), [180.0, 0.0]) == pytest.approx([190, -20])


@pytest.mark.parametrize(
    ("setting", "tilt", "azimuth"),
    [("turn_deg", 30, 190), ("lean_north_deg", 20, 180), ("lean_east_deg", 31.47, 163.26)],
)
def test_the_signs_of_a_crooked_frame(setting, tilt, azimuth):
    mount = Mount(values("fixed", mount__tilt_deg=30.0, **{f"mount__{setting}": 10.0}))
    assert tilt_azimuth(np.array(mount.normal([]))) == pytest.approx((tilt, azimuth), abs=0.01)


@pytest.mark.parametrize(
    ("kind", "flat", "rain", "snow"),
    [
        ("tip-tilt", [0, 0], [0, 30], [-60, 80]),
        ("az-el", [None, 0], [None, 30], [None, 85]),
        ("horizontal", [0], [-30], [-60]),
        ("polar", [0], [0], [-60]),
        ("vertical", [None], [None], [None]),
        ("inclination", [0], [30], [80]),
        ("fixed", [], [], []),
    ],
)
def test_poses(kind, flat, rain, snow):
    mount = Mount(values(kind))
    now = [-10.0, -10.0][: len(mount.limits)]
    assert poses.tilted(mount, now, 0) == pytest.approx(flat)
    assert poses.tilted(mount, now, 30) == pytest.approx(rain)
    assert steep(mount, now, True) == pytest.approx(snow)


def test_flat_is_level_on_a_leaning_frame():
    mount = Mount(values("tip-tilt", mount__lean_east_deg=5.0, mount__tilt_deg=10.0))
    assert mount.normal(poses.tilted(mount, [0.0, 0.0], 0)) == pytest.approx((0, 0, 1))


def test_hail_takes_the_steep_side_that_does_not_pass_through_flat():
    mount = Mount(values("tip-tilt"))
    assert steep(mount, [20.0, -10.0], False) == [60, -35]
    assert steep(mount, [-20.0, 1.0], False) == [-60, 80]
