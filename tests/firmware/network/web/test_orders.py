"""What the page may do to a tracker, and when."""

import json
import re

import pytest

from sunward.console.configuring import do_set
from sunward_sim.run.owner import Owner
from tests.firmware.network.web.phone import PASSWORD, Served, parsed
from tests.support.tracker import Tracker

WEAKENING = (
    "set wind.gust_m_s 30",
    "set WIND.GUST_M_S=30",
    "set wind.hold_s 60",
    "set wind.release_percent 100",
    "set wind.scale_m_s_per_hz 0.1",
    "set wind.stow_tilt_deg 60",
    "set axis1.zero_deg 10",
    "set axis1.current_limit_a 50",
    "set hail.outranks_wind true",
    "set faults.retries 0",
    "align forget",
    "calibrate",
)


def test_stow_stop_and_resume():
    tracker = Served()
    assert tracker.say("stow") == ["ok"] and tracker.state == "wind"
    assert tracker.status()["stows"][0]["source"] == "web"
    assert tracker.say("stop")[-1].startswith("error") and tracker.run(2).powered
    assert tracker.say("auto") == ["ok"] and tracker.state == "tracking"
    assert tracker.say("stop") == ["ok"] and not tracker.run(1).powered


def test_nothing_releases_or_delays_a_wind_stow_even_after_the_button():
    tracker = Served().press()
    tracker.fail("gust", seconds=5).until(lambda: tracker.state == "wind", 5)
    for line in (*WEAKENING, "halt", "reboot", "maintenance on", "clear", "stop", "home", "save"):
        assert tracker.say(line)[-1].startswith("error: "), line
    for line in ("auto", "release wind", "stow hail", "goto 50 50", "hold 1 20", "jog 1 5"):
        tracker.say(line)
        assert tracker.state == "wind" and tracker.powered, line
    assert tracker.run(90).tilt < 1
    for line in WEAKENING:
        assert "stowed for wind" in tracker.say(line)[-1], line


def test_resume_leaves_the_stows_of_others():
    tracker = Served()
    tracker.do("stow")
    assert tracker.press().say("auto") == ["console still asks for a wind stow", "ok"]
    tracker.do("auto", "stow cleaning")
    assert "stowed for cleaning" in tracker.say("hold 1 5")[-1]


def test_what_weakens_protection_needs_the_button_within_ten_minutes():
    tracker = Served()
    for line in WEAKENING:
        assert "press the board's button" in tracker.say(line)[-1], line
    for line in ("set wind.gust_m_s 16", "set wind.hold_s 3600", "set night.tilt_deg 5", "save"):
        assert tracker.say(line)[-1] == "ok"
    assert tracker.press().run(590).say("set wind.gust_m_s 20")[-1] == "ok"
    assert "button" in tracker.run(10).say("set wind.gust_m_s 21")[-1]
    assert tracker.do("get wind.gust_m_s") == ["wind.gust_m_s = 20"]


def test_a_halt_ends_only_for_an_owner_who_is_there():
    tracker = Served()
    tracker.do("halt")
    for line in ("auto", "home", "calibrate"):
        assert tracker.say(line)[-1].startswith("error") and tracker.state == "halted"
    assert tracker.press().say("auto") == ["ok"] and tracker.state == "tracking"


def test_a_button_that_is_down_from_the_start_unlocks_nothing():
    tracker = Served()
    tracker.plant.radio.own_network.press(10**7)
    assert json.loads(tracker.reset().run(10).say("page")[0])["unlocked_s"] == 0


def test_nothing_slow_is_begun_when_the_wind_is_near_its_limit():
    tracker = Served({"wind.mean_m_s": 18}, wind_speed=lambda seconds: 14)
    assert tracker.state == "tracking"
    assert "too near its limit" in tracker.say("set night.tilt_deg 5")[-1]


def test_a_client_that_reads_nothing_does_not_keep_the_motors_paused():
    tracker = Served()
    tracker.do("goto 40 40")
    tracker.run(1).connect(tracker.command("set night.tilt_deg 5"), room=0)
    tracker.until(lambda: not tracker.powered, 1)
    tracker.until(lambda: tracker.powered, 1.5)


