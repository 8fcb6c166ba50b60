"""`sunward init` at a terminal."""

import itertools
import tomllib

import pytest

from sunward_sim.boards import bundled_names
from sunward_sim.config.load import Config, load
from sunward_sim.config.oversights import oversights
from sunward_tools import wiring
from sunward_tools.starter import description, prompts, questions
from sunward_tools.starter.short_file import short_file
from tests.support.owner import Owner


def test_a_kit_owner_with_slips_of_the_finger(tmp_path):
    with Owner(tmp_path, "init") as owner:
        owner.answers("Latitude", "Sydney")
        owner.sees("such as 52.4")
        owner.answers("Latitude", "33°52'S")
        owner.answers("Longitude", "151,2")
        owner.sees("33.87° S, 151.20° E")
        owner.answers("Your choice", "9")
        owner.sees("from 1 to 6")
        owner.answers("Your choice", "1")
        owner.chooses("What drives it?", "linear actuator")
        owner.chooses("how many wires", "as on most kits")
        owner.chooses("switch the motors", "relays")
        owner.chooses("What voltage", "12 V")
        owner.chooses("Which board", "ESP32 DevKitC")
        owner.chooses("Which anemometer", "generator")
        owner.answers("Gust", "27")
        owner.sees("with its unit")
        owner.answers("Gust", "27 mph")
        owner.chooses("Which of these", "DS3231", "rain", "battery", "buttons")
        owner.answers("Panels", "6 x 195W")
        assert owner.status() == 0
    values = load(tmp_path / "tracker.toml").values
    expected = {"site.longitude": 151.2, "mount.type": "tip-tilt", "board.name": "esp32-devkit"}
    expected |= {"axis1.encoder": "none", "axis2.bridge": "relay", "axis2.measured": False}
    expected |= {"wind.sensor": "adc", "wind.zero_v": 0, "wind.gust_m_s": 12.1}
    expected |= {"rain.sensor": "contact", "snow.sensor": "none", "ghi.sensor": "none"}
    expected |= {"estop.fitted": False, "supply.sensor": "adc", "optimal.array_w": 1170}
    assert {name: values[name] for name in expected} == expected
    assert 11 < values["supply.low_v"] < values["supply.resume_v"] < values["plant.supply_v"] < 13
    assert 0 < values["wind.flatten_from_m_s"] < values["wind.gust_m_s"]
    wires = owner.screen.split("Wiring:")[1]
    assert "GPIO25" in wires and "Rain sensor" in wires and "push buttons" in wires
    assert "Hall" not in wires and "Snow" not in wires


def test_enter_alone_gives_a_plain_toml_file(tmp_path):
    with Owner(tmp_path, "init", "--lat", "52.4", "--lon", "16.9") as owner:
        owner.types("\n" * 10)
        assert owner.status() == 0
    document = tomllib.loads((tmp_path / "tracker.toml").read_text())
    assert document["site"] == {"latitude": 52.4, "longitude": 16.9}
    assert 8 <= document["wind"]["gust_m_s"] <= 15


def test_giving_up_writes_nothing_and_an_old_file_is_not_asked_over(tmp_path):
    with Owner(tmp_path, "init") as owner:
        owner.answers("Latitude", "52.4, 16.9")
        owner.answers("Your choice", "\x04")
        assert owner.status() == 1 and "Traceback" not in owner.screen
    assert not list(tmp_path.iterdir())
    (tmp_path / "tracker.toml").write_text("mine")
    with Owner(tmp_path, "init") as owner:
        assert owner.status() == 2 and "Latitude" not in owner.screen
    assert (tmp_path / "tracker.toml").read_text() == "mine"


@pytest.mark.long
def test_answers_that_the_board_cannot_serve_are_kept(tmp_path):
    with Owner(tmp_path, "init", "--lat", "52.4", "--lon", "16.9") as owner:
        owner.types("vertical\nnone\n\n\n\n\n\ngps\n\n")
        assert owner.status() == 2
    assert "has your answers, but needs a change" in owner.screen
    assert load(tmp_path / "tracker.toml").given["clock.gps"]


def typing(monkeypatch, answers):
    answers = iter(answers)
    monkeypatch.setattr(prompts.typer, "prompt", lambda _, default: next(answers) or default)


@pytest.mark.parametrize(
    "typed",
    [
        ["-33.45, -70.65"],
        ["(-33.45,-70.65)"],
        ["-33,45 -70,65"],
        ["-33,45; -70,65"],
        ["33.45° S, 70.65° W"],
        ["33°27'00.0\"S 70°39'00.0\"W"],
        ["33 27 S 70 39 W"],
        ["-33,45", "-70,65"],
        ["33 27 S", "70 39 W"],
        ["S 33 27", "W 70 39"],
    ],
)
def test_the_site_as_maps_give_it(monkeypatch, typed):
    typing(monkeypatch, typed)
    site = questions.ask_site()
    assert site == pytest.approx({"site.latitude": -33.45, "site.longitude": -70.65})


def drive_answers():
    """Every way through the questions on the mount and its drives."""
    drives = list(itertools.product(questions._LINKAGES, questions._FEEDBACK))
    turning = [kind for kind in questions._FEEDBACK if kind != "inclinometer"]
    for mount in ("tip-tilt", "horizontal", "polar", "inclination"):
        yield from ((mount, *drive) for drive in drives)
    yield from (("vertical", kind) for kind in turning)
    yield from (("az-el", kind, *drive) for kind in turning for drive in drives)


def test_any_answers_give_a_short_file_that_a_board_can_serve(monkeypatch, capsys):
    others = [questions._BRIDGES, questions._SUPPLIES, bundled_names(), description.ANEMOMETERS]
    turns = zip(drive_answers(), *map(itertools.cycle, others), strict=False)
    for drives, bridge, volts, board, anemometer in turns:
        # The far switch of a timed slew drive has the GPS's pins.
        timed_slew = drives[1] == "none" or drives[-2:] == ("slew", "none")
        everything = " ".join(e for e in description.EXTRAS if not (e == "gps" and timed_slew))
        gust = [] if anemometer == "none" else [""]
        typing(monkeypatch, [*drives, bridge, volts, board, anemometer, *gust, everything, ""])
        site = {"site.latitude": -41.3, "site.longitude": 174.8}
        settings = Config().changed(site | questions.ask_tracker(None).settings())
        assert short_file(settings.given).count("\n") <= 40, drives
        # The buttons have pins that other parts use too.
        assert wiring.plan(settings.changed({"buttons.enabled": False}).values, board).parts
        assert all("not measured yet" in note for note in oversights(settings)), drives
