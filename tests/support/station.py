"""A script for either interpreter: a tracker on the bench that takes its wind from a broker."""

import json

from bench import Bench

SETTINGS = {
    "wind.sensor": "mqtt",
    "wifi.enabled": True,
    "ntp.server": "",
    "mqtt.enabled": True,
    "mqtt.host": "127.0.0.1",
    "mqtt.control": True,
}
_ANSWERS = {0x10: b"\x20\2\0\0", 0x82: b"\x90\3\0\1\0", 0xC0: b"\xd0\0"}
_PUBACK = b"\x40\2\0\1"


class Subscriber(Bench):
    """It is also its own radio and connection."""

    serial = "t"

    def __init__(self):
        self._waiting = self._report = b""
        super().__init__(1813564800, SETTINGS)

    def radio(self):
        return self

    def join(self, ssid, password):
        pass

    def problem(self):
        return ""

    def tcp(self, address, port, tls):
        return self

    def connected(self):
        return True

    def write(self, data):
        self._waiting += _ANSWERS.get(data[0], _PUBACK)
        before, topic, after = data.partition(b"sunward/t/state")
        self._report = after[2:] if topic else self._report
        return len(data)

    def read(self):
        data, self._waiting = self._waiting, b""
        return data

    def tell(self, leaf, payload):
        """The report, 35 seconds after this message."""
        body = bytes([0, 10 + len(leaf)]) + b"sunward/t/" + leaf + payload
        self._waiting += bytes([0x30, len(body)]) + body
        self.run(35, idle_s=1)
        return json.loads(self._report)


def breeze_and_storm():
    bench = Subscriber()
    bench.run(60, idle_s=1)
    breeze = bench.tell(b"wind", b"4.5")
    moved = bench.tell(b"command", b"move 2 7")
    storm = bench.tell(b"wind", b"21")
    nonsense = bench.tell(b"wind", b"\xff")
    return [breeze["wind_gust_m_s"], moved["axes"][1]["target"], storm["state"], nonsense["faults"]]
