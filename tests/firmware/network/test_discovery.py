"""The entities, as Home Assistant's manual describes them. The real one is in home_assistant/."""

import json
import re

import jinja2
import pytest

from tests.firmware.network.online import Online

# From Home Assistant's manual: each platform's options that are used here, and each class's units.
COMMON = {"~", "name", "unique_id", "availability_topic", "device", "origin"}
SHOWN = {"state_topic", "value_template"}
READING = SHOWN | {"device_class", "expire_after"}
RANGE = {"min", "max", "step", "mode", "unit_of_measurement"}
OPTIONS = {
    "sensor": READING | {"unit_of_measurement", "state_class"},
    "binary_sensor": READING,
    "button": {"command_topic", "payload_press"},
    "number": SHOWN | RANGE | {"command_topic", "command_template"},
    "event": SHOWN | {"event_types"},
}
UNITS = {
    "wind_speed": "m/s",
    "irradiance": "W/m²",
    "temperature": "°C",
    "voltage": "V",
    "current": "A",
    "duration": "s",
}
FITTED = {
    "temperature.sensor": "adc",
    "supply.sensor": "adc",
    "axis1.current_sensor": "adc",
    "axis2.current_sensor": "adc",
    "estop.fitted": True,
}


def entities(tracker):
    """Each announced entity's platform and options, by its key."""
    found = {}
    for topic, text in tracker.broker.published:
        if match := re.fullmatch(r"homeassistant/(\w+)/(sunward_t_[\w-]+)/config", topic, re.A):
            if text:
                assert json.loads(text)["unique_id"] == match[2]
                found[match[2].removeprefix("sunward_t_")] = match[1], json.loads(text)
        else:
            assert topic.startswith("sunward/t/")
    return found


def shown(tracker, key):
    config = entities(tracker)[key][1]
    template = jinja2.Template(config["value_template"], undefined=jinja2.StrictUndefined)
    return template.render(value_json=tracker.report)


@pytest.mark.parametrize(("settings", "count"), [(FITTED, 35), ({"mount.type": "horizontal"}, 28)])
def test_discovery_follows_home_assistants_manual(settings, count):
    tracker = Online(settings)
    assert len(entities(tracker)) == count
    for key, (platform, config) in entities(tracker).items():
        assert COMMON <= config.keys() <= COMMON | OPTIONS[platform]
        assert config["device"]["identifiers"] and config["origin"]["name"]
        assert (config["~"], config["availability_topic"]) == ("sunward/t", "~/availability")
        if platform.endswith("sensor") and config["state_topic"] == "~/state":
            assert config["expire_after"] == 90
        if platform == "button":
            assert tracker.order(b"auto") == tracker.order(config["payload_press"].encode()) == "ok"
        elif platform == "binary_sensor":
            assert shown(tracker, key) in ("ON", "OFF")
        elif unit := config.get("unit_of_measurement"):
            assert unit == UNITS.get(config.get("device_class"), "°")
            assert float(shown(tracker, key)) < 2000


def test_the_entities_show_a_fault():
    tracker = Online()
    assert [shown(tracker, key) for key in ("faults", "problem")] == ["none", "OFF"]
    tracker.fail("pyranometer-dead").run(400)
    assert "pyranometer-dead" in shown(tracker, "faults") and shown(tracker, "problem") == "ON"
    assert shown(tracker, "ghi_w_m2") == "None"  # which Home Assistant shows as unknown


@pytest.mark.parametrize("new", [False, True])
def test_a_tracker_that_would_not_stow_is_a_problem(new):
    tracker = Online(new=new)
    if not new:
        tracker.do("halt")
    assert tracker.run(3).faults == [] and shown(tracker, "problem") == "ON"
    tracker.do("auto")
    assert shown(tracker.run(3), "problem") == "OFF"


def test_two_angles_set_one_after_the_other_are_both_reached():
    tracker = Online()
    for key, angle in (("axis1_target", 12.5), ("axis2_target", -5)):
        config = entities(tracker)[key][1]
        command = jinja2.Template(config["command_template"]).render(value=angle)
        assert tracker.order(command.encode()) == "ok" and float(shown(tracker, key)) == angle
    assert (config["min"], config["max"]) == (-35, 80)
    assert tracker.run(90).angles == pytest.approx([12.5, -5], abs=0.3)


def test_an_axis_that_the_mount_lacks_cannot_be_moved():
    tracker = Online({"mount.type": "horizontal"})
    assert tracker.order(b"move 2 5") == "error: this mount has 1 axes"
