"""Wind over MQTT. No message may end, shorten or mask a stow."""

import pytest

from tests.firmware.network.online import Online, message

SETTINGS = {"wind.sensor": "mqtt", "wind.hold_s": 60, "wind.silence_s": 30}
SMALL = {"mqtt.control": False, "mqtt.discovery_prefix": "", "mount.type": "horizontal"}


class Station(Online):
    """It tracks, in a reported breeze."""

    def __init__(self):
        super().__init__(SETTINGS | SMALL)
        assert self.state == "fault"  # it has not had a reading yet
        assert self.tell(b"3.5", times=7).state == "tracking"

    def tell(self, payload, times=1, every_s=10, retained=False):
        for _ in range(times):
            self.broker.output += message(payload, retained, b"wind")
            self.run(every_s)
        return self


def test_readings_are_shown_and_one_over_the_limit_stows_for_a_whole_hold():
    tracker = Station()
    assert tracker.broker.subscribed[0] == "sunward/t/wind"
    tracker.tell(b" 17.9\n", every_s=0.1).tell(b"5", times=9)
    assert (tracker.state, tracker.report["wind_mean_m_s"]) == ("tracking", 5)
    assert tracker.tell(b"18", every_s=1.5).state == "wind"
    assert tracker.tell(b"0", times=58, every_s=1).state == "wind"
    assert tracker.tell(b"0", times=5, every_s=1).state == "tracking"


def test_calm_readings_cannot_mask_a_gust():
    tracker = Station()
    calm = message(b"0", leaf=b"wind") * 5
    tracker.broker.output += calm + message(b"25", leaf=b"wind") + calm
    assert tracker.run(2).state == "wind"


def test_a_station_that_reports_once_in_a_while_meets_the_mean_limit_without_delay():
    tracker = Station()
    tracker.do("set wind.silence_s 90")
    assert tracker.run(55).tell(b"12.5", every_s=2).state == "wind"


def test_nonsense_stows_at_once():
    tracker = Station()
    for payload in (b"unavailable", b"nan", b"-1", b"76", b"12,5", b"", b"\xff", b'{"v": 2}'):
        assert tracker.tell(payload, every_s=1.5).faults == ["anemometer-dead"], payload
        assert tracker.tell(b"3", every_s=1.5).state == "wind"  # for a whole hold


@pytest.mark.long
@pytest.mark.parametrize("trouble", ["retained", "too long", "hung"])
def test_what_is_not_a_fresh_reading_is_silence(trouble):
    tracker = Station().tell(b"3", every_s=0)
    tracker.broker.mode = "hung" if trouble == "hung" else "up"
    payload = b"3" + b" " * 300 * (trouble == "too long")
    assert tracker.tell(payload, 8, 4, trouble == "retained").state == "fault"


def test_a_late_calm_is_no_sign_of_life():
    tracker = Station().tell(b"3", every_s=1)
    tracker.broker.mode = "hung"
    tracker.tell(b"3", every_s=15)
    tracker.broker.mode = "up"
    assert tracker.run(17).state == "fault"


def test_an_old_reading_over_the_limit_still_stows():
    assert Station().tell(b"25", every_s=1, retained=True).state == "wind"


def test_the_topic_is_not_read_beside_an_anemometer_of_its_own():
    tracker = Online({"wind.hold_s": 600}).fail("gust", seconds=5).run(70)
    left_s = tracker.status()["wind_hold_s"]
    tracker.broker.output += message(b"0", leaf=b"wind") * 20
    assert tracker.broker.subscribed == ["sunward/t/command"]
    assert tracker.run(10).status()["wind_hold_s"] == pytest.approx(left_s - 10, abs=2)
