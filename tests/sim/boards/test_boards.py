import re
from pathlib import Path

import pytest

from sunward_sim.boards import board_for, bundled_names, load_board
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.resources import BOARDS

MOUNTS = ("tip-tilt", "az-el", "horizontal", "polar", "vertical", "inclination", "fixed")
SWITCHES = {"modbus.enabled": True, "clock.gps": True, "estop.fitted": True}
EVERYTHING = SWITCHES | {"wind.cable_loop": True, "axis1.homing": "switch"}
EVERYTHING |= {f"{name}.sensor": "adc" for name in ("temperature", "supply", "photo")}
EVERYTHING |= {"axis2.homing": "switch", "axis1.current_sensor": "adc"}
WIFI = {"wifi.enabled": True}
BUCKETS = {"rain.sensor": "bucket", "snow.sensor": "bucket"}
FOUR_COUNTERS = BUCKETS | {"axis2.encoder": "hall"}


def values(changes=()):
    return Config().values | dict(changes)


@pytest.fixture
def edited(tmp_path):
    """A copy of a bundled board with some `key = value` lines replaced, or with None removed."""

    def edit(name, top="", **lines):
        text = top + "\n" + (BOARDS / f"{name}.toml").read_text()
        for key, value in lines.items():
            line = "" if value is None else f"{key} = {value}"
            text, found = re.subn(rf"(?m)^{key} = .*$", line, text)
            assert found == 1
        (tmp_path / "mine.toml").write_text(text)
        return str(tmp_path / "mine.toml")

    return edit


@pytest.mark.parametrize("name", bundled_names())
def test_a_bundled_board_serves_every_mount_and_every_part_at_once(name):
    for mount, axes in zip(MOUNTS, (2, 2, 1, 1, 1, 1, 0), strict=True):
        pins = load_board(name, Config({"mount.type": mount}).values)["pins"]
        assert sum(role in pins for role in ("axis1_a", "axis2_a")) == axes
    wifi = {} if name in ("pico", "pico-2") else WIFI
    pins = load_board(name, values(EVERYTHING | wifi))["pins"]
    assert len(set(pins.values())) == len(pins)
    assert {"estop", "rs485_de", "gps_rx", "axis2_home", "photo_up"} <= pins.keys()


def test_the_wiring_holds_only_what_is_fitted():
    off = {f"{name}.sensor": "none" for name in ("ghi", "poa", "wind", "rain", "snow")}
    given = off | {"mount.type": "horizontal", "axis1.encoder": "hall", "clock.chip": "none"}
    pins = {"axis1_a": 2, "axis1_b": 3, "axis1_hall_a": 6}
    wiring = load_board("PICO", Config(given).values)
    assert wiring == {"name": "pico", "chip": "rp2040", "pins": pins, "parts": {}}
    wiring = load_board("pico", Config(given | {"temperature.sensor": "adc"}).values)
    assert wiring["pins"] == pins | {"temperature": "ads1115:2", "sda": 20, "scl": 21}
    assert wiring["parts"] == {"ads1115": [0x48, 0x49, 0x4A, 0x4B]}


