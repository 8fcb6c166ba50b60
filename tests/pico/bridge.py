"""Lets a real program reach the emulated Pico's console, through a loopback socket."""

import select
import socket
import subprocess
import sys
import tempfile
import time

_TURN_S = 0.002


class Bridge:
    def __init__(self, pico):
        self._pico = pico
        self._server = socket.create_server(("127.0.0.1", 0))
        self._client = None
        self.last_sent = b""  # by the program
        self.url = f"socket://127.0.0.1:{self._server.getsockname()[1]}"

    def run(self, *arguments, kill_when=lambda: False):
        """`python -m ARGUMENTS`, with the Pico running until that ends."""
        command = [sys.executable, "-m", *map(str, arguments)]
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
            with subprocess.Popen(command, stdout=out, stderr=err) as process:
                try:
                    while process.poll() is None and not kill_when():
                        self._turn()
                finally:
                    process.kill()
            self._hang_up()
            out.seek(0)
            err.seek(0)
            return subprocess.CompletedProcess(command, process.returncode, out.read(), err.read())

    def _turn(self):
        pico, began = self._pico, time.monotonic()
        sockets = [self._server, *([self._client] if self._client else [])]
        for ready in select.select(sockets, [], [], 0)[0]:
            if ready is self._server:
                self._hang_up()
                self._client = self._server.accept()[0]
                self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                pico.received.clear()
                return
        resets = pico.resets
        try:
            if self._client in select.select(sockets, [], [], 0)[0] and pico.connected:
                data = self.last_sent = self._client.recv(4096)
                pico.send(data) if data else self._hang_up()
            pico.run(_TURN_S)
            if self._client and pico.received:
                self._client.sendall(pico.received)
                pico.received.clear()
        except ConnectionError:
            self._hang_up()
        if pico.resets != resets:  # it drops off the USB
            self._hang_up()
        # At a quarter of real time at most, a slow host does not look dead to the watchdog.
        time.sleep(max(4 * _TURN_S - (time.monotonic() - began), 0))

    def _hang_up(self):
        if self._client:
            self._client.close()
            self._client = None

    def close(self):
        self._hang_up()
        self._server.close()
