"""A simulated tracker that takes updates from the real `Updater`, over sockets in memory."""

import random

from sunward.storage.records import unpack_json
from sunward_sim.config.load import Config
from sunward_sim.run.updates import Updates
from sunward_tools.device.image import Image
from sunward_tools.device.update.connection import Connection
from sunward_tools.device.update.updater import Updater
from tests.support.tracker import SITE, Tracker

KEY = b"5a" * 32
OLD = {"board.name": "pico-w", "wifi.enabled": True, "ntp.server": "", "update.enabled": True}
OLD |= SITE | {"strategy.name": "program", "wind.gust_m_s": 15.0, "wifi.password": "old horse"}
NEW = OLD | {"wind.gust_m_s": 16.0, "wifi.password": "correct horse"}
_PATIENCE_S = 120


def firmware(size=9000, seed=1):
    """Stands for a build. The simulator never runs it."""
    files = {"sunward/__init__.mpy": b"M\x06" + random.Random(seed).randbytes(size)}
    files |= {"boot.py": b"", "main.py": b"# build %d" % seed}
    return Image("pico-w", "rp2040", files, radio=True)


class Line:
    """A connection. The computer uses `sendall` and `recv`, and the tracker the rest."""

    def __init__(self, tracker):
        self.to_board = self.to_host = self.all_to_board = self.all_to_host = b""
        self.closed = False
        self._tracker, self._runtime = tracker, tracker.rig.runtime

    def sendall(self, data):
        data = self._tracker.on_send(self, data)
        self.to_board += data
        self.all_to_board += data

    def recv(self, size):
        give_up_s = self._tracker.seconds + _PATIENCE_S
        while not self.to_host and not self.closed and self._tracker.rig.runtime is self._runtime:
            if self._tracker.seconds > give_up_s:
                raise TimeoutError("timed out")
            self._tracker.run(0.05).on_tick()
        data, self.to_host = self.to_host[:size], self.to_host[size:]
        return data

    def read(self):
        if self.closed and not self.to_board:
            raise OSError("the connection was closed")
        data, self.to_board = self.to_board[:256], self.to_board[256:]
        return data

    def write(self, data):
        self.to_host += data[:300]
        self.all_to_host += data[:300]
        return len(data[:300])

    def close(self):
        self.closed = True


class Updatable(Tracker):
    """It is also its own listener. `files` replaces the flash, and takes over what is stored."""

    def __init__(self, settings=(), files=None, **options):
        super().__init__(OLD | dict(settings), **options)
        self.settings = OLD | dict(settings)
        self.lines, self.said, self.restarts = [], [], []  # at each restart: tilt, and power
        self.on_send = lambda line, data: data
        self.on_tick = lambda: None
        self._waiting, self._listening_for = [], None
        if files:
            for name, data in self.plant.files.contents.items():
                files.write(name, data)
            self.plant.files = files
        self.files = self.plant.files
        self.plant.radio.listen = self._listen
        Updates(self.rig, Config().changed(self.settings), KEY)
        self.reset().run(5)

    def update(self, settings=NEW, built=None, key=KEY, keep=False):
        updater = Updater(_Network(self), lambda serial: key, self._hear, lambda share: None)
        config = Config().changed(self.settings | settings)
        return updater.run(built or firmware(), config, None, keep)

    def connect(self):
        if not self.rig.runtime or self._listening_for is not self.rig.runtime:
            raise ConnectionRefusedError("connection refused")
        self.lines.append(Line(self))
        self._waiting.append(self.lines[-1])
        return self.lines[-1]

    def session(self):
        return Connection(self.connect(), lambda serial: KEY, lambda awaited: None)

    def record(self, kind):
        return unpack_json(kind, self.files.read(kind))

    @property
    def gust_limit(self):
        """Tells the old settings from the new."""
        return self.controller.settings.values["wind.gust_m_s"]

    def accept(self):
        return self._waiting.pop(0) if self._waiting else None

    def close(self):
        pass

    def _listen(self, port):
        self._listening_for = self.rig.runtime
        return self

    def _hear(self, text):
        self.said.append(text)
        if "restarting" in text:
            self.restarts.append((self.tilt, self.powered))


class _Network:
    host = "tracker.test"

    def __init__(self, tracker):
        self.connect, self.sleep = tracker.connect, tracker.run
        self.seconds = lambda: tracker.seconds

    def expect_restart(self, port_changes):
        pass
