"""What a plain ESP32 does with the links that `sunward check` refuses for it."""

import pytest

from sunward_sim.boards.file import read_board
from sunward_tools.memory import ESP32_WITH_WIFI_BYTES, budget
from tests.esp32 import rig
from tests.esp32.emulator import NETWORK

pytestmark = pytest.mark.radio
LINKS = {f"{link}.enabled": True for link in ("wifi", "mqtt", "web", "update")}
LOADED_ONCE_JOINED = ("MQTT", "updates")


def test_the_page_with_mqtt_and_updates_leaves_the_radio_no_memory(
    tmp_path, monkeypatch, record_property
):
    monkeypatch.setattr("sunward_tools.device.image.check_memory", lambda *_: [])
    with rig.running(tmp_path, NETWORK | LINKS | {"web.password": "correct horse"}) as tracker:
        chip = tracker.chip
        chip.until(lambda: chip.seconds > 10)
        log, memory = "\n".join(chip.command("log 20")), tracker.memory()
    record_property("memory", memory)
    counted = budget(tracker.config, read_board("esp32-devkit"))
    loaded = [size for name, size in counted.parts.items() if name not in LOADED_ONCE_JOINED]
    assert not counted.fits
    assert "wifi-offline too little memory" in log and memory.heap_bytes > ESP32_WITH_WIFI_BYTES
    assert memory.heap_bytes - memory.free_bytes == pytest.approx(sum(loaded), rel=0.05)
