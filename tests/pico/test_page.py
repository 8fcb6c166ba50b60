"""The page on the Pico W image, through its real radio driver and TCP stack, beside MQTT."""

import json
from contextlib import closing, suppress

import pytest

from sunward_tools.phone.build import compressed_page
from tests.firmware.network.mosquitto import needed
from tests.firmware.network.web.phone import PASSWORD, parsed, request
from tests.pico import wireless
from tests.pico.caller import Caller

pytestmark = [pytest.mark.radio, needed]
WEB = {"web.enabled": True, "web.password": PASSWORD, "mqtt.discovery_prefix": ""}
_HOLD_EVERY_S = 0.08
_BOOTSEL = 1  # among the flash's pins; the button pulls it low


class Vanishing(Caller):
    """A phone that leaves the network once it has asked, and so acknowledges nothing."""

    def __init__(self, pico, data):
        self._gone = False
        with suppress(TimeoutError):  # the board has no connection to spare
            super().__init__(pico, 80)
            self.sendall(data)
        self._gone = True

    def _hear(self, segment):
        if not self._gone:
            super()._hear(segment)


class Browser:
    def __init__(self, pico):
        self._pico = pico
        token = self.fetch(request("POST", "/api/login", PASSWORD.encode())).body.decode()
        self._login = {"Authorization": "Bearer " + token.strip()}

    def fetch(self, data):
        with closing(Caller(self._pico, 80)) as caller:
            caller.sendall(data)
            return parsed(b"".join(iter(lambda: caller.recv(4096), b"")))

    def command(self, line, **headers):
        return request("POST", "/api/command", line.encode(), **self._login, **headers)

    def jog(self, move, holds):
        """As the page does it, on one connection. Returns when it sent the last word."""
        caller = Caller(self._pico, 80)
        for line in (f"hold {move}", *["hold"] * holds):
            sent_s = self._pico.seconds
            caller.sendall(self.command(line, Connection="keep-alive"))
            assert parsed(caller.recv(4096)).body.endswith(b"ok\n")
            self._pico.run(max(sent_s + _HOLD_EVERY_S - self._pico.seconds, 0))
        return sent_s

    def say(self, line):
        *lines, last = self.fetch(self.command(line)).body.decode().splitlines()
        assert last == "ok", (line, last)
        return lines


def press(pico, seconds):
    for level, lasting_s in ((True, 0.3), (False, seconds), (True, 0.3)):
        pico.mcu.qspi[_BOOTSEL].set_input_value(level)
        pico.run(lasting_s)


@pytest.fixture
def note(record_property):
    def note(name, value):
        record_property(name, value)
        print(name, round(value, 2), flush=True)
        return value

    return note


def test_it_serves_the_page_and_protects_whatever_its_clients_do(tmp_path, note):
    with wireless.site(tmp_path, settings=WEB) as site:
        pico, rig = site.pico, site.rig
        site.blow(wireless.BREEZE_M_S)
        site.until_online()
        browser, began_s = Browser(pico), pico.seconds
        assert browser.fetch(request("GET", "/")).body == compressed_page()
        note("page_s", pico.seconds - began_s)
        assert json.loads(browser.say("status json")[0])["faults"] == []
        assert note("free_bytes", site.free_bytes()) >= 50_000
        assert browser.say("history") and "web.password = (hidden)" in browser.say("get web")
        press(pico, 0.5)
        began_s = pico.seconds
        browser.say("set wind.hold_s 600")  # the deepest call, and it needs the button
        note("set_ms", max(step.ms for step in rig.steps if step.start_s > began_s))
        began_s = pico.seconds
        assert json.loads(browser.say("status json")[0])["faults"] == []
        note("status_ms", max(step.ms for step in rig.steps if step.start_s > began_s))

        lost_s = browser.jog("2 20", 15)
        assert rig.running()
        pico.until(lambda: not rig.running(), 1)
        assert note("jog_stop_ms", 1000 * (pico.seconds - lost_s)) <= 500

        pico.run(1)
        began_s = pico.seconds
        for data in (request("GET", "/"), request("GET", "/"), browser.command("get")):
            Vanishing(pico, data)
        pico.run(1.5)  # until their replies have filled the memory for packets
        site.blow(wireless.STORM_M_S)
        assert note("stow_ms", site.stow_delay_ms()) < 1000
        for data in (request("GET", "/"), b"\xff" * 3000, browser.command("log all")):
            Vanishing(pico, data)
        motor = rig.motors[1]
        assert motor.duty
        motor.jammed, jammed_s = True, pico.seconds
        pico.until(lambda: not motor.duty, 2)
        assert note("cut_ms", 1000 * (pico.seconds - jammed_s)) <= 500
        note("longest_step_ms", max(step.ms for step in rig.steps if step.start_s > began_s))
        pico.command("halt")
        site.until_heard("state", "halted")
        pico.run(15)  # lwIP gives up a closed connection after 10 s
        assert "web-error" not in json.loads(browser.say("status json")[0])["faults"]
        assert note("free_bytes_after", site.free_bytes()) >= 50_000
        assert pico.lan.connections == 1 and not pico.resets


def test_a_broker_beyond_the_router_is_reached_beside_the_access_point(tmp_path):
    with wireless.site(tmp_path, settings=WEB) as site:
        pico = site.pico
        site.until_online()
        press(pico, 3.3)
        pico.until(lambda: pico.lan.connections == 2, 60, every=0.5)
        link = json.loads(Browser(pico).say("page")[0])
        assert link["access_point"].startswith("sunward-") and link["networks"]
        assert not pico.resets
