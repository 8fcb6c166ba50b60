"""The emulated Pico with every link on: RS-485 on its UART, and a stand-in for the radio."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from sunward.storage.records import pack_json, unpack_json
from sunward_tools.device.packing.compiler import compile_text
from tests.firmware.network.master import ALARM, STATE, frame, reading, writing
from tests.pico.rig import commissioned, new_pico

MODBUS = {"modbus.enabled": True, "modbus.control": True, "modbus.silence_s": 600}
NETWORK = {
    "wifi.enabled": True,
    "wifi.ssid": "field",
    "wifi.password": "correct horse",
    "ntp.server": "time.test",
    "mqtt.enabled": True,
    "mqtt.host": "broker.test",
    "mqtt.username": "owner",
    "mqtt.password": "battery staple",
    "mqtt.ca_file": "ca.pem",
    "mqtt.control": True,
}
ANNOUNCED, FLOOD = 17, 19
_BYTE_S = 10 / 9600
_BUSY = 8


class Figures(NamedTuple):
    heap: int  # bytes, less the stand-ins' own
    reply_ms: float  # from a request for one register to the start of its reply
    whole_reply_ms: float  # for all of SunSpec's
    driver_held_ms: float  # after a reply's last bit
    stow_ms: float  # from a broadcast alarm to power on a motor, with the broker flooding
    cut_ms: float  # from a jam to the cut, with the flood and a request for all of SunSpec
    longest_step_ms: float  # meanwhile


def measure():
    rig = connected()
    pico, bus = rig.pico, rig.bus
    reply, reply_ms, held_ms = bus.ask(reading(STATE))
    assert reply == frame(1, 3, b"\2\0\3")  # night
    reply, whole_ms, _ = bus.ask(reading(40000, 122))
    assert reply == frame(1, 3, reply[2:-2]) and reply[3:7] == b"SunS" and len(reply) == 249
    status = pico.status()
    assert status["faults"] == [] and pico.command("time")[0].endswith("from ntp")

    pico.drive(FLOOD, 1)
    rig.steps.clear()
    bus.send(writing(ALARM, 1, unit=0))
    stow_ms = _time(pico, rig.running)
    pico.run(0.7)
    motor = rig.motors[1]
    assert motor.duty
    motor.jammed = True
    cut_ms = _time(pico, lambda: not motor.duty, lambda: bus.send(reading(40000, 122)))
    heap, longest_ms = _free_with_stand_ins() - status["mem_free"], max(s.ms for s in rig.steps)
    return Figures(heap, reply_ms, whole_ms, held_ms, stow_ms, cut_ms, longest_ms)


def _time(pico, condition, first=lambda: None):
    began = pico.seconds
    first()
    pico.until(condition, 2)
    return 1000 * (pico.seconds - began)


def _stand_ins():
    source = Path(__file__).with_name("stand_ins.py").read_text()
    return {"network.mpy": compile_text(source, "network")}


def _free_with_stand_ins():
    pico = new_pico(_stand_ins())
    pico.raw_repl()
    return int(pico.execute("import gc, network; gc.collect(); print(gc.mem_free())")[0])


def connected():
    """A rig that has announced itself to the stand-in broker. It is night, so nothing moves."""
    settings = MODBUS | {"night.tilt_deg": 20}
    rig = commissioned(settings, datetime(2027, 6, 21, 23), (0, 20), timed=True)
    pico, files = rig.pico, rig.pico.files()
    given = unpack_json("settings", files["data/settings"]) | NETWORK
    files["data/settings"] = pack_json("settings", given)
    files["data/mqtt_ca"] = bytes(900)
    pico._store(files | _stand_ins())
    pico.drive(FLOOD, 0)
    rig.bus = Bus(pico, rig.pins["rs485_de"])
    pico.until(lambda: pico.duty(ANNOUNCED), 60, every=0.1)
    return rig


class Bus:
    """The master's end, at 9600 baud. It gives the UART the busy time that rp2040py leaves out."""

    def __init__(self, pico, enable):
        self.heard = b""
        self.first_s = self.last_s = self.released_s = 0.0
        self._pico, self._enable, self._uart = pico, enable, pico.mcu.uart[0]
        plain = type(self._uart)
        busy = property(lambda uart: plain.flags.fget(uart) | _BUSY * (pico.seconds < self.last_s))
        self._uart.__class__ = type("TimedUart", (plain,), {"flags": busy})
        self._uart.on_byte = self._on_byte
        pico.mcu.gpio[enable].add_listener(lambda *_: setattr(self, "released_s", pico.seconds))

    def _on_byte(self, byte):
        assert self._pico.duty(self._enable) == 1, "sent with the driver off"
        if not self.heard:
            self.first_s = self._pico.seconds
        self.heard += bytes([byte])
        self.last_s = max(self.last_s, self._pico.seconds) + _BYTE_S

    def send(self, data):
        self.heard = b""
        for byte in data:
            self._pico.run(_BYTE_S)
            self._uart.feed_byte(byte)

    def ask(self, request):
        """The reply, the milliseconds until it began, and those that the driver stayed on after."""
        self.send(request)
        asked_s = self._pico.seconds
        self._pico.until(lambda: self.heard and not self._pico.duty(self._enable))
        return self.heard, 1000 * (self.first_s - asked_s), 1000 * (self.released_s - self.last_s)
