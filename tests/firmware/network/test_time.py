"""NTP and name look-ups."""

import random

import pytest

from sunward_sim.site.radio import Exchange
from tests.firmware.network.online import WIFI
from tests.firmware.network.servers import dns_reply, ntp_reply, record
from tests.support.tracker import Tracker


class Timeless(Tracker):
    """It has lost the time, and asks a server that runs `ahead_s`."""

    def __init__(self, time=ntp_reply, names=None, settings=None, **options):
        super().__init__(WIFI | {"clock.chip": "none"} | (settings or {}), **options)
        self.asked, self.ahead_s = [], 0

        def now():
            return int(self.rig.timer.utc()) + self.ahead_s + 2208988800

        def udp(address, port):
            self.asked.append((address, port))
            if port == 123:
                return Exchange(lambda request: time(request, now()))
            return Exchange(names or (lambda query: dns_reply(query, [record(1, b"\x7f\0\0\7")])))

        self.plant.radio.udp = udp
        self.reset().run(1)
        self.until(lambda: not self.controller.motion.busy, 300, 0.1)  # the radio waits for rest

    @property
    def error_s(self):
        return self.controller.clock.utc() - self.rig.timer.utc()


@pytest.mark.parametrize("start", ["2027-06-21T08:00Z", "2036-06-21T08:00Z"])
def test_it_finds_the_time_on_either_side_of_ntps_wrap(start):
    tracker = Timeless(start=start, wind_speed=lambda s: 1.0)
    assert tracker.run(20).state == "no_clock"  # one reply is not enough
    assert tracker.run(30).state == "tracking" and abs(tracker.error_s) <= 2
    assert tracker.do("time")[0].endswith("from ntp") and tracker.faults == []
    tracker.asked.clear()
    assert tracker.run(7300).asked.count(("127.0.0.7", 123)) == 2


SENSELESS = {
    "zero": lambda request, now: ntp_reply(request, 0),
    "1970": lambda request, now: ntp_reply(request, 2208988800 + 500),
    "last year": lambda request, now: ntp_reply(request, now - 365 * 86400),
    "unsynchronised": lambda request, now: ntp_reply(request, now, first=0xE4),
    "kiss of death": lambda request, now: ntp_reply(request, now, stratum=0),
    "stratum 16": lambda request, now: ntp_reply(request, now, stratum=16),
    "uncertain": lambda request, now: ntp_reply(request, now, spread_s=16),
    "broadcast": lambda request, now: ntp_reply(request, now, first=0x25),
    "unasked": lambda request, now: ntp_reply(request, now, quote=bytes(range(8))),
    "short": lambda request, now: ntp_reply(request, now)[:47],
    "silent": lambda request, now: b"",
}


@pytest.mark.parametrize("reply", SENSELESS)
def test_a_senseless_reply_sets_no_clock(reply):
    tracker = Timeless(SENSELESS[reply]).run(600)
    assert tracker.state == "no_clock" and "ntp-offline" in tracker.faults
    assert tracker.asked.count(("127.0.0.7", 123)) < 20


@pytest.mark.parametrize(("ahead_s", "error_s"), [(7200, 7200), (10 * 365 * 86400, 0)])
def test_it_corrects_a_running_clock_by_hours_but_not_by_years(ahead_s, error_s):
    tracker = Timeless().run(100)
    tracker.ahead_s = ahead_s
    assert tracker.run(4000).error_s == pytest.approx(error_s, abs=2)


def test_no_server_means_no_traffic():
    tracker = Timeless(settings={"ntp.server": ""}).run(100)
    assert tracker.asked == [] and "ntp-offline" not in tracker.faults


def test_an_alias_is_followed_and_a_local_name_is_asked_of_the_neighbours():
    alias = b"\3ntp\4test\0"

    def names(query):
        return dns_reply(query, [record(5, alias), record(1, b"\x7f\0\0\x09", alias)])

    tracker = Timeless(names=names, settings={"ntp.server": "Clock.local"}).run(5)
    assert tracker.asked == [("224.0.0.251", 5353), ("127.0.0.9", 123)]


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (lambda query: dns_reply(query, [], 0x8183), "there is no host time.test"),
        (
            lambda query: dns_reply(bytes([query[0] ^ 1]) + query[1:], [record(1, b"1234")]),
            "no ans",
        ),
        (lambda query: dns_reply(query, [record(1, b"1234")])[:-1], "no answer"),
        (lambda query: query, "no answer"),
    ],
)
def test_a_failed_look_up_is_named(names, cause):
    assert cause in Timeless(names=names).run(20).events("fault ntp-offline")[0]


def test_a_damaged_answer_raises_nothing():
    from sunward.network.dns import _address

    rng, query = random.Random(4), b"id\1\0\0\1" + bytes(6) + b"\4time\4test\0\0\1\0\1"
    sound = dns_reply(query, [record(5, b"\1a\xc0\x0c"), record(1, b"\1\2\3\4")])
    assert _address(query, sound) == "1.2.3.4"
    for _ in range(5000):
        reply = bytearray(sound)
        for _ in range(3):
            reply[rng.randrange(len(reply))] = rng.randrange(256)
        assert isinstance(_address(query, bytes(reply[: rng.randrange(80)])), str | None)
