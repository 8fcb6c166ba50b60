"""`stepped` and `seasonal`, which go by the calendar alone."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from sunward.compat import load
from sunward.geometry.mount import Mount
from sunward.settings import SettingError
from sunward.strategies import View
from sunward_sim.config.load import Config
from sunward_sim.pv.orientation import tilt_azimuth
from tests.support.tracker import HOUR, Tracker, utc

POZNAN, SYDNEY, MONASTIR, SVALBARD = (52.4, 16.9), (-33.9, 151.2), (35.76, 10.8), (78.2, 15.6)


def aims(name, site, times, given=None):
    """The tilt and azimuth asked for at each time."""
    place = {"site.latitude": site[0], "site.longitude": site[1]}
    values = Config().changed(place | (given or {})).values
    strategy, view = load("sunward.strategies." + name).Strategy(values, Mount(values)), View()
    directions = []
    for view.utc in times:
        directions.append(strategy.aim(view))
    return np.transpose(tilt_azimuth(np.array(directions)))


def daylight(site, date):
    """The minutes of that solar day with the sun up, and pvlib's zenith and azimuth in each."""
    times = utc(date + "T00:00Z") - round(site[1] * 240) + np.arange(60, 86400 - 600, 60)
    sun = pvlib.solarposition.spa_python(pd.to_datetime(times, unit="s", utc=True), *site)
    up = (sun["elevation"] > 0).to_numpy()
    return times[up].tolist(), sun[["zenith", "azimuth"]].to_numpy()[up]


@pytest.mark.parametrize(
    ("site", "date", "given", "count"),
    [
        (POZNAN, "2027-01-15", None, 3),
        (POZNAN, "2027-06-15", None, 9),
        (SYDNEY, "2027-07-15", None, 3),
        (SYDNEY, "2027-03-01", {"stepped.moves": [1, 2, 4] + [1] * 9}, 4),
        ((21.3, -157.9), "2027-02-28", {"stepped.moves": [1, 2, 4] + [1] * 9}, 2),
        (SVALBARD, "2027-06-15", None, 9),
    ],
)
def test_stepped_faces_the_sun_in_the_middle_of_equal_parts(site, date, given, count):
    times, sun = daylight(site, date)
    asked = aims("stepped", site, times, given)
    moves = np.flatnonzero(np.abs(np.diff(asked, axis=0)).max(axis=1) > 0.1) + 1
    parts = np.split(np.arange(len(times)), moves)
    assert [len(part) for part in parts] == pytest.approx([len(times) / count] * count, abs=12)
    for part in parts:
        middle = part[len(part) // 2]
        assert np.abs((asked[middle] - sun[middle] + 180) % 360 - 180).max() < 1.5


def test_stepped_faces_noon_when_only_refraction_lifts_the_sun():
    ((_, azimuth),) = aims("stepped", (67.0, 0.0), [utc("2027-12-21T12:00Z")])
    assert azimuth == pytest.approx(180, abs=0.5)


def test_stepped_moves_three_times_on_a_winter_day():
    tracker = Tracker({"strategy.name": "stepped"}, "2027-01-15T06:00Z", step_s=60)
    rolls = {round(tracker.run(HOUR / 2).angles[0]) for _ in range(24)}
    assert len(rolls) == 3 and sorted(rolls)[1] == 0  # noon has the roll of the night
    assert tracker.violations() == []


def test_seasonal_tilts_are_near_those_of_the_monastir_study():
    printed = [63, 55, 42, 25, 11, 4, 7, 19, 34, 51, 61, 65]
    times = [utc(f"2027-{month:02}-03T12:00Z") for month in range(1, 13)]
    assert aims("seasonal", MONASTIR, times)[:, 0] == pytest.approx(printed, abs=6)


def test_seasonal_takes_the_owners_tilts_by_the_local_month():
    times = [utc("2027-01-31T05:00Z"), utc("2027-01-31T22:00Z")]  # the second is in February there
    asked = aims("seasonal", SYDNEY, times, {"seasonal.tilt_deg": [-5, 20] + [40] * 10})
    assert asked.ravel() == pytest.approx([5, 180, 20, 0], abs=1e-6)


def test_seasonal_stands_still_all_day():
    given = {"strategy.name": "seasonal", "mount.type": "inclination"}
    tracker = Tracker(given | {"seasonal.tilt_deg": [33] * 12}, step_s=60)
    starts = tracker.starts
    assert tracker.run(9 * HOUR).tilt == pytest.approx(33, abs=0.2)
    assert tracker.starts == starts


@pytest.mark.parametrize("name", ["stepped.moves", "seasonal.tilt_deg"])
def test_a_list_needs_all_twelve_months(name):
    with pytest.raises(SettingError, match="a list of 12 numbers"):
        Config().changed({name: [3] * 11})
