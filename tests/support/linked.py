"""A script for either interpreter: a leader on the bench, which a Modbus TCP client stows."""

from bench import Bench, Line

SETTINGS = {
    "modbus.enabled": True,
    "modbus.leader": True,
    "wifi.enabled": True,
    "ntp.server": "",
    "modbus_tcp.enabled": True,
    "modbus_tcp.control": True,
}


class Linked(Bench):
    """It is also its own radio and listener."""

    serial = "bench"

    def __init__(self):
        self.client = Line()
        self._waiting = [self.client]
        super().__init__(1813564800, SETTINGS)

    def radio(self):
        return self

    def join(self, ssid, password):
        pass

    def problem(self):
        return ""

    def address(self):
        return "127.0.0.1"

    def listen(self, port):
        return self

    def accept(self):
        return self._waiting.pop() if self._waiting else None

    def request(self, text):
        body = bytes.fromhex(text)
        self.client.typed, self.client.written = bytes([0, 1, 0, 0, 0, len(body)]) + body, b""
        self.run(3, idle_s=1)
        return self.client.written[6:].hex()


def stow_by_tcp():
    """The replies, two seconds of broadcasts, the states and the faults."""
    bench = Linked()
    bench.run(400)
    replies = [bench.request("0106041e0001"), bench.request("01039cb60002")]
    bench.bus.written = b""
    bench.run(2, idle_s=1)
    broadcasts = bench.bus.written.hex()
    bench.run(120)
    return replies, broadcasts, bench.states, bench.runtime.faults.active
