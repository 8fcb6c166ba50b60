"""Put a build on a board, so that stopping at any point leaves the motors off and loses nothing."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from sunward.network.update import KEY_FILE
from sunward.storage import records
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_tools.device import changes, image, safekeeping
from sunward_tools.device.image import DATA, LAUNCHER_FILES, PACKAGES, SLOTS_RECORD
from sunward_tools.device.interpreter import identity
from sunward_tools.device.packing import launcher
from sunward_tools.device.remote import Remote, digest
from sunward_tools.device.update import keys

_CHANGES = f"{DATA}/changes"
_KEY = f"{DATA}/{KEY_FILE}"
_MAIN = "main.py"


@dataclass
class Installed:
    micropython: str
    copied: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    kept: dict[str, Any] = field(default_factory=dict)  # saved settings that still override
    dropped: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def install(
    remote: Remote,
    built: image.Image,
    config: Config,
    board: str | None,
    choice: str | None,
    progress: Callable[[float], None],
    new_key: bool = False,
) -> Installed:
    found = remote.identify()
    identity.check(found, built, config.values["wifi.enabled"])
    result = Installed(found.release)
    remote.take_over()
    if safekeeping.restore(remote, found.serial):
        result.notes.append("the stored data was put back after the change of MicroPython")
    root = remote.names()
    stored = remote.walk(DATA) if DATA in root else []

    flashed = _record(remote, "settings", stored) or {}
    saved = _record(remote, "changes", stored)
    kept = changes.reconcile(config, flashed, saved or {}, choice)
    files = image.on_board(built, image.records(config, board, kept))
    if config.values["update.enabled"]:
        files = {_KEY: _agree_on_key(remote, stored, found.serial, new_key, result.notes)} | files
    if saved is None:
        remote.rename(_CHANGES, f"{_CHANGES}.damaged")
        result.notes.append(f"the board's saved settings were damaged; see /{_CHANGES}.damaged")
    elif kept != saved:
        files[_CHANGES] = records.pack_json("changes", kept)
    for name, value in (saved or {}).items():
        if name in kept:
            result.kept[name] = changes.shown(name, value)
        elif not changes.same(value, config.for_board.get(name)):
            result.dropped[name] = changes.shown(name, value)

    if not any(name in root for name in (*PACKAGES, *launcher.PATHS)):
        result.notes += _set_aside(remote, root)
        root = remote.names()
    present = [path for package in PACKAGES if package in root for path in remote.walk(package)]
    there = {*root, *stored, *present}
    # A leftover .py would even hide the .mpy beside it.
    ours = (*LAUNCHER_FILES, _KEY, image.TEXTS_FILE, *present)
    result.removed = [path for path in ours if path in there and path not in files]
    result.copied = [
        path for path in files if path not in there or remote.digest(path) != digest(files[path])
    ]
    if result.copied or result.removed:
        # Without main.py nothing drives the motors, so it is the first to go and the last back.
        # A launcher would put it back, unless its own record is gone too.
        gates = (SLOTS_RECORD, _MAIN)
        result.copied = [path for path in result.copied if path not in gates]
        result.copied += [path for path in gates if path in files]
        for path in dict.fromkeys((*(path for path in gates if path in there), *result.removed)):
            remote.remove(path)
        for package in PACKAGES:
            if package in root:
                remote.prune(package)  # each folder takes 8 kB
        _copy(remote, {path: files[path] for path in result.copied}, progress)
    return result


def _record(remote: Remote, kind: str, stored: list[str]) -> dict[str, Any] | None:
    """Empty if there is none; None if it is damaged."""
    if f"{DATA}/{kind}" not in stored:
        return {}
    try:
        return records.unpack_json(kind, remote.read(f"{DATA}/{kind}"))
    except records.Newer as error:
        raise InputError(f"on the board, {error}. Nothing was changed") from error
    except records.Damaged:
        return None


def _agree_on_key(
    remote: Remote, stored: list[str], serial: str, new_key: bool, notes: list[str]
) -> bytes:
    """A board keeps the key that it has, so that other computers can still update it."""
    key = remote.read(_KEY) if _KEY in stored else b""
    if new_key or not keys.is_key(key):
        key = keys.new()
        notes.append(f"the board has a new key for updates, which is in {keys.path_for(serial)}")
    keys.remember(serial, key)
    return key


def _set_aside(remote: Remote, root: list[str]) -> list[str]:
    """Keep the start-up files of whatever the board ran before."""
    notes = []
    for name in ("boot.py", _MAIN):
        if name in root:
            spare = f"{name}.old"
            while spare in root:
                spare += ".old"
            remote.rename(name, spare)
            notes.append(f"the board's own {name} is now {spare}")
    return notes


def _copy(remote: Remote, files: dict[str, bytes], progress: Callable[[float], None]) -> None:
    total, done = sum(map(len, files.values())), 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress(done / total)

    for path, data in files.items():
        remote.write(path, data, advance)
