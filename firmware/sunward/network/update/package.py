"""A package on its way into the spare slot."""

from binascii import hexlify
from hashlib import sha256

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from sunward_hal.board import Files, Launcher

_RESERVE_BYTES = const(49152)  # left free, for the log and the records
_READ_BYTES = const(2048)


class Package:
    """Its methods raise ValueError, or OSError if the flash fails."""

    def __init__(self, files: "Files", launcher: "Launcher", size: int, sha256_hex: str) -> None:
        room_bytes = launcher.free_bytes() + launcher.spare_bytes() - _RESERVE_BYTES
        if size > room_bytes:
            raise ValueError(
                "its flash is too full: the package needs %d kB, and there is room for %d"
                % (size // 1000, max(room_bytes, 0) // 1000)
            )
        self.verified = False
        self._files = files
        self._slot = launcher.clear_spare()
        self._size, self._sha256_hex = size, sha256_hex
        self._stored_bytes = 0

    def add(self, data: bytes) -> None:
        self._stored_bytes += len(data)
        if self._stored_bytes > self._size:
            raise ValueError("the package is longer than it was said to be")
        self._files.append(self._slot, data)

    def verify(self) -> "Iterator[None]":
        """Read it back from the flash, a piece for each turn."""
        total = sha256()
        for offset in range(0, self._size, _READ_BYTES):
            total.update(self._files.read(self._slot, offset, _READ_BYTES) or b"")
            yield
        if hexlify(total.digest()).decode() != self._sha256_hex:
            raise ValueError("the package is damaged: its checksum is wrong")
        self.verified = True

    def discard(self) -> None:
        self._files.remove(self._slot)
