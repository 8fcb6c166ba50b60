"""Stows from the console, Modbus and MQTT together, on the whole simulated tracker."""

import pytest

from sunward.dates.duration import parse_duration
from sunward.storage import records
from tests.firmware.network.master import AUTO, CLEANING, HAIL, ORDER, SNOW, WIND, Polled
from tests.firmware.network.online import Online, message
from tests.support.interpreter import evaluate
from tests.support.tracker import Tracker

BAD_ADDRESS, BAD_VALUE, REFUSED, BUSY = 2, 3, 4, 6
OWN_WIND, OWN_SNOW, OWN_HAIL, OWN_CLEANING, ASKED = range(1052, 1057)
WITHOUT_END = 65535


class Linked(Online, Polled):
    """With both links."""


def asked(tracker):
    return {(stow["kind"], stow["source"]) for stow in tracker.status()["stows"]}


def count_state_writes(tracker):
    files, writes = tracker.plant.files, []
    write = files.write
    files.write = lambda name, data: (writes.append(name == "state"), write(name, data))
    return lambda: sum(writes)


def test_a_wind_stow_does_not_erase_a_hail_stow():
    tracker = Tracker()
    tracker.do("stow hail", "stow wind")
    assert tracker.run(120).tilt < 1
    tracker.do("release wind")
    assert tracker.run(150).state == "hail" and tracker.tilt > 55
    tracker.do("release hail")
    assert tracker.state == "tracking"


def test_each_source_ends_its_own_and_the_consoles_auto_ends_all():
    tracker = Linked()
    tracker.do("stow snow")
    assert tracker.write(ORDER, HAIL) == 0 and tracker.order(b"stow wind") == "ok"
    assert tracker.settle().reset().run(40).state == "wind"
    assert tracker.do("release wind") == ["mqtt still asks for this stow; auto ends every request"]
    assert tracker.order(b"release hail") == tracker.order(b"auto") == "ok"
    assert tracker.state == "hail" and tracker.write(ORDER, AUTO) == 0
    assert asked(tracker) == {("snow", "console")} and "stow snow (console)" in tracker.do("status")
    tracker.write(ORDER, HAIL), tracker.order(b"stow wind 2h")
    tracker.do("auto")
    assert (tracker.state, asked(tracker)) == ("tracking", set())


def test_a_later_untimed_stow_takes_effect_over_its_sources_own():
    tracker = Polled()
    for kind, state in (("wind",) * 2, ("hail",) * 2, ("snow",) * 2, ("cleaning", "manual")):
        assert tracker.do("stow " + kind) == [] and tracker.state == state
    tracker.do("auto")
    for order, state in ((HAIL, "hail"), (SNOW, "snow"), (CLEANING, "manual"), (WIND, "wind")):
        assert tracker.write(ORDER, order) == 0 and tracker.state == state
    assert tracker.write(ORDER, HAIL) == 0 and tracker.state == "wind"


def test_no_link_moves_an_array_that_someone_is_cleaning():
    tracker = Online()
    tracker.do("stow cleaning")
    for nudge in ("status", "jog 2 -5"):
        tracker.do(nudge)
        starts = tracker.run(120).starts
        assert tracker.order(b"auto") == tracker.order(b"release cleaning") == "ok"
        assert tracker.order(b"stow cleaning") == tracker.order(b"auto") == "ok"
        for payload in (b"goto 0 0", b"home"):
            assert "stowed for cleaning" in tracker.order(payload)
        assert (tracker.run(60).state, tracker.starts) == ("manual", starts)


def test_cleaning_resumes_after_an_ordered_stow_but_not_after_a_wind_hold():
    tracker = Polled({"wind.hold_s": 120})
    tracker.do("stow cleaning")
    tracker.write(OWN_WIND, 3)
    assert tracker.run(150).tilt < 1 and tracker.run(200).tilt == pytest.approx(45, abs=1)
    tracker.fail("gust", seconds=10).run(500)
    assert tracker.state == "manual" and tracker.tilt < 1


def test_a_timed_stow_runs_out_and_neither_a_reset_nor_the_clock_shortens_it():
    tracker = Tracker()
    tracker.do("stow snow", "stow hail 10m")
    assert tracker.run(200).status()["stows"][0] == {
        "kind": "hail",
        "source": "console",
        "left_s": pytest.approx(400, abs=2),
    }
    tracker.reset(off_s=900).do("time 2027-06-22T09:00:00Z")
    assert 398 <= tracker.until(lambda: tracker.state != "hail", 600, 1) <= 400 + 120
    assert tracker.state == "snow"
    tracker.do("stow wind 90s", "stow hail")  # an untimed one ends no timed one
    assert tracker.until(lambda: tracker.state == "hail", 100, 1) == pytest.approx(90, abs=1.5)


DURATIONS = {"90s": 90, "30m": 1800, "30MIN": 1800, "2h": 7200, "1.5h": 5400, ".5d": 43200}


def test_durations_are_read_alike_under_both_interpreters():
    assert {word: parse_duration(word) for word in DURATIONS} == DURATIONS
    setup = "from sunward.dates.duration import parse_duration"
    assert evaluate(f"{{w: parse_duration(w) for w in {list(DURATIONS)}}}", setup) == DURATIONS


