"""One connection from `sunward update`: each request gets one reply, and an error ends it."""

import json
import sys

from sunward import VERSION
from sunward.compat import const
from sunward.network.update import KEY_FILE, SOURCE
from sunward.network.update.channel import MESSAGE, SECRET, Forged
from sunward.network.update.package import Package
from sunward.network.update.parking import require_free_to_stow, stowed_and_at_rest
from sunward.network.update.wire import Wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from sunward.network.tasks import Task, WifiLink
    from sunward_hal.board import Launcher, Socket

_READABLE = ("build_id", "settings", "changes", "wiring", "log")
_READ_BYTES = const(512)  # enciphering is slow
_SOON_MS = const(5)
_POLL_MS = const(250)
_SIGN_OF_LIFE_MS = const(2000)
_LONGEST_WAIT_MS = const(2400000)  # the slowest drives stow within this
_STOW_S = const(3600)
_TRIAL_STOW_S = const(600)  # outlasts a trial, and ends even if Wi-Fi never comes back
_REPLY_MS = const(500)  # for the last reply to get out
_ENOSPC = const(28)


class Session:
    def __init__(self, wifi: "WifiLink", launcher: "Launcher", socket: "Socket") -> None:
        self._wifi, self._launcher = wifi, launcher
        self._services, self._status = wifi.services, wifi.status
        self._wire = Wire(wifi, socket)
        self._package: Package | None = None

    def run(self) -> "Task":
        """Raises ValueError for a stranger, and OSError when the client has gone."""
        key = self._services.board.files.read(KEY_FILE)
        if not key:
            raise ValueError("the board has no key; run sunward flash")
        yield from self._wire.greet(key, self._launcher.trials_armed())
        try:
            while True:
                yield from self._serve_request()
                yield _SOON_MS
        except (ValueError, OSError) as error:
            problem = _problem(error)
        if self._package:
            yield from self._wifi.until_motors_rest()
            self._package.discard()
            self._services.log.add(SOURCE, "given up: " + problem)
        yield from self._wire.tell({"error": problem})
        if not self._wire.trusted:
            raise ValueError("a client without the key, or a replay")

    def _serve_request(self) -> "Task":
        kind, body = yield from self._wire.receive()
        request: dict[str, Any] = json.loads(body) if kind == MESSAGE else {"do": "store"}
        wanted = request.get("do")
        if wanted == "status":
            yield from self._wire.tell(self._describe())
            return
        if not stowed_and_at_rest(self._status):  # the flash holds up the loop
            pause = self._wifi.until_safe_to_block()
            yield from self._patiently(pause, "the motors to rest and the wind to ease")
        if wanted == "read" and request["name"] in _READABLE:
            data = self._services.board.files.read(request["name"], request["offset"], _READ_BYTES)
            yield from self._wire.send(SECRET, data or b"")
            return
        if wanted == "begin":
            self._begin(request["size"], request["sha256"])
        elif wanted == "store" and self._package:
            self._package.add(body)
        elif wanted == "verify" and self._package:
            yield from self._patiently(self._verify(self._package), "the checksum")
        elif wanted == "stow":
            yield from self._patiently(self._stow(), "the array to stow")
        elif wanted == "restart":
            self._restart()
        elif wanted == "keep":
            self._launcher.end_trial()
            self._services.log.add(SOURCE, "accepted")
        else:
            raise ValueError("the request is unknown, or out of turn")
        yield from self._wire.tell({})

    def _describe(self) -> "dict[str, Any]":
        return {
            "version": VERSION,
            "bytecode": getattr(sys.implementation, "_mpy", None),
            "phase": self._launcher.update_phase(),
            "uptime_s": self._status.uptime_s(),
            "state": self._status.state(),
            "faults": self._services.faults.active,
            "log_bytes": self._services.board.files.size("log"),
        }

    def _begin(self, size: int, sha256_hex: str) -> None:
        files = self._services.board.files
        if files.size("maintenance"):  # a firmware that failed would then never be reset
            raise ValueError("maintenance is on; type maintenance off first")
        require_free_to_stow(self._status)
        self._package = Package(files, self._launcher, size, sha256_hex)
        self._services.log.add(SOURCE, "receiving %d bytes" % size)

    def _verify(self, package: Package) -> "Task":
        for _ in package.verify():
            yield _SOON_MS
            yield from self._wifi.until_motors_rest()

    def _stow(self) -> "Task":
        status, orders = self._status, self._wifi.orders
        require_free_to_stow(status)
        orders.stow("wind", _STOW_S, SOURCE)
        yield _POLL_MS
        while not stowed_and_at_rest(status):
            require_free_to_stow(status)
            if not any(source == SOURCE for _, source, _ in status.stows()):
                raise ValueError("its stow was ended at the tracker")
            yield _POLL_MS
        orders.stow("wind", _TRIAL_STOW_S, SOURCE)
        yield _POLL_MS  # in which the controller stores that

    def _restart(self) -> None:
        """Into the package, if there is one. Otherwise this ends a trial."""
        require_free_to_stow(self._status)
        if not stowed_and_at_rest(self._status):
            raise ValueError("the array is not stowed and at rest")
        if self._package:
            if not self._package.verified:
                raise ValueError("the package has not been verified")
            self._launcher.arm_trial()
            self._package = None
        self._services.log.add(SOURCE, "restarting")
        self._services.stand_down("restarting for an update", _REPLY_MS)

    def _patiently(self, work: "Iterable[int]", awaited: str) -> "Task":
        """Do something slow, and let the client know meanwhile that the board is still there."""
        wifi = self._wifi
        began_ticks = told_ticks = wifi.radio.ticks_ms()
        for delay_ms in work:
            if wifi.ms_since(began_ticks) > _LONGEST_WAIT_MS:
                raise ValueError("it waited too long for " + awaited)
            if wifi.ms_since(told_ticks) > _SIGN_OF_LIFE_MS:
                told_ticks = wifi.radio.ticks_ms()
                yield from self._wire.tell({"waiting": awaited})
            yield delay_ms


def _problem(error: Exception) -> str:
    if isinstance(error, Forged):
        return "the package was damaged on its way"
    if isinstance(error, OSError) and error.args[:1] == (_ENOSPC,):
        return "its flash is full"
    return str(error) if isinstance(error, ValueError) else "its flash or link failed: %s" % error
