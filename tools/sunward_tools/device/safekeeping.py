"""Keep a tracker's stored data on this computer while its MicroPython is replaced.

Another image may put the filesystem elsewhere, and would then start with an empty one.
"""

import shutil
from pathlib import Path

from sunward_tools.device.image import DATA, LAUNCHER_FILES
from sunward_tools.device.remote import Remote

_LAST = f"{DATA}/wiring"  # a board that has this has all of its data
_OWNER_ONLY = 0o700  # the settings may hold passwords


def save(board: Remote, serial: str) -> None:
    """A copy from an attempt that was cut short stays, if the board has lost its own."""
    paths = board.walk(DATA) if DATA in board.names() else []
    files = {path: board.read(path) for path in paths if path not in LAUNCHER_FILES}
    if _LAST in files:
        _discard(serial)
    for path, data in files.items():
        _folder(serial).mkdir(_OWNER_ONLY, parents=True, exist_ok=True)
        (_folder(serial) / path).parent.mkdir(parents=True, exist_ok=True)
        (_folder(serial) / path).write_bytes(data)


def restore(board: Remote, serial: str) -> bool:
    """Whether the board had lost its data, and has it back. The copy is then deleted."""
    folder = _folder(serial)
    paths = [path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()]
    lost = bool(paths) and not board.digest(_LAST)
    if lost:
        for path in sorted(paths, key=lambda path: path == _LAST):
            board.write(path, (folder / path).read_bytes(), lambda count: None)
    _discard(serial)
    return lost


def _folder(serial: str) -> Path:
    return Path.home() / ".sunward_saved" / f"board-{serial}"


def _discard(serial: str) -> None:
    shutil.rmtree(_folder(serial), ignore_errors=True)
