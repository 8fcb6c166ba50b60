"""A simulated tracker on Wi-Fi, with a broker in memory that a test can make misbehave."""

import json
import struct

from tests.support.tracker import Tracker

WIFI = {"board.name": "pico-w", "wifi.enabled": True, "ntp.server": "time.test"}
MQTT = {"mqtt.enabled": True, "mqtt.host": "127.0.0.1", "mqtt.name": "t", "mqtt.control": True}


def message(payload, retained=False, leaf=b"command"):
    topic = b"sunward/t/" + leaf
    body, length = struct.pack(">H", len(topic)) + topic + payload, b""
    size = len(body)
    while size > 127:
        size, length = size >> 7, length + bytes([size & 127 | 128])
    return bytes([0x30 | retained]) + length + bytes([size]) + body


class Broker:
    """`mode` is up, killed, hung, or bytes to flood with. It is also the tracker's connection."""

    def __init__(self, tracker):
        self.mode, self.published, self.attempts = "up", [], []
        self.subscribed = []
        self.on_subscribe = "grant"  # or refuse, or drop the connection
        self.slow_calls = []  # whether a motor was on at each one
        self.handshake = self.bytes_a_read = 0
        self.output = b""
        self._tracker = tracker

    def tcp(self, address, port, tls):
        self.attempts.append(self._tracker.seconds)
        self.output, self.handshake, self.port = b"", 4 * bool(tls), port
        return self

    def join(self, ssid, password):
        self.slow_calls.append(self._tracker.powered)

    def connected(self):
        if self.mode == "killed":
            raise OSError("the connection was refused")
        return True

    def write(self, data):
        if self.handshake:
            self.handshake -= 1
            self.join("", "")
            return 0
        body = data[3 if data[1] & 128 else 2 :]
        if data[0] >> 4 == 3:
            end = 2 + struct.unpack(">H", body[:2])[0]
            self.published.append((body[2:end].decode(), body[end + 2 :].decode()))
            self.output += b"\x40\2" + body[end : end + 2]
        elif data[0] == 0x82:
            if self.on_subscribe == "drop":
                raise OSError("the connection was closed")
            self.subscribed.append(body[4:-1].decode())
            self.output += (
                b"\x90\3" + body[:2] + {"grant": b"\0", "refuse": b"\x80"}[self.on_subscribe]
            )
        else:
            self.output += {0x10: b"\x20\2\0\0", 0xC0: b"\xd0\0"}[data[0]]
        return len(data)

    def read(self):
        self.connected()
        if isinstance(self.mode, bytes) and len(self.output) < 256:
            self.output += self.mode * (256 // len(self.mode) + 1)
        size = 0 if self.mode == "hung" else self.bytes_a_read or 256
        data, self.output = self.output[:size], self.output[size:]
        return data

    def close(self):
        pass

    def last(self, topic):
        return dict(self.published).get("sunward/t/" + topic)


class Online(Tracker):
    def __init__(self, settings=None, **options):
        super().__init__(WIFI | MQTT | (settings or {}), **options)
        self.broker = broker = Broker(self)
        self.plant.radio.tcp, self.plant.radio.join = broker.tcp, broker.join
        self.plant.files.write("mqtt_ca", b"certificate")
        self.reset().run(40)

    @property
    def report(self):
        return json.loads(self.broker.last("state"))

    def order(self, payload, retained=False):
        self.broker.published.append(("sunward/t/reply", None))
        self.broker.output += message(payload, retained)
        return self.run(3).broker.last("reply")
