"""The page as the tools build, check and serve it. tests/browser opens it."""

import gzip
import json
import re
import subprocess
import sys
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from sunward.settings import SettingError
from sunward_sim.boards.file import read_board
from sunward_sim.config.load import Config
from sunward_sim.config.table import BOARD_ROWS
from sunward_sim.errors import InputError
from sunward_tools.device.image import build, records
from sunward_tools.memory import budget, check_memory
from sunward_tools.phone.build import compressed_page
from tests.firmware.network.web.phone import PASSWORD, WEB
from tests.support.tracker import SITE


def test_the_page_lists_every_setting_and_names_no_other_host():
    page = gzip.decompress(compressed_page()).decode()
    subjects = json.loads(re.search(r"const SUBJECTS = (.*);", page)[1])
    listed = [entry["name"] for _, entries in subjects for entry in entries]
    assert sorted(listed) == sorted(row[0] for row in BOARD_ROWS)
    assert re.findall(r"https?://[\w.]+", page) == ["http://www.w3.org"]  # SVG's namespace
    assert not re.search("innerHTML|outerHTML|insertAdjacentHTML", page)


def test_only_a_board_that_serves_it_is_given_it():
    config = Config().changed(SITE | WEB)
    assert records(config, None, {})["data/page.gz"] == compressed_page()
    assert "data/page.gz" not in records(config.changed({"web.enabled": False}), None, {})
    with pytest.raises(SettingError, match="console --web"):
        build(config.changed({"wifi.enabled": False}), None)


def test_beside_mqtt_it_fits_a_pico_w_and_not_a_plain_esp32():
    config = Config().changed(SITE | WEB | {"mqtt.enabled": True, "mqtt.host": "broker.test"})
    assert budget(config, read_board("pico-w")).fits
    with pytest.raises(InputError, match="the page"):
        check_memory(config, read_board("esp32-devkit"))


@pytest.mark.long
def test_the_virtual_tracker_serves_it(tmp_path):
    command = [sys.executable, "-m", "sunward_tools", "virtual", "--json"]
    command += ["--set", "web.enabled=true", "--set", f"web.password={PASSWORD}"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=tmp_path) as process:
        try:
            url, opener = (
                json.loads(process.stdout.readline())["web"],
                build_opener(ProxyHandler({})),
            )

            def fetch(path, body=None, **headers):
                with opener.open(Request(url + path, body, headers), timeout=30) as reply:
                    return reply.read()

            assert fetch("") == compressed_page()
            with pytest.raises(HTTPError, match="401"):
                fetch("api/command", b"stow")
            token = fetch("api/login", PASSWORD.encode()).decode().strip()
            assert b"state tracking" in fetch(
                "api/command", b"status", Authorization=f"Bearer {token}"
            )
        finally:
            process.kill()