def test_a_wrong_duration_or_kind_is_refused_and_changes_nothing():
    tracker = Tracker()
    for word in ("2", "h", "-1h", "2hh", "1e3s", "nanh", "1.2.3h", "1h30m", "9" * 30 + "s"):
        assert "such as 90s" in tracker.ask("stow hail " + word)[-1]
    for word in ("0s", "0.5s", "8d"):
        assert "from 1 s to 7 days" in tracker.ask("stow hail " + word)[-1]
    for line in ("release fog", "stow 2h"):
        assert "one of wind, snow, hail, cleaning" in tracker.ask(line)[-1]
    assert (tracker.state, asked(tracker)) == ("tracking", set())


@pytest.mark.parametrize("delay_s", [3.5, 15])
def test_a_slow_link_drops_no_stow_and_a_late_one_ends_none(delay_s):
    tracker = Online()
    broker = tracker.broker
    tracker.order(b"stow hail")
    broker.mode = "hung"
    tracker.until(lambda: broker.output, 10, 0.1)  # an answer is now held up
    tracker.run(delay_s)
    broker.output += b"".join(map(message, (b"auto", b"stow snow", b"stow wind", b"auto")))
    broker.mode = "up"
    assert asked(tracker.run(3)) == {("wind", "mqtt"), ("hail", "mqtt"), ("snow", "mqtt")}


def test_the_limit_on_orders_holds_back_no_stow_against_the_weather():
    tracker = Polled()
    codes = [tracker.write(ORDER, (CLEANING, AUTO)[index % 2]) for index in range(30)]
    assert codes[-1] == BUSY or codes[-2] == BUSY
    for order, state in ((SNOW, "snow"), (HAIL, "hail"), (WIND, "wind")):
        assert tracker.write(ORDER, order) == 0 and tracker.state == state
    assert tracker.write(ORDER, AUTO) == tracker.write(OWN_WIND, 0) == BUSY
    assert tracker.run(11).write(ORDER, AUTO) == 0 and tracker.state == "tracking"


@pytest.mark.parametrize(
    "payload", [b"stow hail 1s", pytest.param(b"stow hail 7201s", marks=pytest.mark.long)]
)
def test_a_runaways_timed_stows_spare_the_flash(payload):
    tracker = Online()
    writes = count_state_writes(tracker)
    for _ in range(300):
        tracker.broker.output += message(payload)
        tracker.run(2)
    assert writes() <= 20 + 600 / 10  # as many as the orders that it is allowed
    assert tracker.events("order stow hail") and tracker.broker.last("reply") == "ok"


def test_the_stow_registers_hold_each_kind_apart():
    tracker = Polled()
    tracker.do("stow cleaning")
    assert tracker.write(OWN_HAIL, WITHOUT_END) == tracker.write(OWN_SNOW, WITHOUT_END) == 0
    assert tracker.write(OWN_WIND, 2) == 0
    assert tracker.run(70).read(OWN_WIND, 5) == (1, WITHOUT_END, WITHOUT_END, 0, 0b1111)
    assert tracker.run(55).state == "hail" and tracker.write(OWN_HAIL, 0) == 0
    assert tracker.write(OWN_CLEANING, 0) == 0 and tracker.read(ASKED) == (0b1010,)
    assert tracker.write(OWN_HAIL, 7 * 24 * 60 + 1) == BAD_VALUE
    assert tracker.write(OWN_WIND, 1, 1) == tracker.write(ASKED, 0) == BAD_ADDRESS
    assert tracker.state == "snow"


def woken_with(tracker, state):
    stored = {"commissioned": True, "halted": False, "stopped": False} | state
    tracker.plant.files.write("state", records.pack_json("state", stored))
    return tracker.reset()


def test_the_one_order_of_an_earlier_release_becomes_a_request():
    tracker = Polled()
    for number, order in enumerate(("", "wind", "snow", "hail", "cleaning", "manual")):
        for remote in ({}, {"remote": False}, {"remote": True}):
            assert woken_with(tracker, {"order": order} | remote).read(ORDER) == (number,)
            assert tracker.reset().read(ORDER) == (number,) and tracker.faults == []
            tracker.write(ORDER, AUTO)
            ends = remote.get("remote") or order == "manual"
            assert tracker.read(ORDER) == (AUTO if ends else number,)


def test_an_order_that_older_firmware_stored_since_overrules_the_requests():
    tracker, stale = Tracker(), {"stows": [["hail", "mqtt", 0]], "manual": False}
    assert asked(woken_with(tracker, stale | {"order": "hail"})) == {("hail", "mqtt")}
    assert asked(woken_with(tracker, stale | {"order": "snow"})) == {("snow", "console")}
    assert asked(woken_with(tracker, stale | {"order": ""})) == set()


def test_damaged_requests_are_taken_for_a_storm():
    tracker = Tracker()
    for stows in (3, [3], [["hail"]], [["hail", "mqtt", "2h"]], [["hail", "mqtt", -1]]):
        woken_with(tracker, {"order": "hail", "stows": stows}).run(1)
        assert (tracker.state, tracker.faults) == ("wind", ["storage-damaged"])
