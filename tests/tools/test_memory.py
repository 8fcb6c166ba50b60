"""`sunward check` and `sunward build` against a board's memory."""

import re
from pathlib import Path

import pytest

from sunward_sim.boards import bundled_names
from sunward_sim.resources import BOARDS
from tests.firmware.network.mosquitto import certify, needed
from tests.support.tracker import Tracker

SITE = ("site.latitude=52.4", "site.longitude=16.9")
MQTT = (*SITE, "wifi.enabled=true", "wifi.ssid=field", "mqtt.enabled=true", "mqtt.host=broker.test")
PAGE = ("web.enabled=true", "web.password=correct horse")
MODBUS = "modbus.enabled=true"
WIRED = (*SITE, MODBUS, "clock.gps=true", "photo.sensor=adc", "photo.align=true")


def options(board, *settings):
    return ["--board", board, *(f"--set={setting}" for setting in settings)]


def memory_warnings(outcome):
    return [warning for warning in outcome.json["warnings"] if "memory" in warning]


@pytest.mark.parametrize("board", bundled_names())
def test_the_wired_parts_fit_every_board(cli, board):
    outcome = cli("check", *options(board, *WIRED), "--json")
    assert outcome.json["memory"]["needed_bytes"] <= outcome.json["memory"]["heap_bytes"]
    assert memory_warnings(outcome) == []


@needed
def test_tls_is_refused_on_a_plain_esp32_and_fits_each_board_that_is_named(cli):
    certify(Path(), "ca")
    settings = (*MQTT, "mqtt.ca_file=ca.pem")
    refusal = cli("check", *options("esp32-devkit", *settings))
    assert refusal.status == 2 and "TLS" in refusal.err
    named = re.findall(r"[\w-]+", refusal.err.partition("use one of")[2])
    assert {"pico-w", "pico-2-w", "esp32-s3-psram"} <= set(named)
    for board in named:
        assert memory_warnings(cli("check", *options(board, *settings), "--json")) == []


def test_what_does_not_fit_is_not_built(cli):
    outcome = cli("build", *options("esp32-devkit", *MQTT, MODBUS), "--out", "board")
    assert outcome.status == 2 and "kB of memory" in outcome.err
    assert not Path("board").exists()


def test_plain_mqtt_fits_a_plain_esp32_but_leaves_no_room_for_set(cli):
    (warning,) = memory_warnings(cli("check", *options("esp32-devkit", *MQTT), "--json"))
    assert "`set`" in warning and "pico-w" in warning


def test_a_tracker_that_is_left_to_calibrate_must_have_room_for_that(cli):
    linked = options("pico-w", *MQTT, *PAGE, MODBUS)
    assert memory_warnings(cli("check", *linked, "--json")) == []
    (warning,) = memory_warnings(cli("check", *linked, "--set=axis1.measured=false", "--json"))
    assert "`calibrate`" in warning and "`set`" not in warning and "pico-2-w" in warning


@pytest.mark.parametrize("link", [PAGE, ("update.enabled=true",)])
def test_the_page_and_updates_are_refused_on_a_plain_esp32(cli, link):
    outcome = cli("check", *options("esp32-devkit", *MQTT[:4], *link))
    assert outcome.status == 2 and "pico-w" in outcome.err.partition("use one of")[2]


def test_a_tracker_that_takes_its_site_from_gps_must_have_room_to_apply_it(cli):
    wifi = ("wifi.enabled=true", "wifi.ssid=field", "clock.gps=true")
    assert cli("check", *options("esp32-devkit", *wifi, *SITE)).status == 0
    assert cli("check", *options("esp32-devkit", *wifi)).status == 2


def test_an_owners_esp32_may_have_psram_and_is_only_warned(cli):
    text = (BOARDS / "esp32-devkit.toml").read_text()
    Path("mine.toml").write_text(text)
    (warning,) = memory_warnings(cli("check", *options("mine.toml", *MQTT, MODBUS), "--json"))
    assert "psram = true" in warning


@pytest.mark.parametrize("line", ["set wind.gust_m_s 15", "align", "calibrate"])
def test_the_console_changes_nothing_while_memory_is_short(line, monkeypatch):
    tracker = Tracker()
    before = dict(tracker.controller.settings.values)
    monkeypatch.setattr(type(tracker.rig.board), "mem_free", lambda _: 26_000)
    assert "too little memory" in tracker.ask(line)[-1]
    assert tracker.controller.settings.values == before and tracker.faults == []
