"""A simulated tracker that serves its page to clients in memory. http.client reads the replies."""

import io
from http.client import HTTPResponse
from types import SimpleNamespace

from tests.support.tracker import Tracker

PASSWORD = "correct horse"
HOST = "192.168.1.50"
WEB = {
    "board.name": "pico-w",
    "wifi.enabled": True,
    "wifi.ssid": "Farmhouse",
    "ntp.server": "",
    "web.enabled": True,
    "web.password": PASSWORD,
}


def request(method, path, body=b"", **headers):
    headers = {"Host": HOST, "Content-Length": len(body)} | headers
    lines = [f"{method} {path} HTTP/1.1", *(f"{name}: {text}" for name, text in headers.items())]
    return "\r\n".join(lines).encode() + b"\r\n\r\n" + body


def parsed(data):
    response = HTTPResponse(SimpleNamespace(makefile=lambda mode: io.BytesIO(data)))
    response.begin()
    return SimpleNamespace(status=response.status, headers=response.headers, body=response.read())


class Client:
    """It is also the tracker's end of its connection. `room` is what it will still take."""

    def __init__(self, data=b"", room=10**6, bytes_a_read=256):
        self.sent, self.heard, self.closed = data, b"", False
        self.room, self.bytes_a_read = room, bytes_a_read

    def read(self):
        data, self.sent = self.sent[: self.bytes_a_read], self.sent[self.bytes_a_read :]
        return data

    def write(self, data):
        taken = data[: self.room]
        self.heard, self.room = self.heard + taken, self.room - len(taken)
        return len(taken)

    def close(self):
        self.closed = True


class Served(Tracker):
    """It is also its own listener."""

    def __init__(self, settings=None, **options):
        super().__init__(WEB | (settings or {}), **options)
        self.token = None
        self.reset().run(3)

    def run(self, seconds):
        if not hasattr(self, "waiting"):  # before the firmware's first step
            self.waiting, self.ports = [], []
            self.plant.radio.listen = lambda port: self.ports.append(port) or self
        return super().run(seconds)

    def accept(self):
        return self.waiting.pop(0) if self.waiting else None

    def connect(self, data=b"", **manner):
        self.waiting.append(Client(data, **manner))
        return self.waiting[-1]

    def fetch(self, data, **manner):
        client = self.connect(data, **manner)
        self.until(lambda: client.closed, 10)
        return parsed(client.heard)

    def log_in(self, password=PASSWORD):
        reply = self.fetch(request("POST", "/api/login", password.encode()))
        if reply.status == 200:
            self.token = reply.body.decode().strip()
        return reply.status

    def command(self, line, **headers):
        if not self.token:
            self.log_in()
        headers = {"Authorization": f"Bearer {self.token}"} | headers
        return request("POST", "/api/command", line.encode(), **headers)

    def say(self, line):
        """The lines of the reply, of which the last is `ok` or an error."""
        return self.fetch(self.command(line)).body.decode().splitlines()

    def press(self, seconds=0.5):
        self.plant.radio.own_network.press(1000 * seconds)
        return self.run(seconds + 0.2)
