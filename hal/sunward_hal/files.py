"""The firmware's stored data: one folder of the board's littlefs."""

import os

FOLDER = "/data"
_DRAFT = FOLDER + "/.new"
_ENOENT = 2


def _path(name: str) -> str:
    return FOLDER + "/" + name


def _size(path: str) -> "int | None":
    try:
        return os.stat(path)[6]
    except OSError as error:
        if error.args[0] == _ENOENT:
            return None
        raise


def _store(path: str, mode: str, data: bytes) -> None:
    if _size(FOLDER) is None:
        os.mkdir(FOLDER)
    with open(path, mode) as file:  # closing commits; os.sync() does nothing on littlefs
        file.write(data)


class Files:
    def read(self, name: str, offset: int = 0, size: int = -1) -> "bytes | None":
        path = _path(name)
        length = _size(path)
        if length is None:
            return None
        left = max(length - offset, 0)
        with open(path, "rb") as file:
            file.seek(offset)
            data: bytes = file.read(size if 0 <= size < left else left)
        return data

    def write(self, name: str, data: bytes) -> None:
        # Written in place, a new file would be empty after a power cut, and any after Ctrl-C.
        _store(_DRAFT, "wb", data)
        os.rename(_DRAFT, _path(name))

    def append(self, name: str, data: bytes) -> None:
        _store(_path(name), "ab", data)

    def size(self, name: str) -> int:
        return _size(_path(name)) or 0

    def rename(self, old: str, new: str) -> None:
        os.rename(_path(old), _path(new))

    def remove(self, name: str) -> None:
        if _size(_path(name)) is not None:
            os.remove(_path(name))
