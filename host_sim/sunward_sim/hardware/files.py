"""The board's flash, as whole files in memory."""

import errno


class MemoryFiles:
    def __init__(self) -> None:
        self.contents: dict[str, bytes] = {}
        self.full = False

    def read(self, name: str, offset: int = 0, size: int = -1) -> bytes | None:
        data = self.contents.get(name)
        return None if data is None else data[offset : None if size < 0 else offset + size]

    def write(self, name: str, data: bytes) -> None:
        if self.full:
            raise OSError(errno.ENOSPC)
        self.contents[name] = data

    def append(self, name: str, data: bytes) -> None:
        self.write(name, self.contents.get(name, b"") + data)

    def size(self, name: str) -> int:
        return len(self.contents.get(name, b""))

    def rename(self, old: str, new: str) -> None:
        if old not in self.contents:
            raise OSError(errno.ENOENT)
        self.contents[new] = self.contents.pop(old)

    def remove(self, name: str) -> None:
        self.contents.pop(name, None)
