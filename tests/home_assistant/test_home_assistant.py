import logging
import signal
import time
from contextlib import closing

import pytest

from tests.firmware.network.mosquitto import running, wait_for
from tests.home_assistant.house import STATION, WARNING, House, virtual

STATE, PROBLEM = "sensor.sunward_barn_state", "binary_sensor.sunward_barn_problem"
STOWS, REPLY = "sensor.sunward_barn_stows", "sensor.sunward_barn_last_reply"
KINDS = ("wind", "snow", "hail", "cleaning")
ENTITIES = {
    "sensor": "state order stows faults tilt azimuth axis_1 axis_2 wind_hold_left wind_gust "
    "wind_mean horizontal_irradiance panel_irradiance temperature supply axis_1_current last_reply",
    "binary_sensor": "problem moving rain snow emergency_stop",
    "button": "auto " + " ".join(f"stow_{kind} release_{kind}" for kind in KINDS),
    "number": "axis_1_target axis_2_target",
    "event": "order_refused",
}
FITTED = {"temperature.sensor": "adc", "supply.sensor": "adc", "axis1.current_sensor": "adc"}
BARN = {"board.name": "pico-w", "mqtt.name": "barn", "mqtt.period_s": 1, "estop.fitted": True}


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with running(tmp_path_factory.mktemp("broker")) as broker:
        yield broker


@pytest.fixture(scope="module")
def house(tmp_path_factory, broker):
    with closing(House(tmp_path_factory.mktemp("house"), broker)) as house:
        yield house


@pytest.fixture(autouse=True)
def no_complaint(caplog):
    """Home Assistant only logs what it cannot use, such as an option or a template."""
    yield
    # A sensor that is no longer fitted meets one report before its entity is removed.
    records = [r for r in caplog.get_records("setup") if "has no attribute" not in r.getMessage()]
    records += caplog.get_records("call")
    assert [each.getMessage() for each in records if each.levelno >= logging.WARNING] == []


def online(house, broker, folder, settings, speed):
    with virtual(folder, broker.settings(tls=False) | BARN | settings, speed) as tracker:
        house.until(STATE, "tracking")
        yield tracker
    house.until(STATE, "unavailable")  # by its last will


def press(house, button):
    house.call("press", "button.sunward_barn_" + button)


