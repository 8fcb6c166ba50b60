"""The built firmware on the emulated Pico W, reporting to a real Mosquitto.

Each scenario returns what it measured, for the tests and for `benchmarks.network`.
"""

import time
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import partial
from typing import NamedTuple

from tests.firmware.network.mosquitto import running
from tests.pico.pico_w import PicoW
from tests.pico.rig import commissioned
from tests.support.images import PICO_W

_NETWORK = {
    "board.name": "pico-w",
    "wifi.ssid": "RP2040PY-GUEST",
    "wifi.password": "correct horse",
    "ntp.server": "time.test",
    "mqtt.host": "broker.test",
}
_GUST_LIMIT_M_S, _GUST_S = 18, 3
_WIND = {"wind.gust_m_s": _GUST_LIMIT_M_S, "wind.mean_m_s": 15, "wind.scale_m_s_per_hz": 0.5}
# The strongest wind in which a slow call may start, and a gust that is over the limit in 0.6 s.
BREEZE_M_S, STORM_M_S = 11, 46
_CLOCK_ERROR = timedelta(seconds=20)
_LONG_STEP_MS = 300


class Site:
    """It is night, and the array rests at `tilt_deg`, so that only the wind starts a motor."""

    def __init__(self, broker, tls, tilt_deg, settings):
        self.broker, self.began = broker, datetime.now(UTC).replace(microsecond=0)
        midnight_deg = (180 - 15 * self.began.hour) % 360 - 180
        settings = broker.settings(tls) | _NETWORK | _WIND | dict(settings)
        settings |= {"site.longitude": midnight_deg, "night.tilt_deg": tilt_deg}
        board = partial(PicoW, utc=self.began.timestamp(), ports=[broker.port, broker.tls_port])
        chip_time = self.began.replace(tzinfo=None) + _CLOCK_ERROR
        self.rig = commissioned(settings, chip_time, (0, tilt_deg), timed=True, board=board)
        self.pico = self.rig.pico
        self._gust_at_s = 0.0

    def until_heard(self, leaf, text, seconds=30):
        self.pico.until(lambda: text in self.heard(leaf), seconds, every=0.05)

    def heard(self, leaf):
        time.sleep(0.002)  # for the observer's thread
        return self.broker.heard.get(f"sunward/t/{leaf}", "")

    def until_online(self, seconds=30):
        self.until_heard("availability", "online", seconds)

    def free_bytes(self, readings=3):
        """The most of several readings: the collector keeps what a stale word points to."""
        found = []
        for _ in range(readings):
            self.pico.run(0.7)
            found.append(self.pico.status()["mem_free"])
        return max(found)

    def blow(self, m_s):
        self.rig.wind.hz = m_s / _WIND["wind.scale_m_s_per_hz"]
        self._gust_at_s = self.pico.seconds

    def stow_delay_ms(self):
        """After a change from breeze to storm: from the 3 s mean passing its limit to a motor."""
        self.pico.until(self.rig.running, 5)
        rise_s = _GUST_S * (_GUST_LIMIT_M_S - BREEZE_M_S) / (STORM_M_S - BREEZE_M_S)
        return 1000 * (self.pico.seconds - self._gust_at_s - rise_s)

    def longest_step_ms(self, motors=(0, 1, 2)):
        return max(step.ms for step in self.rig.steps if step.motors in motors)


@contextmanager
def site(folder, tls=False, tilt_deg=45, settings=()):
    PICO_W.require()
    with running(folder, patient=True) as broker:
        made = Site(broker, tls, tilt_deg, settings)
        try:
            yield made
        finally:
            made.pico.lan.close()


class Plain(NamedTuple):
    free_bytes: int
    longest_call_ms: float  # from power-up to being online
    flooded_stow_ms: float
    cut_ms: float  # from a jam to the cut, just after the broker was killed
    longest_step_with_motor_ms: float


def plain(site):
    """Report and obey; meet a gust under a flood; lose the broker while the motor runs."""
    pico, rig, broker = site.pico, site.rig, site.broker
    site.blow(BREEZE_M_S)
    site.until_online()
    longest_call_ms, free_bytes = site.longest_step_ms(), site.free_bytes()
    assert broker.state()["state"] == "night" and pico.status()["faults"] == []
    assert {"time.test", "broker.test"} <= set(pico.lan.names_asked)
    told = datetime.fromisoformat(pico.status()["time"])
    assert abs((told - site.began).total_seconds() - pico.seconds) < 3, "not the server's time"
    broker.observer.publish("sunward/t/command", "auto")
    site.until_heard("reply", "ok")

    for size in ([5] * 50 + [2000]) * 5:
        broker.observer.publish("sunward/t/command", b"x" * size)
    site.until_heard("reply", "error")
    site.blow(STORM_M_S)
    flooded_stow_ms, flood_bytes = site.stow_delay_ms(), pico.lan.tcp_bytes_in
    pico.run(1)
    assert pico.lan.tcp_bytes_in > flood_bytes, "the flood ended too soon"

    motor = rig.motors[1]
    broker.kill()
    position = motor.position
    pico.until(lambda: "mqtt-offline" in pico.status()["faults"], 15, every=1)  # after the flood
    assert motor.duty and motor.position != position
    motor.jammed, jammed_s = True, pico.seconds
    pico.until(lambda: not motor.duty, 2)
    cut_ms = 1000 * (pico.seconds - jammed_s)
    pico.command("halt")
    broker.start()
    site.until_online()
    assert not pico.resets
    return Plain(free_bytes, longest_call_ms, flooded_stow_ms, cut_ms, site.longest_step_ms((1, 2)))


class Secure(NamedTuple):
    free_bytes: int
    handshake_calls_ms: list[int]
    stow_ms: float  # for a gust that begins with the longest of them


def secure(site):
    """Connect with TLS, and meet a gust in the longest call of the handshake."""
    pico, rig = site.pico, site.rig

    def long_calls():
        return [step for step in rig.steps if step.ms > _LONG_STEP_MS and step.start_s > opened_s]

    site.blow(BREEZE_M_S)
    pico.until(lambda: pico.lan.connections, 30, every=0.01)
    opened_s = pico.seconds
    # The certificate and the server's key are checked; the key exchange is next.
    pico.until(lambda: len(long_calls()) == 2, 10)
    pico.until(lambda: rig.stepping_for_ms() > 40, 2)
    site.blow(STORM_M_S)
    stow_ms = site.stow_delay_ms()
    site.until_online()
    assert site.broker.state()["state"] == "wind" and pico.lan.connections == 1
    return Secure(site.free_bytes(), [round(step.ms) for step in long_calls()], stow_ms)


class Reconnected(NamedTuple):
    """Free bytes."""

    first: int
    settled: int  # after one round, in which each kind of loss has come for the first time
    last: int


def reconnect(site, rounds):
    """In a round the broker is killed four times, and the last time the link is lost too."""
    pico, broker = site.pico, site.broker

    def lose_four_connections():
        for with_link in (False, False, False, True):
            broker.kill()
            if with_link:
                pico.lose_link()
            broker.start()
            site.until_online(seconds=120)  # the wait before a retry doubles

    site.until_online()
    first_bytes = site.free_bytes()
    lose_four_connections()
    settled_bytes, connections = site.free_bytes(), pico.lan.connections
    for _ in range(rounds):
        lose_four_connections()
    assert pico.lan.connections == connections + 4 * rounds and not pico.resets
    return Reconnected(first_bytes, settled_bytes, site.free_bytes())
