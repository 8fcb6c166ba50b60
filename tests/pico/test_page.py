"""The page on the Pico W image, through its real radio driver and TCP stack, beside MQTT."""

import json
from contextlib import closing

import pytest

from sunward_tools.phone.build import compressed_page
from tests.firmware.network.mosquitto import needed
from tests.firmware.network.web.phone import PASSWORD, parsed, request
from tests.pico import wireless
from tests.pico.caller import Caller

pytestmark = [pytest.mark.radio, needed]
WEB = {"web.enabled": True, "web.password": PASSWORD, "mqtt.discovery_prefix": ""}


def fetch(pico, data):
    with closing(Caller(pico, 80)) as caller:
        caller.sendall(data)
        return parsed(b"".join(iter(lambda: caller.recv(4096), b""))).body


def test_it_serves_the_page_with_room_to_spare(tmp_path, record_property):
    with wireless.site(tmp_path, settings=WEB) as site:
        pico = site.pico
        site.blow(wireless.BREEZE_M_S)
        site.until_online()
        token = fetch(pico, request("POST", "/api/login", PASSWORD.encode())).decode().strip()
        began_s = pico.seconds
        assert fetch(pico, request("GET", "/")) == compressed_page()
        record_property("page_s", pico.seconds - began_s)
        asking = request("POST", "/api/command", b"status json", Authorization=f"Bearer {token}")
        status, last = fetch(pico, asking).splitlines()
        assert (json.loads(status)["faults"], last) == ([], b"ok")
        free_bytes = site.free_bytes()
        record_property("free_bytes", free_bytes)
        assert free_bytes >= 50_000