@pytest.mark.parametrize(
    ("name", "lines", "changes", "why"),
    [
        ("pico", {"wind": 2}, {}, "axis1_a and wind are both on pin 2"),
        ("pico", {"axis2_a": 18}, {}, "share a PWM channel"),
        ("pico", {"axis1_b": 4, "axis2_a": 3}, {"axis2.pwm_hz": 900}, "same pwm_hz"),
        ("pico", {"wind": 25}, {}, "reserves"),
        ("pico", {"wind": 30}, {}, "only GP0 to GP29"),
        ("pico", {"ghi": 22}, {}, "no ADC"),
        ("pico", {"axis1_hall_b": 22}, {}, "must be neighbours"),
        ("pico", {"sda": 21, "scl": 20}, {}, "sda on an even pin"),
        ("pico", {"scl": 19}, {}, "different I2C buses"),
        ("pico", {"gps_tx": 22}, SWITCHES, "sends only on"),
        ("pico", {"gps_rx": 13}, SWITCHES, "different UARTs"),
        ("pico", {"gps_tx": 12, "gps_rx": 13}, SWITCHES, "both on UART 0"),
        ("pico", {"estop": None}, SWITCHES, "needs estop, because estop.fitted is true"),
        ("pico", {}, WIFI, "needs a board with a radio"),
        ("pico-w", {"wind": 24}, {}, "Wi-Fi chip"),
        ("pico-w", {}, WIFI | FOUR_COUNTERS, "PIO machine"),
        ("pico-2", {}, WIFI, "needs a board with a radio"),
        ("pico-2", {"axis2_a": 18}, {}, "share a PWM channel"),
        ("pico-2", {"wind": 30}, {}, "only GP0 to GP29 on an RP2350"),
        ("pico-2-w", {"wind": 24}, {}, "Wi-Fi chip"),
        ("esp32-s3", {"wind": 22}, {}, "does not have"),
        ("esp32-s3", {"wind": 30}, {}, "flash memory"),
        ("esp32-s3", {"wind": 19}, {}, "console"),
        ("esp32-s3", {"wind": 45}, {}, "strapping pin"),
        ("esp32-s3", {"axis1_a": 39}, {}, "high during boot"),
        ("esp32-s3", {"ghi": 17}, WIFI, "ADC2"),
        ("esp32-s3", {"ghi": 38}, {}, "no ADC"),
        ("esp32-s3", {}, BUCKETS, "axis1_hall_a, axis2_hall_a, wind, rain, snow each need a pulse"),
        ("esp32-s3-psram", {"wind": 35}, {}, "PSRAM"),
        ("esp32-devkit", {"top": "psram = true"}, {}, "axis2_hall_a is on pin 16.*PSRAM"),
        ("pico", {"top": "psram = true"}, {}, "only for an ESP32"),
        ("esp32-s3", {"top": "psram = 8"}, {}, "true or false"),
        ("esp32-devkit", {"axis1_a": 34}, {}, "input-only"),
        ("esp32-devkit", {"axis1_a": 7}, {}, "flash memory"),
        ("esp32-devkit", {"axis1_a": 1}, {}, "console"),
        ("esp32-devkit", {"axis1_a": 20}, {}, "does not have"),
        ("esp32-devkit", {"axis1_a": 15}, {}, "high during boot"),
        ("esp32-devkit", {"wind": 12}, {}, "strapping pin"),
        ("esp32-devkit", {"wind": 35}, {}, "no pull-up"),
        ("esp32-devkit", {"wind": 36, "ghi": 35}, {}, "false pulses"),
        ("esp32-devkit", {"ghi": 4}, WIFI, "ADC2"),
        ("esp32-devkit", {"ghi": 23}, {}, "no ADC"),
        ("pico", {"chip": '"esp32c3"'}, {}, "one of rp2040, rp2350, esp32, esp32s3"),
        ("pico", {"format": 2}, {}, "newer Sunward"),
        ("pico", {"wind": '"GP14"'}, {}, "GPIO number without quotes"),
        ("pico", {"wind": "true"}, {}, "GPIO number"),
        ("pico", {"wind": '"ads1115:0"'}, {}, "digital"),
        ("pico", {"ghi": '"ads1115:16"'}, {}, "lists 4 ADS1115"),
        ("pico", {"ads1115": "[0x48, 0x48]"}, {}, "different addresses"),
        ("pico", {"ds3231": 87}, {}, "always has the address 0x68"),
        ("pico", {"reserved": '"none"'}, {}, "list of whole numbers"),
        ("pico", {"wind": "14\nwnid_loop = 3"}, {}, "did you mean wind_loop"),
        ("pico", {"top": "estop = 3"}, {}, "belongs under"),
        ("pico", {"wind": ""}, {}, "line"),
    ],
)
def test_a_wrong_board_is_refused_with_the_reason(edited, name, lines, changes, why):
    with pytest.raises(InputError, match=why) as refusal:
        load_board(edited(name, **lines), values(changes))
    assert "mine.toml" in str(refusal.value)


def test_what_is_wrong_only_in_some_uses_is_allowed_in_others(edited):
    assert load_board(edited("esp32-devkit", ghi=4), values())["pins"]["ghi"] == 4
    pulled_up = edited("esp32-devkit", "pulled_up = [35]", wind=35)
    assert load_board(pulled_up, values())["pins"]["wind"] == 35
    assert "estop" not in load_board(edited("pico", estop=2), values())["pins"]
    assert load_board(edited("esp32-s3", wind=35), values())["pins"]["wind"] == 35
    assert load_board(edited("esp32-s3", chip='"ESP32-S3"'), values())["chip"] == "esp32s3"
    assert load_board("pico-2-w", values(WIFI | FOUR_COUNTERS))["chip"] == "rp2350"


def test_check_asks_for_a_pull_up_where_the_rs485_input_would_float(cli, edited):
    def notes(board):
        found = cli("check", "--board", board, "--set", "modbus.enabled=true", "--json").json
        return [note for note in found["warnings"] if "pull-up" in note]

    assert "10k from GPIO34 to 3.3 V" in notes("esp32-devkit")[0]
    assert notes(edited("esp32-devkit", "pulled_up = [34]")) == notes("esp32-s3") == []


def test_a_board_is_named_or_found_beside_the_settings():
    settings = Path("site/tracker.toml")
    assert board_for({"board.name": "Pico-W"}, settings) == "Pico-W"
    assert Path(board_for({"board.name": "mine.toml"}, settings)) == Path("site/mine.toml")
    with pytest.raises(InputError, match="esp32-devkit, esp32-s3, .*pico-2-w, pico-w"):
        load_board("uno", values())
