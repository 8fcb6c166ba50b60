import pytest

from sunward.settings import SettingError
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.sweep import grid


def test_every_combination_comes_once_in_its_settings_type():
    varied = ["strategy.dead_band_deg=1, 2,1.0,", "Mount.Type=polar", "mount.type=FIXED"]
    assert grid.combinations(varied) == [
        {"strategy.dead_band_deg": band, "mount.type": mount}
        for band in (1.0, 2.0)
        for mount in ("polar", "fixed")
    ]


@pytest.mark.parametrize(
    ("varied", "message"),
    [
        ([], "name a setting"),
        (["strategy.name"], "section.key=first"),
        (["strategy.name= ,"], "section.key=first"),
        (["strategy.deadband=1"], "did you mean strategy.dead_band_deg"),
        (["strategy.dead_band_deg=1,99"], "from 0.1 to 20"),
        (["site.latitude=1,2"], "cannot be varied"),
        (
            [f"{name}={str(list(range(101)))[1:-1]}" for name in ("rain.hold_s", "snow.hold_s")],
            "10201 combinations",
        ),
    ],
)
def test_a_bad_grid_is_refused(varied, message):
    with pytest.raises((InputError, SettingError), match=message):
        grid.combinations(varied)


@pytest.mark.parametrize(
    ("name", "looser", "no_looser"),
    [
        ("wind.gust_m_s", 18.5, 15.0),
        ("wind.mean_m_s", 13.0, 12.0),
        ("wind.release_percent", 90.0, 70.0),
        ("wind.hold_s", 600, 3600),
        ("wind.sensor", "none", "pulses"),
        ("wind.scale_m_s_per_hz", 0.3, 0.667),
    ],
)
def test_any_way_of_blunting_the_wind_stow_is_seen(name, looser, no_looser):
    own = Config().values
    assert grid.loosened({name: looser, "rain.hold_s": 0}, own) == [name]
    assert grid.loosened({name: no_looser}, own) == []
