"""Write the one file in which a board with a launcher keeps its firmware and settings."""

import hashlib
import struct
from binascii import crc32
from collections.abc import Mapping
from pathlib import PurePosixPath

from sunward_hal.launcher import bundle
from sunward_hal.launcher.slots import BUILD_ID, UNPACKED

_DATA = "data/"
_ROWS_FOR_EACH_PATH = 2  # so that a search soon meets an unused one
_ID_DIGITS = 16


def build_id(files: Mapping[str, bytes]) -> bytes:
    """The same only for the same firmware and settings."""
    total = hashlib.sha256()
    for path, data in sorted(files.items()):
        total.update(f"{path} {len(data)}\n".encode() + data)
    return total.hexdigest()[:_ID_DIGITS].encode()


def data_bytes(files: Mapping[str, bytes]) -> int:
    """How much of the bundle's end holds the data folder's files, and so the passwords."""
    return _ID_DIGITS + sum(len(data) for path, data in files.items() if path.startswith(_DATA))


def write_bundle(files: Mapping[str, bytes]) -> bytes:
    """`files` are by path from the root, without its slash."""
    names = sorted(path.removeprefix(_DATA) for path in files if path.startswith(_DATA))
    members = {f"/{path}": data for path, data in files.items()}
    members |= {UNPACKED: "\n".join(names).encode(), f"/{_DATA}{BUILD_ID}": build_id(files)}
    order = sorted(members, key=lambda path: (path.startswith(f"/{_DATA}"), path))
    folders = sorted({str(folder) for path in order for folder in PurePosixPath(path).parents})
    rows = _ROWS_FOR_EACH_PATH * (len(order) + len(folders))
    places = dict.fromkeys(folders, (bundle.FOLDER_OFFSET, 0))
    offset = bundle.HEAD_BYTES + rows * bundle.ROW_BYTES
    for path in order:
        places[path] = offset, len(members[path])
        offset += len(members[path])
    head = struct.pack(bundle.HEAD, bundle.MAGIC, rows)
    return b"".join([head, _table(places, rows), *(members[path] for path in order)])


def _table(places: Mapping[str, tuple[int, int]], rows: int) -> bytes:
    table = [(0, bundle.UNUSED, 0)] * rows
    for path, (offset, size) in places.items():
        crc = crc32(path.encode())
        row = crc % rows
        while table[row][1] != bundle.UNUSED:
            if table[row][0] == crc:
                raise ValueError(f"{path} has the checksum of another path; rename it")
            row = (row + 1) % rows
        table[row] = crc, offset, size
    return b"".join(struct.pack(bundle.ROW, *row) for row in table)