def test_a_jog_runs_while_it_is_held_and_stops_within_half_a_second_of_silence():
    tracker = Served()
    before = tracker.angles[0]
    assert tracker.say("hold 1 20") == ["ok"]
    for _ in range(20):
        assert tracker.run(0.1).say("hold")[-1] == "ok"
    assert tracker.powered and tracker.angles[0] > before + 2
    tracker.until(lambda: not tracker.powered, 0.5)
    assert tracker.say("hold") == ["error: the jog has ended"] and not tracker.run(2).powered


def test_a_browser_holds_a_jog_on_one_connection_which_its_next_line_closes():
    tracker = Served()
    client = tracker.connect()
    for line in ("hold 1 20", *["hold"] * 10, "stop"):
        assert not client.closed
        client.sent, client.heard = tracker.command(line, Connection="keep-alive"), b""
        tracker.run(0.15)
        assert parsed(client.heard).body.endswith(b"ok\n")
    assert client.closed


def test_a_stow_ends_a_change_between_its_stages():
    tracker = Tracker()
    services = tracker.rig.runtime.services
    tracker.do("goto 40 40")
    reply = do_set(tracker.run(1).rig.runtime.services, ["night.tilt_deg", "5"])
    next(reply)  # which pauses the move
    tracker.until(lambda: not services.status().motors_busy(), 2)
    next(reply)
    tracker.fail("gust", seconds=5).until(lambda: tracker.state == "wind", 5)
    with pytest.raises(ValueError, match="stowing"):
        next(reply)


def test_a_change_gives_way_to_one_that_came_while_it_was_checked():
    tracker = Tracker()
    first, second = (tracker.rig.runtime.services.orders().tuning() for _ in range(2))
    first.vet({"wind.gust_m_s": 17})
    second.vet({"wind.hold_s": 700})
    second.apply()
    with pytest.raises(ValueError, match="meanwhile"):
        first.apply()
    assert tracker.do("get wind.hold_s") == ["wind.hold_s = 700"]


@pytest.mark.long
def test_history_has_the_tilt_and_the_highest_gust():
    tracker = Served(wind_speed=lambda seconds: 3 + 5 * (abs(seconds - 1000) < 100))
    rows = [line.split() for line in tracker.run(1300).say("history")[:-1]]
    for (_, _, gust), mean in zip(rows, (3, 8, 3), strict=True):
        assert mean <= float(gust) <= 1.5 * mean  # the simulator lays gusts over the mean
    assert float(rows[-1][1]) == pytest.approx(tracker.tilt, abs=3)


def test_with_no_network_it_opens_its_own_and_joins_the_one_that_is_picked():
    tracker = Served({"wifi.ssid": ""}).run(3)
    own = tracker.plant.radio.own_network
    assert own.login == ("sunward-tual", PASSWORD) and tracker.faults == []
    assert json.loads(tracker.say("page")[0])["networks"] == own.networks
    joined = []
    tracker.plant.radio.join = lambda *login: joined.append(login)
    name, password = "Café  <b>", 'two  "words"'
    assert tracker.say(f"join {name.encode().hex()} {password.encode().hex()}") == ["ok"]
    assert tracker.run(60) and own.login and joined == [(name, password)]
    assert tracker.run(70) and not own.login
    assert tracker.reset().run(5) and joined == [(name, password)] * 2


@pytest.mark.long
def test_its_own_network_opens_when_the_known_one_is_gone_or_at_a_long_press():
    tracker = Served()
    own = tracker.plant.radio.own_network
    assert tracker.press().run(5) and not own.login
    assert tracker.press(4).run(5) and own.login
    assert tracker.run(600) and not own.login
    tracker.plant.radio.in_range = False
    assert tracker.run(50) and not own.login
    assert tracker.run(30) and own.login


@pytest.mark.long
def test_a_run_that_only_an_answer_would_end_stops_when_the_phone_is_lost():
    tracker = Served({"mount.type": "vertical", "axis1.measured": False}, new=True)
    owner, lines = Owner(tracker.rig), tracker.say("calibrate")
    while not (asked := re.search(r"ask (\w+)", str(lines))) or asked[1] != "limit":
        line = f"answer {owner.answer(asked[1], 0)}" if asked else "calibrate status"
        lines = tracker.run(1).say(line)
        assert lines[-1] == "ok" and "ended" not in str(lines)
    for _ in range(3):
        assert tracker.run(2).say("calibrate status") and tracker.powered
    tracker.until(lambda: not tracker.powered, 3.5)
