"""Where the board is, and how time passes while this computer waits for it."""

import socket
import time

from sunward_sim.errors import InputError
from sunward_tools.device.update.connection import Stream

_CONNECT_S = 5
_HIGHEST_PORT = 65535


class Network:
    """`address` is HOST or HOST:PORT. `port` is the settings', which holds after the restart."""

    def __init__(self, address: str, port: int, timeout_s: float) -> None:
        self.host, colon, given = address.strip().partition(":")
        valid_port = given.isascii() and given.isdigit() and 0 < int(given) <= _HIGHEST_PORT
        if not self.host or (colon and not valid_port):
            raise InputError("give the tracker as HOST or HOST:PORT, such as 192.168.1.40")
        self._ports = [int(given) if colon else port]
        self._port_after_restart, self._timeout_s = port, timeout_s

    def connect(self) -> Stream:
        *first_ports, last_port = self._ports
        for port in first_ports:
            try:
                return self._open(port)
            except OSError:
                continue
        return self._open(last_port)

    def expect_restart(self, port_changes: bool) -> None:
        if port_changes:
            self._ports.append(self._port_after_restart)

    def seconds(self) -> float:
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)

    def _open(self, port: int) -> Stream:
        try:
            stream = socket.create_connection((self.host, port), _CONNECT_S)
        except UnicodeError:
            raise InputError(f"{self.host} is not a host's name") from None
        stream.settimeout(self._timeout_s)
        stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return stream
