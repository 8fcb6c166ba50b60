"""The links' settings through the commands: clear errors, no leaked password, no socket."""

import socket
import ssl
from pathlib import Path

import pytest

from sunward_sim.config.load import load
from sunward_tools.device import image
from sunward_tools.device.changes import listed
from tests.firmware.network.mosquitto import certify, needed
from tests.firmware.network.online import Online
from tests.support.tracker import Tracker

SECRET = "hunter2hunter"
DAY = ("--start", "2027-06-20", "--days", 1)
NOON = "@2027-06-20T17:00Z"
FILE = f"""
site = {{latitude = 36.1, longitude = -79.95}}
board.name = "pico-w"
modbus = {{enabled = true, silence_s = 10}}
wifi = {{enabled = true, ssid = "field", password = "{SECRET}"}}
ntp.server = "127.0.0.1"
mqtt = {{enabled = true, host = "127.0.0.1", username = "owner", password = "{SECRET}"}}
"""


@pytest.fixture
def owner(cli):
    Path("tracker.toml").write_text(FILE)
    return cli


def test_sim_opens_no_socket_and_plays_the_master_and_the_time_server(owner, monkeypatch):
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.setattr(socket, name, lambda *_, **__: pytest.fail("it used the network"))
    faults = ("gust" + NOON, "clock-lost@2027-06-20T19:00Z", "master-silent@2027-06-20T21:00Z/600")
    options = [f"--fault={fault}" for fault in faults]
    options.append("--set=modbus_tcp.enabled=true")
    found = owner("sim", *DAY, "--set", "wind.sensor=none", *options, "--json").json
    events = [entry["event"] for entry in found["timeline"]]
    assert {"wind alarm on the bus", "time set by ntp", "cleared master-silent"} <= set(events)
    assert found["faults"] == ["clock-lost", "master-silent"] and found["violations"] == []


@pytest.mark.long
def test_no_result_shows_a_password(owner):
    typed = [f"--console=set mqtt.password {SECRET}{NOON}", "--console=get@2027-06-20T18:00Z"]
    outcomes = [
        owner("check"),
        owner("sim", *DAY, *typed, "--json", "--report", "sim.html", "--csv", "sim.csv"),
        owner("sweep", *DAY, "--vary", "strategy.dead_band_deg=2"),
    ]
    assert [outcome.status for outcome in outcomes] == [0, 0, 0]
    assert SECRET not in str(outcomes)
    written = [path for path in Path().rglob("*.*") if path != Path("tracker.toml")]
    assert [path for path in written if SECRET.encode() in path.read_bytes()] == []
    assert "Left out, so copy from your own file" in Path("sweep/tracker.toml").read_text()


def test_no_error_shows_a_password(owner):
    outcomes = []
    for mistake in (
        ("check", "--set", f"wifi.password {SECRET}"),
        ("check", "--set", f"wifi.password={SECRET * 9}"),
        ("check", "--set", f"wifi.pasword={SECRET}"),
        ("check", "--set", f"mqtt.host=mqtt://owner:{SECRET}@127.0.0.1"),
        ("sim", *DAY, "--console", f"set wifi.password {SECRET}"),
        ("sim", *DAY, "--console", f"set wifi.password a@{SECRET}"),
        ("sim", *DAY, "--console", f"set wifi.password {SECRET}@2031-01-01T00:00Z"),
    ):
        outcomes.append(owner(*mistake))
        assert outcomes[-1].status == 2
    assert SECRET not in str(outcomes) + listed({"wifi.password": SECRET})


@pytest.mark.parametrize("kind", [Tracker, Online])
def test_the_console_shows_no_password(kind):
    tracker = kind({"wifi.password": SECRET})
    shown = b""
    for line in (
        f"set mqtt.password {SECRET}",
        f"SET Wifi.Password={SECRET}",
        f"set wifi.password {SECRET * 9}",
        f"wifi.password={SECRET}",
        f"get wifi.password={SECRET}",
        f"set wifi.password:{SECRET} x",
        *("get", "get mqtt", "save", "status", "status json", "log all"),
    ):
        shown += tracker.send(line.encode() + b"\r", 20)
    assert b"mqtt.password = (hidden)" in shown and b"set mqtt.password ****" in shown
    assert SECRET[:6].encode() not in shown and SECRET not in str(tracker.rig.timeline)


def test_a_link_that_is_off_keeps_no_settings_in_memory_but_shows_them():
    tracker = Tracker({"modbus.unit": 7})
    assert not [
        n for n in tracker.controller.settings.values if n.startswith(("modbus", "wifi", "mqtt"))
    ]
    assert tracker.rig.runtime.parts == [] and tracker.do("get modbus.unit") == ["modbus.unit = 7"]
    assert tracker.do("set modbus.unit 9", "get modbus.unit") == ["modbus.unit = 9"]
    assert "flash it" in tracker.ask("set modbus.enabled true")[-1]


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("wifi.enabled=false", "mqtt.enabled needs wifi.enabled"),
        ("mqtt.host=", "mqtt.host must be a name"),
        ("ntp.server=127.0.0.1:123", "a port goes in ntp.port"),
        ("mqtt.port=8883", "needs mqtt.ca_file"),
        ("mqtt.name=a/b", "only letters"),
        ("mqtt.username=", "needs mqtt.username"),
        ("mqtt.discovery_prefix=#", "without + or #"),
        ("mqtt.ca_file=missing.pem", "cannot read missing.pem"),
        ("mqtt.ca_file=tracker.toml", "not a certificate"),
        ("modbus.leader=true", "silence_s must be 0"),
        ("modbus.enabled=false", "silence_s needs modbus.enabled"),
        ("board.name=pico", "needs a board with a radio"),
    ],
)
def test_settings_that_cannot_work_are_refused(owner, setting, words):
    outcome = owner("check", "--set", setting)
    assert outcome.status == 2 and words in " ".join(outcome.err.split())


@needed
def test_a_build_carries_the_authority_as_der(owner):
    certify(Path(), "ca")
    carried = image.records(load(None, ["mqtt.ca_file=ca.pem"]), None, {})["data/mqtt_ca"]
    assert carried == Path("ca.der").read_bytes()
    Path("two.pem").write_text(2 * ssl.DER_cert_to_PEM_cert(carried))
    assert "has 2 certificates" in owner("check", "--set", "mqtt.ca_file=two.pem").err


def test_modbus_tcp_needs_wifi_and_its_control_is_warned_of(owner):
    tcp = ("--set=modbus_tcp.enabled=true", "--set=modbus_tcp.control=true")
    assert "anyone on the Wi-Fi" in str(owner("check", *tcp, "--json").json["warnings"])
    refusal = owner("check", *tcp, "--set=wifi.enabled=false", "--set=mqtt.enabled=false")
    assert refusal.status == 2 and "modbus_tcp.enabled needs wifi.enabled" in refusal.err


def test_virtual_names_a_port_that_is_taken(owner):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        tcp = ("--set=modbus_tcp.enabled=true", f"--set=modbus_tcp.port={port}")
        refusal = owner("virtual", *tcp, "--set=mqtt.enabled=false")
    assert refusal.status == 2 and f"cannot listen on port {port}" in refusal.err
