"""The heap that each part holds, beside the figure that `sunward check` counts with.

Run it with `python -m benchmarks.memory`, which takes about half an hour, or name the parts to
measure. The wired parts run on the emulated Pico, and the wireless ones on the emulated Pico W.
"""

import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from sunward_tools.memory import PART_BYTES
from tests.pico import wireless
from tests.pico.pico_w import PicoW
from tests.pico.rig import commissioned, empty_heap

_TRACKER = "the tracker"
_OWN_STRATEGY = Path(__file__).parents[1] / "examples/lazy.py"
_WIRED_SETTINGS: dict[str, dict[str, Any]] = {
    _TRACKER: {},
    "analogue extras": {"temperature.sensor": "adc", "supply.sensor": "adc"}
    | {"axis1.current_sensor": "adc", "axis2.current_sensor": "adc"},
    "a timed axis": {"axis1.encoder": "none", "axis1.stroke_s": 88, "axis1.return_s": 82},
    "a position sensor": {
        "axis1.encoder": "inclinometer",
        "inclinometer.orientation": [0, 0, 1, 1, 0, 0],
    },
    "GPS": {"clock.gps": True},
    "the sensor head": {"photo.sensor": "adc", "photo.align": True, "strategy.name": "hybrid"},
    "shade": {"site.horizon_deg": [5.0] * 36},  # rows take more, but have an axis less
    "wind poses": {"wind.flatten_from_m_s": 7, "wind.stow_tilt_deg": 30},
    "slow drives": {"mount.type": "az-el", "axis1.speed_deg_s": 0.2},
    "your own strategy": {"strategy.name": "custom", "strategy.file": str(_OWN_STRATEGY)},
    "the launcher": {"board.name": "pico-w"},
    "the LED": {"led.enabled": True},
    "the buttons": {"buttons.enabled": True},
    "sensors on RS-485": {"wind.sensor": "modbus"},
    "Modbus": {"modbus.enabled": True, "modbus.control": True},
}
_WITHOUT_A_BROKER: dict[str, dict[str, Any]] = {
    "Wi-Fi": {},
    "Wi-Fi and Modbus": {"modbus.enabled": True},
    "Modbus TCP": {"modbus.enabled": True, "modbus_tcp.enabled": True},
    "the page": {"web.enabled": True, "web.password": "correct horse"},
    "updates": {"update.enabled": True},  # at rest; tests/pico/test_update.py measures a transfer
}
# Every other part is on top of the tracker.
_ON_TOP_OF = {
    "Wi-Fi": "the launcher",
    "updates": "Wi-Fi",
    "the page": "Wi-Fi",
    "MQTT": "Wi-Fi",
    "TLS": "MQTT",
    "Modbus TCP": "Wi-Fi and Modbus",
    "a weather station": "MQTT",
}


@cache
def held_bytes(part: str) -> int:
    """With this part, and those that it needs."""
    if part in _WIRED_SETTINGS:
        rig = commissioned(_WIRED_SETTINGS[part])
        readings = []
        for _ in range(3):  # the collector keeps what a stale word points to
            rig.pico.run(1)
            readings.append(rig.heap_used())
        return min(readings)
    no_mqtt = _WITHOUT_A_BROKER[part] | {"mqtt.enabled": False} if part in _WITHOUT_A_BROKER else {}
    station = {"wind.sensor": "mqtt"} if part == "a weather station" else {}
    with (
        tempfile.TemporaryDirectory() as folder,
        wireless.site(Path(folder), tls=part == "TLS", settings=no_mqtt | station) as site,
    ):
        if no_mqtt:
            site.pico.until(lambda: site.pico.lan.names_asked, 30, every=0.1)
        else:
            site.until_online()
        return empty_heap(PicoW) - site.free_bytes()


def main() -> None:
    print(f"empty heap: Pico {empty_heap()} bytes, Pico W {empty_heap(PicoW)} bytes", flush=True)
    for part in sys.argv[1:] or PART_BYTES:
        below_bytes = 0 if part == _TRACKER else held_bytes(_ON_TOP_OF.get(part, _TRACKER))
        measured_kb, counted_kb = (held_bytes(part) - below_bytes) / 1000, PART_BYTES[part] / 1000
        print(f"{part:18} {measured_kb:5.1f} kB, counted as {counted_kb:.0f}", flush=True)


if __name__ == "__main__":
    main()
