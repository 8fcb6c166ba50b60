"""Who gets in."""

import pytest

from sunward.settings import SettingError
from sunward_sim.config.load import load
from tests.firmware.network.web.phone import HOST, PASSWORD, Served, request


@pytest.fixture(scope="module")
def shared():
    return Served({"wifi.password": "wifi secret"})


def test_it_is_off_by_default_and_has_no_default_password():
    assert Served({"web.enabled": False}).ports == []
    with pytest.raises(SettingError, match="web.password"):
        load(None, ["web.enabled=true"])


@pytest.mark.parametrize("authorization", ["", "Bearer", "Bearer " + "0" * 32, PASSWORD])
def test_a_command_needs_a_login(shared, authorization):
    assert shared.fetch(shared.command("stow", Authorization=authorization)).status == 401
    assert shared.state == "tracking"


def test_the_page_gets_the_consoles_replies(shared):
    for line in ("version", "get", "help", "get nonsense", "jog 3 1", "log all"):
        assert shared.say(line) == shared.ask(line)


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": f"http://{HOST}:8080"},
        {"Host": "rebound.example", "Origin": "http://rebound.example"},
        {"Host": f"{HOST}.rebound.example"},
        {"Host": ""},
    ],
)
def test_another_site_can_do_nothing_even_with_the_password(shared, headers):
    for data in (
        shared.command("stow", **headers),
        request("POST", "/api/login", PASSWORD.encode(), **headers),
        request("OPTIONS", "/api/command", **headers),
    ):
        reply = shared.fetch(data)
        assert reply.status == 403 and "Access-Control-Allow-Origin" not in reply.headers
    assert shared.state == "tracking"


def test_passwords_are_never_sent_back(shared):
    lines = ("get", "get web", "page", "log all", f"set web.password{PASSWORD} x", PASSWORD[::-1])
    heard = str([shared.say(line) for line in lines])
    assert "web.password = (hidden)" in heard
    assert PASSWORD not in heard and "wifi secret" not in heard


def test_guessing_is_slowed_and_does_not_end_a_login():
    tracker = Served()
    tracker.log_in()
    began, judged = tracker.seconds, 0
    while tracker.seconds < began + 200:
        judged += tracker.log_in("guess") == 401
        tracker.run(1)
    assert judged <= 10
    assert tracker.log_in() == 429 and tracker.say("version")[-1] == "ok"
    assert tracker.run(64).log_in() == 200


def test_a_new_password_ends_every_login():
    tracker = Served()
    tracker.log_in()
    tracker.do("set web.password battery staple")
    assert tracker.fetch(tracker.command("status")).status == 401
    assert (tracker.log_in(), tracker.log_in("battery staple")) == (401, 200)


@pytest.mark.long
def test_a_login_ends_after_an_hour_without_use():
    tracker = Served()
    tracker.log_in()
    assert tracker.run(3500).say("version")[-1] == "ok"
    assert tracker.run(3700).fetch(tracker.command("status")).status == 401
