"""A script for either interpreter: a tracker on the bench, and a client of its page."""

from bench import Bench, Line

SETTINGS = {"wifi.enabled": True, "ntp.server": "", "web.enabled": True, "web.password": "password"}


class Client(Line):
    def close(self):
        pass


class Paged(Bench):
    """It is also its own radio, access point and listener."""

    serial = "bench"

    def __init__(self):
        self._waiting = []
        super().__init__(1813564800, SETTINGS)

    def radio(self):
        return self

    def access_point(self, pins_in_use):
        return self

    def listen(self, port):
        return self

    def button_is_down(self):
        return False

    def open(self, ssid, password):
        return "127.0.0.1"

    def scan(self):
        return ["Barn"]

    def accept(self):
        return self._waiting.pop() if self._waiting else None

    def post(self, path, body, token=""):
        client = Client()
        head = f"POST {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {token}\r\n"
        client.typed = f"{head}Content-Length: {len(body)}\r\n\r\n{body}".encode()
        self._waiting.append(client)
        self.run(1, idle_s=1)
        return client.written.decode().split("\r\n\r\n")[1].strip()


def last_lines(lines):
    """Of the reply to each, and then the faults."""
    bench = Paged()
    bench.run(400)
    token = bench.post("/api/login", "password")
    replies = [bench.post("/api/command", line, token) for line in lines]
    return [reply.split("\n")[-1] for reply in replies], bench.runtime.faults.active
