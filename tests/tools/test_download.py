"""`sunward weather --download`, and how the other commands find what it saved."""

import json
from pathlib import Path

import pytest

from sunward_sim.config.load import load
from sunward_sim.weather import pvgis, saved
from sunward_sim.weather.source import load_weather
from tests.sim.weather import made
from tests.support.pvgis import answer, serving, year

SITE = "[site]\nlatitude = 52.4\nlongitude = 16.9\n"
SAVED = Path("weather-52.40N-16.90E.csv")
AT_SEA = {"message": "Location over the sea. Please, select another location", "status": 400}


@pytest.fixture
def service(cli, monkeypatch):
    Path("tracker.toml").write_text(SITE)
    monkeypatch.setattr(pvgis, "RETRY_WAITS_S", (0, 0))
    with serving(monkeypatch) as server:
        yield server


def test_the_year_is_saved_where_the_other_commands_find_it(cli, service):
    service.answers += [(429, "Too Many Requests"), (529, {"message": "Site is overloaded"})]
    facts = cli("weather", "--download", "--json").json
    assert service.asked == ["/api/tmy?lat=52.4&lon=16.9&outputformat=json"] * 3
    assert (facts["path"], facts["rows"], facts["typical"]) == (str(SAVED), 8760, True)
    assert facts["ghi_kwh_m2"] == pytest.approx(year()["ghi"].sum() / 1000, rel=0.002)
    assert facts["sun_shift_min"] == 30
    for command in ("sim", "compare"):
        outcome = cli(command, "--days", 0.1)
        assert SAVED.name in outcome.out and "Greensboro" not in outcome.out + outcome.err


def test_a_real_answer_reads_as_the_services_own_csv_does(cli, service, weather_dir):
    name = "tmy_45.000_8.000_2005_2023"
    service.answers.append((200, json.loads((weather_dir / f"{name}.json").read_text())))
    Path("tracker.toml").write_text("[site]\nlatitude = 45\nlongitude = 8\n")
    path = cli("weather", "--download", "--json").json["path"]
    ours, theirs = (load_weather(str(p), load())[0] for p in (path, weather_dir / f"{name}.csv"))
    assert ours.rows().times == pytest.approx(theirs.rows().times, rel=0, abs=1)
    for quantity in made.QUANTITIES:
        assert getattr(ours, quantity) == pytest.approx(getattr(theirs, quantity), abs=0.01)


@pytest.mark.parametrize(
    ("answers", "advice"),
    [
        (lambda: [(400, AT_SEA)], "south and west are negative"),
        (lambda: [(400, {"message": "lat: Incorrect\x1b value"})], 'said "lat: Incorrect value"'),
        (lambda: [(529, "Site is overloaded")] * 3, "busy; try again in a few minutes"),
        (lambda: [(404, "<html>")], "answered 404"),
        (lambda: [(None, "")], "Check this computer's internet connection"),
        (lambda: [(200, "<html>Log in to the hotel's Wi-Fi")], "asks you to log in"),
        (lambda: [(200, {"outputs": {}})], "not a whole year"),
        (lambda: [(200, answer(year()[:100]))], "not a whole year"),
        (lambda: [(200, answer(year().assign(ghi=5000)))], "cannot be used, and was not saved"),
    ],
)
def test_a_failure_says_what_to_do_and_keeps_the_old_year(cli, service, answers, advice):
    SAVED.write_text("the old year")
    service.answers += answers()
    expected_calls = len(service.answers)
    outcome = cli("weather", "--download")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert advice in outcome.err
    assert SAVED.read_text() == "the old year" and len(service.asked) == expected_calls


def test_nothing_is_asked_without_a_site_or_with_a_file(cli, service):
    assert "leave out a.epw" in cli("weather", "a.epw", "--download").err
    assert "sunward weather --download" in cli("weather").err
    Path("tracker.toml").write_text("")
    assert "needs a site" in cli("weather", "--download").err
    assert service.asked == []


def test_sim_says_first_that_its_result_is_for_greensboro(cli):
    Path("tracker.toml").write_text(SITE)
    first = cli("sim", "--days", 0.1).out.split("\n\n")[0]
    assert first.startswith("This result is for Greensboro") and "--download" in first
    outcome = cli("sim", "--days", 0.1, "--json")
    assert outcome.json and outcome.err.startswith("note: This result is for Greensboro")


def test_the_nearest_year_beside_the_settings_is_taken_if_it_is_near(tmp_path):
    settings = tmp_path / "tracker.toml"
    settings.write_text("[site]\nlatitude = -33.45\nlongitude = -70.67\n")
    for name in ("33.45N-70.67W", "33.45S-70.67E", "34.45S-70.67W", "notes"):  # a degree is 111 km
        (tmp_path / f"weather-{name}.csv").touch()
    assert saved.find(load(settings)) is None
    for name in ("33.20S-70.67W", "33.50S-70.60W"):
        (tmp_path / f"weather-{name}.csv").touch()
    assert saved.find(load(settings)) == tmp_path / "weather-33.50S-70.60W.csv"
