"""A read-only filesystem in one file. Loose, each small module would take 4 kB of the flash.

The file begins with MAGIC and the number of rows in its table. A row is the CRC-32 of a path, and
that member's offset and size. A path's row is the first free one from its CRC modulo the rows on.
"""

from binascii import crc32
from struct import unpack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MAGIC = b"sunward bundle 1"
HEAD = "<16sI"
HEAD_BYTES = 20
ROW = "<III"
ROW_BYTES = 12
UNUSED = 0  # these two stand in place of an offset
FOLDER_OFFSET = 1
_FOLDER_MODE = 0x4000
_FILE_MODE = 0x8000
_ENOENT = 2


class Bundle:
    """`file` is the bundle, open for reading, and `path` where to open it again.

    A member's path begins with a slash.
    """

    def __init__(self, file: "Any", path: str) -> None:
        self._file, self._path = file, path
        head = file.read(HEAD_BYTES)
        if len(head) < HEAD_BYTES or not head.startswith(MAGIC):
            raise OSError("the firmware is damaged; run sunward flash")
        self._rows: int = unpack(HEAD, head)[1]
        self._found_path, self._found_offset = "", 0

    def mount(self, readonly: bool, mkfs: bool) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        """It calls no Python, as an import may come with the stack nearly used up."""
        wanted = crc32(path.encode())
        first_row = wanted % self._rows
        for probe in range(self._rows):
            self._file.seek(HEAD_BYTES + (first_row + probe) % self._rows * ROW_BYTES)
            crc, offset, size = unpack(ROW, self._file.read(ROW_BYTES))
            if offset == UNUSED:
                break
            if crc == wanted:
                self._found_path, self._found_offset = path, offset
                mode = _FOLDER_MODE if offset == FOLDER_OFFSET else _FILE_MODE
                return (mode, 0, 0, 0, 0, 0, size, 0, 0, 0)
        raise OSError(_ENOENT)

    def open(self, path: str, mode: str) -> "Any":
        """The whole bundle, at the member's start. Seek from there, and stop at the member's size.

        Bytecode and deflated data end by themselves, and are read at the flash's own speed.
        """
        if path != self._found_path:  # an import has just looked for it
            self.stat(path)
        file = open(self._path, "rb")  # noqa: SIM115
        file.seek(self._found_offset)
        return file

    def contents(self, path: str, offset: int = 0, size: int = -1) -> bytes:
        left = max(self.stat(path)[6] - offset, 0)
        self._file.seek(self._found_offset + offset)
        data: bytes = self._file.read(size if 0 <= size < left else left)
        return data