class TestWithItsOwnAnemometer:
    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def tracker(cls, house, broker, tmp_path_factory):
        yield from online(house, broker, tmp_path_factory.mktemp("barn"), FITTED, speed=20)

    @pytest.fixture(autouse=True)
    def tracking(self, house, tracker):
        tracker.type("auto")
        house.until(STATE, "tracking")

    def test_discovery(self, house, broker):
        expected = {
            f"{platform}.sunward_barn_{key}"
            for platform, keys in ENTITIES.items()
            for key in keys.split()
        }
        wait_for(lambda: len(house.entities("barn")) >= len(expected))
        assert house.entities("barn") == expected
        for entity in expected - {REPLY}:
            if not entity.startswith(("button.", "event.")):
                wait_for(lambda e=entity: house.state(e) not in (None, "unknown", "unavailable"))
        assert float(house.state("sensor.sunward_barn_supply")) == pytest.approx(26, abs=2.5)

    @pytest.mark.parametrize("kind", KINDS)
    def test_a_stow_s_buttons(self, house, kind):
        press(house, "stow_" + kind)
        house.until(STATE, "manual" if kind == "cleaning" else kind)
        house.until(STOWS, kind)
        press(house, "release_" + kind)
        house.until(STOWS, "none")
        house.until(STATE, "tracking")

    def test_auto_leaves_the_stow_of_someone_at_the_panels(self, house, tracker):
        tracker.type("stow cleaning")
        press(house, "stow_snow")
        house.until(STOWS, "cleaning snow")
        press(house, "auto")
        house.until(STOWS, "cleaning")
        assert house.state(STATE) == "manual"

    def test_the_angles(self, house):
        for axis, angle in ((1, 12.5), (2, -5)):
            house.call("set_value", f"number.sunward_barn_axis_{axis}_target", value=angle)
        house.until("number.sunward_barn_axis_1_target", "12.5")

        def angles():
            return [float(house.state(f"sensor.sunward_barn_axis_{axis}")) for axis in (1, 2)]

        wait_for(lambda: angles() == pytest.approx([12.5, -5], abs=0.3))
        press(house, "auto")
        house.until(STATE, "tracking")

    def test_homing_beyond_the_limits_upsets_no_entity(self, house, tracker):
        tracker.type("home")
        house.until(STATE, "homing")
        house.until(STATE, "tracking")

    def test_a_halt_is_a_problem_and_its_refusal_is_seen(self, house, tracker):
        house.until(PROBLEM, "off")
        tracker.type("halt")
        house.until(PROBLEM, "on")
        press(house, "auto")
        wait_for(lambda: house.state(REPLY).startswith("error: it is halted"))
        wait_for(lambda: house.attribute("event.sunward_barn_order_refused", "reason"))
        assert "error: " + house.attribute(
            "event.sunward_barn_order_refused", "reason"
        ) == house.state(REPLY)
        assert wait_for(house.notifications) == [house.state(REPLY)]

    def test_the_manual_s_warning_stows_for_an_hour_and_renews_it(self, house, broker):
        def left_s():
            return broker.state("barn")["stows"][0]["left_s"]

        def renew():
            house.call("trigger", "automation.stow_the_tracker_on_a_warning", skip_condition=False)

        house.set(WARNING, "on")
        house.until(STATE, "hail")
        wait_for(lambda: 3000 < left_s() < 3500)
        renew()
        wait_for(lambda: left_s() > 3500)
        house.set(WARNING, "off")
        wait_for(lambda: left_s() < 3500)
        renew()
        time.sleep(3)
        assert left_s() < 3500

    def test_values_expire_before_the_broker_misses_the_tracker(self, house, broker, tracker):
        tracker.process.send_signal(signal.SIGSTOP)
        try:
            for entity in (STATE, PROBLEM, "sensor.sunward_barn_wind_gust"):
                house.until(entity, "unavailable")
            assert broker.heard["sunward/barn/availability"] == "online"
        finally:
            tracker.process.send_signal(signal.SIGCONT)
        house.until(PROBLEM, "off")


class TestWithTheManualsStation:
    """The tracker's clock runs four times as fast, so that it waits 30 s for a reading."""

    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def tracker(cls, house, broker, tmp_path_factory):
        house.set(STATION, "10.8", unit_of_measurement="km/h")
        settings = {"wind.sensor": "mqtt", "wind.hold_s": 60}
        yield from online(house, broker, tmp_path_factory.mktemp("barn"), settings, speed=4)

    def test_sensors_that_are_no_longer_fitted_are_removed(self, house):
        wait_for(lambda: "sensor.sunward_barn_supply" not in house.entities("barn"))
        assert "sensor.sunward_barn_tilt" in house.entities("barn")

    @pytest.mark.parametrize(
        ("shown", "unit", "speed_m_s"),
        [("4", "m/s", 4), ("18", "km/h", 5), ("10", "mph", 4.47), ("10", "kn", 5.14)],
    )
    def test_the_wind_arrives_in_metres_a_second(self, house, broker, shown, unit, speed_m_s):
        house.set(STATION, shown, unit_of_measurement=unit)
        wait_for(lambda: broker.state("barn")["wind_gust_m_s"] == speed_m_s)

    def test_a_gust_stows_and_a_steady_calm_then_releases(self, house):
        house.set(STATION, "72", unit_of_measurement="km/h")
        house.until(STATE, "wind")
        house.set(STATION, "7.2", unit_of_measurement="km/h")
        house.until(STATE, "tracking")
        time.sleep(32)  # only the repeats keep it from stowing
        assert (house.state(STATE), house.state(PROBLEM)) == ("tracking", "off")

    @pytest.mark.parametrize(("shown", "age_s"), [("unavailable", 0), ("9", 400)])
    def test_a_dead_or_stale_station_stows(self, house, shown, age_s):
        house.set(STATION, "8", unit_of_measurement="km/h")
        house.until(PROBLEM, "off")
        house.set(STATION, shown, age_s, unit_of_measurement="km/h")
        house.until("sensor.sunward_barn_faults", "anemometer-dead")
        house.until(STATE, "fault")
