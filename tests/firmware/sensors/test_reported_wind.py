"""Wind from an RS-485 anemometer and from a simulated station. MQTT itself is tested elsewhere."""

import numpy as np
import pytest

from tests.support.tracker import Tracker

QUICK = {"wind.hold_s": 60, "mount.type": "horizontal"}
MODBUS = QUICK | {"wind.sensor": "modbus"}
STATION = QUICK | {"wind.sensor": "mqtt", "wind.silence_s": 30}
STORM_DAY = ("--start", "2027-06-20", "--days", 1, "--fault", "gust@2027-06-20T15:00Z")


def steady(speed_m_s):
    return {"wind_speed": lambda s: speed_m_s, "gust": lambda s: speed_m_s}


@pytest.mark.parametrize("sensor", ["modbus", "mqtt"])
def test_each_simulates_on_its_defaults(cli, sensor):
    found = cli("sim", *STORM_DAY, "--set", f"wind.sensor={sensor}", "--json").json
    states = [entry["event"] for entry in found["timeline"] if entry["event"].startswith("state")]
    assert states.count("state wind") == 1
    assert found["faults"] == found["violations"] == []


def test_an_anemometer_is_read_at_its_own_address_and_scale():
    odd = {"wind.unit": 7, "wind.register": 22, "wind.scale_m_s_per_count": 0.01}
    tracker = Tracker(MODBUS | odd, **steady(4.0))
    tracker.plant.sensor_bus.units[7].registers = lambda: {22: 865}
    assert "wind_mean_m_s 8.65" in " ".join(" ".join(tracker.run(65).do("sensors")).split())
    assert tracker.fail("gust").run(20).state == "tracking"  # it has no other source
    tracker.plant.sensor_bus.units[7].registers = lambda: {22: 1850}
    assert tracker.until(lambda: tracker.state == "wind", 10, 0.1) <= 4.5


@pytest.mark.parametrize(
    ("settings", "fault", "within_s", "cause"),
    [
        (MODBUS, "anemometer-dead", 6.5, "unit 1 does not answer"),
        (MODBUS, "anemometer-garbled", 6.5, "unit 1 gives garbled answers"),
        (STATION, "anemometer-dead", 32, "no reading for 30 s"),
        (STATION, "anemometer-garbled", 12, "its reading is not a number"),
    ],
)
def test_silence_or_nonsense_stows_until_a_hold_after_it_ends(settings, fault, within_s, cause):
    tracker = Tracker(settings, **steady(3.0)).fail(fault, seconds=150)
    assert tracker.until(lambda: tracker.state == "fault", 60, 0.5) <= within_s
    assert tracker.events("fault") == ["fault anemometer-dead " + cause]
    tracker.reset().do("clear", "auto")
    assert tracker.run(90).state == "fault" and tracker.tilt < 3
    tracker.until(lambda: tracker.state == "wind", 90, 0.5)
    assert tracker.until(lambda: tracker.state != "wind", 90, 0.5) >= 59


@pytest.mark.parametrize(
    ("registers", "cause"),
    [
        ({0: 0xFFFF}, "it reads 6553.5 m/s"),
        ({1: 30}, "unit 1 refuses the request with code 2"),
        ({0: 0}, "silent for 60 s after"),  # the cups have seized in a fresh wind
    ],
)
def test_an_anemometer_that_answers_can_still_be_wrong(registers, cause):
    tracker = Tracker(MODBUS, **steady(9.0))
    tracker.plant.wind_reporter.registers = lambda: registers
    assert tracker.run(65).state == "fault"
    assert cause in tracker.events("fault anemometer-dead")[0]


def test_after_a_reset_snow_does_not_stand_the_array_up_before_the_wind_is_known():
    tracker = Tracker(
        STATION | {"wind.silence_s": 120}, snow_mm_h=lambda s: 2.0, ghi=lambda s: 50.0
    )
    assert tracker.state == "snow"
    assert tracker.fail("anemometer-dead", seconds=60).reset().run(50).state == "wind"
    assert tracker.run(30).state == "snow"


def test_a_few_lost_replies_do_not_stow():
    tracker = Tracker(MODBUS, **steady(3.0))
    for _ in range(10):
        tracker.fail("anemometer-garbled", seconds=3).run(5)
    assert tracker.events("fault") == [] and tracker.state == "tracking"


@pytest.mark.long
def test_a_reading_that_never_changes_is_not_believed_for_ever():
    tracker = Tracker(MODBUS, step_s=60, **steady(3.0))
    tracker.plant.wind_reporter.registers = lambda: {0: 31}
    assert tracker.run(5.9 * 3600).faults == []
    assert tracker.run(0.2 * 3600).events("fault") == ["fault anemometer-dead stuck at 3.1 m/s"]


@pytest.mark.parametrize("settings", [MODBUS, STATION])
def test_the_mean_limit_holds_too(settings):
    rising = lambda s: np.where(s < 360, 3.0, 13.0)  # noqa: E731
    tracker = Tracker(settings, wind_speed=rising, gust=rising).run(60)
    # The true mean of a minute reaches 12 m/s after 54 s.
    assert 40 < tracker.until(lambda: tracker.state == "wind", 90, 0.5) < 66


@pytest.mark.parametrize(
    ("sets", "advice"),
    [
        (["wind.sensor=modbus", "modbus.enabled=true"], "turn modbus.enabled off"),
        (["wind.sensor=modbus", "wind.cable_loop=true"], "a cut cable shows as silence"),
        (["wind.sensor=mqtt"], "needs wifi.enabled, mqtt.enabled and mqtt.host"),
    ],
)
@pytest.mark.parametrize("command", ["check", "build"])
def test_what_cannot_work_on_a_board_is_refused(cli, command, sets, advice):
    site = ["site.latitude=45", "site.longitude=0"]
    outcome = cli(command, *(f"--set={each}" for each in site + sets))
    assert outcome.status == 2 and advice in " ".join(outcome.err.split())


def test_the_anemometer_claims_the_rs485_pins(cli):
    pins = cli("check", "--set", "wind.sensor=modbus", "--json").json["pins"]
    assert {"rs485_tx", "rs485_rx", "rs485_de"} <= pins.keys() and "wind" not in pins
