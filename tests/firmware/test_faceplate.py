"""The LED and the buttons, as the owner sees and presses them."""

import re
from dataclasses import replace

import pytest

from sunward.faceplate.led import pattern
from sunward.protection.priorities import PRIORITIES
from sunward_sim.boards import bundled_names, load_board
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.resources import BOARDS
from sunward_tools.starter.presets import PRESETS
from tests.support.tracker import Tracker

FITTED = {"led.enabled": True, "buttons.enabled": True}


@pytest.fixture
def tracker():
    return Tracker(FITTED)


def press(tracker, name, seconds=0.2, wait=True):
    tracker.plant.faceplate.press(name, round(1000 * seconds))
    return tracker.run(seconds + 0.2 if wait else 0.2)


def flashes(tracker):
    """Those between two pauses, as s for short and L for long; or "blinking", or "dark"."""
    film = tracker.run(16).plant.faceplate.film(48, 250)
    groups = re.split(r"\.{6,}", film)
    if len(groups) == 1 or "#" not in film:
        return "blinking" if "#.#." in film else "dark"
    return "".join("s" if len(lit) == 1 else "L" for lit in re.findall("#+", groups[-2]))


def test_the_led_tells_each_kind_of_state(tracker):
    assert flashes(tracker) == "s"
    tracker.do("stop")
    assert flashes(tracker) == "sss"
    tracker.do("halt")
    assert flashes(tracker) == "ssss"
    tracker.do("auto", "stow hail")
    assert flashes(tracker) == "ss"
    tracker.do("stow wind")
    assert flashes(tracker.fail("stall")) == "blinking"
    tracker.rig.power(False)
    assert flashes(tracker) == "dark"


def test_only_a_working_tracker_flashes_once():
    once = {state for state, _, _ in PRIORITIES if pattern(state, False) == pattern("tracking", 0)}
    assert once == {"tracking", "low_radiation", "night", "rain", "homing"}


def test_a_jog_runs_only_while_its_button_is_held(tracker):
    first = tracker.angles
    press(tracker, "plus", 3, wait=False).run(2.7)
    assert tracker.powered
    assert not tracker.run(0.25).powered  # 0.15 s after the release
    held = tracker.run(30).angles
    assert 2 < held[0] - first[0] < 6 and held[1] == first[1] and tracker.state == "manual"

    press(tracker, "resume", 4, wait=False)
    press(tracker, "minus", 3).run(5)
    assert tracker.angles[0] == held[0] and 2 < held[1] - tracker.angles[1] < 6
    assert tracker.state == "manual"  # letting go of the shift key is no resume
    assert press(tracker, "resume").state == "tracking"


def test_a_stow_outlasts_a_reset_and_resume_ends_no_other(tracker):
    assert press(tracker, "stow").run(60).tilt < 1
    assert tracker.reset().run(1).state == "wind"
    assert not press(tracker, "plus", 1, wait=False).powered
    assert tracker.events("button") == ["button refused: the state is wind; type auto first"]
    tracker.run(2).do("stow snow")
    assert press(tracker, "resume").state == "snow"
    assert tracker.events("order stow") == ["order stow wind", "order stow snow"]  # bounce and all


def test_wind_overrides_a_held_button_and_resume(tracker):
    press(tracker, "minus", 30, wait=False).fail("gust").run(90)
    assert tracker.state == "wind" and tracker.tilt < 1
    for name in ("resume", "plus", "minus"):
        assert press(tracker, name, 2).state == "wind" and tracker.tilt < 1


def test_a_spark_is_no_press(tracker):
    for offset_ms in range(0, 60, 7):
        tracker.plant.faceplate.press("stow", 20, offset_ms)
        tracker.run(0.5)
    assert tracker.state == "tracking"


@pytest.mark.parametrize("name", ["plus", "resume"])
def test_a_stuck_button_is_named_and_the_others_still_work(tracker, name):
    before = tracker.angles
    press(tracker, name, 200, wait=False).run(55)
    assert tracker.angles == pytest.approx(before, abs=20.5)
    assert tracker.run(40).faults == ["button-stuck"] and tracker.state == "tracking"
    assert tracker.angles == pytest.approx(before, abs=3) and flashes(tracker) == "sL"
    assert press(tracker, "stow").state == "wind"
    assert tracker.run(100).faults == [] and tracker.state == "wind"  # to come unstuck is no press


def test_a_button_that_is_closed_at_the_start_does_nothing(tracker):
    tracker.plant.faceplate.press("stow", 100000)
    assert tracker.reset().run(65).faults == ["button-stuck"]
    assert not tracker.events("order stow")


def test_no_button_moves_a_new_or_halted_tracker():
    tracker = Tracker(FITTED, new=True)
    for name in ("plus", "stow", "resume"):
        press(tracker, name, 1)
    tracker.do("auto", "halt")
    starts = tracker.starts
    for name in ("plus", "stow", "resume"):
        press(tracker, name, 1)
    assert tracker.state == "halted" and tracker.starts == starts <= 2
    assert len(tracker.events("button refused")) == 6


@pytest.mark.parametrize("board", bundled_names())
def test_every_board_has_pins_for_them(board):
    values = Config(FITTED | {"snow.sensor": "none", "clock.chip": "none"}).values
    pins = load_board(board, values)["pins"]
    assert {"led", "button_resume"} <= set(pins) and "sda" not in pins


def test_a_board_file_without_them_still_opens(tmp_path):
    path = tmp_path / "old.toml"
    path.write_text(re.sub(r"(?m)^(led|button_).*\n", "", (BOARDS / "pico.toml").read_text()))
    assert "led" not in load_board(str(path), Config().values)["pins"]
    with pytest.raises(InputError, match="needs led, because led.enabled is true"):
        load_board(str(path), Config(FITTED).values)


def test_only_a_pico_w_has_its_led_on_the_radio(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text((BOARDS / "pico.toml").read_text().replace("led = 25", 'led = "LED"'))
    with pytest.raises(InputError, match="only for a Pico W"):
        load_board(str(path), Config().values)


@pytest.mark.parametrize("board", bundled_names())
def test_init_turns_the_led_on_unless_its_pin_is_taken(board):
    for anemometer in ("contact", "rs485"):
        tracker = replace(PRESETS["kit-12v"].tracker, board=board, anemometer=anemometer)
        pins = load_board(board, Config(tracker.settings()).values)["pins"]
        assert ("led" in pins) == ((board, anemometer) != ("esp32-devkit", "rs485"))
