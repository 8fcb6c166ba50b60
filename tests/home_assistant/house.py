"""The real Home Assistant in this process, and `sunward virtual` beside it, on one Mosquitto."""

import asyncio
import json
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from threading import Thread

import yaml
from homeassistant import bootstrap, config_entries, core, loader
from homeassistant.helpers import entity_registry
from homeassistant.setup import async_setup_component

from tests.firmware.network.mosquitto import LOGIN, PATIENCE_S, wait_for
from tests.support.interpreter import ROOT

STATION, WARNING = "sensor.station_wind_gust", "binary_sensor.hail_warning"  # in the manual
# Where each audited call has its address.
_AIMED_AT_AN_ADDRESS = {"socket.connect": 1, "socket.sendto": 1, "socket.getaddrinfo": 0}


def _only_loopback(event, arguments):
    if event in _AIMED_AT_AN_ADDRESS:
        address = arguments[_AIMED_AT_AN_ADDRESS[event]]
        host = address[0] if isinstance(address, tuple) else address
        if host != "127.0.0.1":
            raise PermissionError(f"{event} to {host} leaves loopback")


sys.addaudithook(_only_loopback)


def manual_automations():
    text = (ROOT / "docs/home-assistant.md").read_text()
    return [yaml.safe_load(block) for block in re.findall(r"```yaml\n(.*?)```", text, re.DOTALL)]


class House:
    """It has MQTT and the manual's automations, and no web server, discovery or update check."""

    def __init__(self, folder, broker):
        self._loop = asyncio.new_event_loop()
        self._thread = Thread(target=self._loop.run_forever)
        self._thread.start()
        try:
            self._run(self._start(folder, broker))
        except BaseException:
            self.close()
            raise

    async def _start(self, folder, broker):
        (folder / "configuration.yaml").touch()
        self.hass = hass = core.HomeAssistant(str(folder))
        hass.config.skip_pip = True
        loader.async_setup(hass)
        hass.config_entries = config_entries.ConfigEntries(hass, {})
        assert await bootstrap.async_load_base_functionality(hass)
        hass.config.components.update({"http", "file_upload"})  # MQTT lists them, for its forms
        for name in ("homeassistant", "persistent_notification"):
            assert await async_setup_component(hass, name, {})
        flow = await hass.config_entries.flow.async_init("mqtt", context={"source": "user"})
        username, password = LOGIN.values()
        form = {"broker": "127.0.0.1", "port": broker.port}
        form |= {"username": username, "password": password}
        form["other_settings"] = {"set_client_cert": False, "set_ca_cert": "off"}
        done = await hass.config_entries.flow.async_configure(flow["flow_id"], form)
        assert done["type"] == "create_entry", done
        hass.states.async_set(WARNING, "off")
        assert await async_setup_component(hass, "automation", {"automation": manual_automations()})
        await hass.async_start()

    def close(self):
        self._run(self.hass.async_stop(force=True))
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()

    def _run(self, work):
        return asyncio.run_coroutine_threadsafe(work, self._loop).result(PATIENCE_S)

    def call(self, action, entity, **data):
        domain = entity.partition(".")[0]
        self._run(self.hass.services.async_call(domain, action, data | {"entity_id": entity}, True))

    def set(self, entity, state, age_s=0, **attributes):
        """As another integration would, so long ago."""

        async def write():
            self.hass.states.async_set(entity, state, attributes, timestamp=time.time() - age_s)

        self._run(write())

    def state(self, entity):
        found = self.hass.states.get(entity)
        return found and found.state

    def attribute(self, entity, name):
        return self.hass.states.get(entity).attributes.get(name)

    def until(self, entity, state):
        try:
            wait_for(lambda: self.state(entity) == state)
        except AssertionError:
            raise AssertionError(f"{entity} is {self.state(entity)}, not {state}") from None

    def entities(self, name):
        found = entity_registry.async_get(self.hass).entities.values()
        return {each.entity_id for each in found if each.unique_id.startswith(f"sunward_{name}_")}

    def notifications(self):
        return [each["message"] for each in self.hass.data["persistent_notification"].values()]


class Virtual:
    def __init__(self, process):
        self.process = process
        port = json.loads(process.stdout.readline())["console"].rpartition(":")[2]
        self._address = ("127.0.0.1", int(port))

    def type(self, line):
        with socket.create_connection(self._address, PATIENCE_S) as console:
            console.sendall(line.encode() + b"\n")
            for reply in console.makefile():
                assert not reply.startswith("error"), reply
                if reply.strip() == "ok":
                    return


@contextmanager
def virtual(folder, settings, speed):
    """In the project's own Python, which has the simulator."""
    command = [ROOT / ".venv/bin/python", "-m", "sunward_tools", "virtual", "--json", "--socket"]
    command += [f"--speed={speed}", *(f"--set={name}={value}" for name, value in settings.items())]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=folder) as process:
        try:
            yield Virtual(process)
        finally:
            process.kill()
