"""A tracker's own wiring, as a list and as a picture."""

import re
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

from sunward_sim.boards import bundled_names
from sunward_sim.resources import BOARDS

MUCH = ("estop.fitted=true", "supply.sensor=adc", "clock.gps=true", "modbus.enabled=true")
MUCH += ("axis1.bridge=relay", "axis2.bridge=pwm-dir", "axis2.homing=switch", "rain.sensor=adc")
MUCH += ("wind.cable_loop=true", "photo.sensor=adc", "axis1.current_sensor=adc")


def check(cli, settings, *options):
    return cli("check", *(word for text in settings for word in ("--set", text)), *options)


def ends(wiring, part):
    return {wire["terminal"]: wire["to"] for wire in wiring if part in wire["part"]}


@pytest.mark.parametrize("board", bundled_names())
def test_every_pin_in_use_is_wired_and_no_other(cli, board):
    found = check(cli, MUCH, "--board", board, "--json").json
    in_file = tomllib.loads((BOARDS / f"{board}.toml").read_text())["pins"]
    expected = {in_file[role] for role in found["pins"] if role != "gps_tx"}
    text = " ".join(wire["to"] for wire in found["wiring"])
    wired = {int(number) for number in re.findall(r"GP(?:IO)?(\d+)", text)}
    for channel, address in re.findall(r"A(\d) of the ADS1115 at (\w+)", text):
        wired.add(f"ads1115:{4 * (int(address, 16) - 0x48) + int(channel)}")
    assert wired == expected


def test_terminals_against_the_data_sheets(cli):
    wiring = check(cli, MUCH, "--json").json["wiring"]
    relays, bridge = ends(wiring, "Axis 1: two-relay"), ends(wiring, "Axis 2: H-bridge")
    assert (relays["IN1"], relays["IN2"]) == ("GP2 (pin 4)", "GP3 (pin 5)")
    assert relays["NO1, NO2"] == ends(wiring, "Emergency")["contact 1, out"]
    assert (bridge["EN (or PWM)"], bridge["nSLEEP"]) == ("GP4 (pin 6)", "3.3 V")
    assert ends(wiring, "converter")["OUT+"] == "VSYS (pin 39)"
    assert ends(wiring, "divider") == {
        "150k": "+24 V",
        "their joint": "GP28 (pin 34)",
        "10k": "GND",
    }
    assert ends(wiring, "DS3231")["SDA"] == "GP20 (pin 26)"
    straps = [ends(wiring, f"ADS1115 at {address}")["ADDR"] for address in ("0x48", "0x49", "0x4A")]
    assert straps == ["GND", "3.3 V", "its own SDA"]


def test_a_board_of_ones_own_has_its_own_pins_and_no_header_places(cli):
    Path("mine.toml").write_text((BOARDS / "pico.toml").read_text().replace("= 14", "= 0"))
    wiring = cli("check", "--board", "mine.toml", "--json").json["wiring"]
    assert ends(wiring, "Anemometer")["one wire"] == "GP0"


def test_a_bts7960_is_enabled_and_is_warned_against_at_24_volts(cli):
    for volts, warned in ((12.7, False), (25, True)):
        listed = check(cli, [f"plant.supply_v={volts}"], "--wiring").out
        assert re.search(r"R_EN, L_EN, VCC +3.3 V", listed) and ("27 V" in listed) == warned


def test_the_picture_shows_every_wire(cli):
    found = check(cli, MUCH, "--picture", "wiring.svg", "--json").json
    labels = "\n".join(ElementTree.parse(found["picture"]).getroot().itertext())
    for wire in found["wiring"]:
        assert all(words in labels for words in wire.values()), wire
    refused = check(cli, MUCH, "--picture", "tracker.toml")
    assert refused.status == 2 and ".svg" in refused.err and not Path("tracker.toml").exists()
