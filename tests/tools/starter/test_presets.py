"""`sunward init --preset`."""

from pathlib import Path
from xml.etree import ElementTree

import pytest

from sunward_sim.config.load import load
from sunward_tools.reference import commented_file
from sunward_tools.starter.presets import PRESETS
from tests.support import manual

GREENSBORO = ("--lat", "36.1", "--lon", "-79.95")


def test_the_presets_are_listed(cli):
    listed = cli("init", "--list-presets", "--json").json["presets"]
    assert {"kit-12v", "single-12v", "dish-reed", "slew"} <= listed.keys()
    assert all(name in cli("init", "--list-presets").out for name in listed)
    assert not Path("tracker.toml").exists()


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_short_and_leaves_only_its_measuring_to_do(cli, name):
    assert cli("init", "--preset", name, *GREENSBORO).status == 0
    assert len(Path("tracker.toml").read_text().splitlines()) <= 40
    found = cli("check", "--json").json
    assert [note.split(";")[0] for note in found["warnings"]] == [
        f"{axis} is not measured yet" for axis in found["axes"]
    ]
    values = load().values
    assert 0 < values["wind.flatten_from_m_s"] < values["wind.gust_m_s"] <= 15


@pytest.mark.long
@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_builds_and_gains_over_a_year(cli, name, record_property):
    assert cli("init", "--preset", name, *GREENSBORO).status == 0
    assert cli("build", "--json").json["files"]
    year = cli("sim", "--json").json
    record_property("gain", year["net_kwh"] / year["fixed_kwh"] - 1)
    assert year["net_kwh"] > year["fixed_kwh"]
    assert not year["faults"] and not year["violations"]


def test_options_change_a_preset_and_full_writes_the_same_settings(cli):
    options = ("--preset", "kit-12v", *GREENSBORO, "--board", "pico-2")
    options += ("--set", "wind.gust_m_s=28.8 km/h", "--set", "rain.sensor=contact")
    parts = {wire["part"] for wire in cli("init", *options, "--json").json["wiring"]}
    assert "Rain sensor" in parts
    assert cli("init", *options, "--full", "--config", "full.toml").status == 0
    given = load().given
    assert (given["wind.gust_m_s"], given["board.name"]) == (8, "pico-2")
    assert given["wind.mean_m_s"] < 8 and given["wind.flatten_from_m_s"] < 8
    assert load(Path("full.toml")).given == given
    assert "\n# albedo = 0.2\n" in Path("full.toml").read_text()


def test_with_no_terminal_and_no_preset_every_setting_is_written(cli):
    assert cli("init").status == 0
    assert Path("tracker.toml").read_text() == commented_file({})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--preset", "kit"), "choose one of kit-12v"),
        (("--preset", "slew", "--lat", "52"), "must be given together"),
        (("--preset", "slew", "--lat", "95", "--lon", "0"), "site.latitude must be"),
        (("--preset", "slew", "--board", "uno"), "uno"),
        (("--preset", "slew", "--config", "nowhere/tracker.toml"), "not a folder"),
    ],
)
def test_bad_options_write_nothing(cli, options, message):
    outcome = cli("init", *options)
    assert (outcome.status, outcome.out) == (2, "") and message in outcome.err
    assert not list(Path().iterdir())


@pytest.mark.parametrize("page", ["build-kit", "build-encoders"])
def test_a_worked_build_shows_its_presets_wiring(cli, page):
    init = manual.commands(manual.ROOT / f"docs/{page}.md")[0]
    drawn = "\n".join(
        ElementTree.parse(manual.ROOT / f"docs/images/{page}.svg").getroot().itertext()
    )
    for wire in cli(*init, "--json").json["wiring"]:
        assert all(words in drawn for words in wire.values()), "run docs/images/builds.py"


def test_the_manual_lists_every_preset():
    assert set(PRESETS) <= set(manual.spans(manual.ROOT / "docs/setup.md"))


@pytest.mark.parametrize(("latitude", "home_deg"), [("3", 93), ("-10", 93), ("36", 3)])
def test_near_the_equator_a_slew_drives_gap_is_put_in_the_east(cli, latitude, home_deg):
    made = cli("init", "--preset", "slew", "--lat", latitude, "--lon", "30")
    assert f"a bearing of about {home_deg} deg" in " ".join(made.out.split())
    assert len(Path("tracker.toml").read_text().splitlines()) <= 40
    assert load().values["axis1.home_deg"] == home_deg
    assert "noon sun" not in cli("check").out + cli("check").err


def test_an_owners_own_gap_is_kept_and_its_cost_is_named(cli):
    limits = ("--set=axis1.min_deg=4", "--set=axis1.max_deg=356", "--set=axis1.home_deg=2")
    assert cli("init", "--preset", "slew", "--lat", "3", "--lon", "30", *limits).status == 0
    assert load().values["axis1.min_deg"] == 4
    assert any("noon sun" in note for note in cli("check", "--json").json["warnings"])
