"""An update from start to end: send the package, restart, watch the trial, and accept it."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import Any

from sunward.network.update.channel import MOST_BODY_BYTES
from sunward.storage import records
from sunward_hal.launcher.slots import BUILD_ID, TRIAL_MS
from sunward_sim.boards.bundle import build_id, data_bytes, write_bundle
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_tools.device import changes, image
from sunward_tools.device.update import verdict
from sunward_tools.device.update.connection import Connection, Refused
from sunward_tools.device.update.network import Network

_SOUND_AFTER_S = 30  # of running: long enough for every part to have started
_RETRY_S = 2
_LONGEST_ABSENCE_S = TRIAL_MS / 1000 + 120  # a trial that runs out, and then the old one's start
_LOG_END_BYTES = 2048
_BYTECODE_MASK = 0xFF
_UNCHANGED = "It runs its old firmware and settings"


@dataclass
class Updated:
    serial: str = ""
    changed: bool = False
    bytes_sent: int = 0
    build_id: str = ""
    previous_version: str = ""
    version: str = ""
    faults: list[str] = field(default_factory=list)
    kept: dict[str, Any] = field(default_factory=dict)  # saved settings that still override


class Updater:
    """`say` is told each stage, and `progress` the share of the package that has been sent."""

    def __init__(
        self,
        network: Network,
        find_key: Callable[[str], bytes],
        say: Callable[[str], None],
        progress: Callable[[float], None],
    ) -> None:
        self._network, self._find_key = network, find_key
        self._say, self._progress = say, progress
        self._result = Updated()
        self._awaited = ""

    def run(self, built: image.Image, config: Config, board: str | None, keep: bool) -> Updated:
        """With `keep`, settings saved on the board win even where the file was edited too."""
        result = self._result
        with self._first_connection() as tracker:
            before = tracker.ask("status")
            result.serial, result.previous_version = tracker.serial, before["version"]
            _require_same_board(built, _record(tracker, "wiring"), before["bytecode"])
            flashed, saved = _record(tracker, "settings"), _record(tracker, "changes")
            kept = changes.surviving_an_update(config, flashed, saved, keep)
            result.kept = {name: changes.shown(name, value) for name, value in kept.items()}
            files = built.files | image.records(config, board, saved)
            result.build_id = build_id(files).decode()
            if tracker.read(BUILD_ID).decode() != result.build_id:
                self._send(tracker, write_bundle(files), data_bytes(files))
                self._restart(tracker)
            elif before["phase"] != "trial":
                result.version, result.faults = before["version"], before["faults"]
                return result
        self._network.expect_restart(flashed.get("update.port") != config.given.get("update.port"))
        self._watch_trial([] if before["phase"] == "trial" else before["faults"])
        return result

    def _connect(self) -> Connection:
        stream = self._network.connect()
        try:
            return Connection(stream, self._find_key, self._on_wait)
        except BaseException:
            stream.close()
            raise

    @contextmanager
    def _first_connection(self) -> Iterator[Connection]:
        try:
            tracker = self._connect()
        except OSError as error:
            raise InputError(
                f"no tracker answers at {self._network.host} ({_cause(error)}). It must have been "
                "flashed with update.enabled, and it answers only while its motors rest"
            ) from error
        with closing(tracker):
            try:
                yield tracker
            except Refused as error:
                raise InputError(f"{error}. {_UNCHANGED}") from error
            except OSError as error:
                raise InputError(
                    f"the connection was lost ({_cause(error)}). The tracker keeps its old "
                    "firmware and settings; repeat the command"
                ) from error

    def _on_wait(self, awaited: str) -> None:
        if awaited != self._awaited:
            self._awaited = awaited
            self._say(f"waiting for {awaited}")

    def _send(self, tracker: Connection, package: bytes, secret_bytes: int) -> None:
        tracker.ask("begin", size=len(package), sha256=hashlib.sha256(package).hexdigest())
        self._say(f"sending {len(package) / 1000:.0f} kB to the board {tracker.serial}")
        for start in range(0, len(package), MOST_BODY_BYTES):
            end = min(start + MOST_BODY_BYTES, len(package))
            tracker.store(package[start:end], secret=end > len(package) - secret_bytes)
            self._progress(end / len(package))
        tracker.ask("verify")
        self._result.bytes_sent = len(package)

    def _restart(self, tracker: Connection) -> None:
        tracker.ask("stow")
        tracker.ask("restart")
        self._say("the array is stowed, and the tracker is restarting")

    def _watch_trial(self, faults_before: list[str]) -> None:
        network, unsound = self._network, ""
        give_up_s = network.seconds() + _LONGEST_ABSENCE_S
        while network.seconds() < give_up_s:
            network.sleep(_RETRY_S)
            try:
                with closing(self._connect()) as tracker:
                    if tracker.serial != self._result.serial:
                        continue  # another tracker has been given its address
                    if tracker.read(BUILD_ID).decode() != self._result.build_id:
                        raise InputError(
                            "the new firmware did not run soundly, so the tracker has gone back to "
                            f"its old firmware and settings. {unsound or _logged_cause(tracker)}"
                        )
                    faults = verdict.unsound_faults(faults_before, self._run_in(tracker))
                    if not faults:
                        return self._accept(tracker)
                    unsound = f"It had the fault {', '.join(faults)}. {_logged_cause(tracker)}"
                    self._restart(tracker)
            except (OSError, Refused):  # it is restarting, or its trial will run out
                continue
        raise InputError(
            f"the tracker has not come back at {network.host}. Unless it is reached within "
            f"{TRIAL_MS // 60000} minutes, it goes back to its old firmware and settings. Look for "
            "it at another address"
        )

    def _run_in(self, tracker: Connection) -> list[str]:
        """The faults that it has after running for a while."""
        self._say(f"the new firmware answers; watching its first {_SOUND_AFTER_S} seconds")
        while (status := tracker.ask("status"))["uptime_s"] < _SOUND_AFTER_S:
            self._network.sleep(_RETRY_S)
        faults: list[str] = status["faults"]
        return faults

    def _accept(self, tracker: Connection) -> None:
        status, result = tracker.ask("status"), self._result
        if status["phase"] == "trial":  # or the answer to this was lost a moment ago
            tracker.ask("keep")
        result.changed, result.version, result.faults = True, status["version"], status["faults"]


def _require_same_board(built: image.Image, wiring: dict[str, Any], bytecode: int | None) -> None:
    if (wiring.get("name"), wiring.get("chip")) != (built.board, built.chip):
        raise Refused(
            f"the tracker was flashed as {wiring.get('name')}, but your settings are for "
            f"{built.board}; set board.name or give --board"
        )
    if bytecode and bytecode & _BYTECODE_MASK != built.bytecode:
        raise Refused("the tracker's MicroPython cannot load this firmware; use sunward flash")


def _record(tracker: Connection, kind: str) -> dict[str, Any]:
    """Empty if it is missing or damaged, as the board then does without it too."""
    try:
        return records.unpack_json(kind, tracker.read(kind))
    except records.Newer as error:
        raise Refused(f"on the board, {error}") from error
    except records.Damaged:
        return {}


def _logged_cause(tracker: Connection) -> str:
    start = max(tracker.ask("status")["log_bytes"] - _LOG_END_BYTES, 0)
    return verdict.cause_in(tracker.read("log", start).decode(errors="replace"))


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
