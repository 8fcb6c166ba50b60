"""The HAL's real `Files` class on real littlefs, on a flash chip that can lose power.

flash = Flash("pico")
flash.files.write("position", old)
for files in flash.cuts(lambda: flash.files.write("position", new)):
    assert files.read("position") in (old, new)
max(flash.erases.values())  # wear on the busiest block
"""

from collections import Counter
from contextlib import contextmanager, suppress
from types import SimpleNamespace

from littlefs import LittleFS, UserContext
from littlefs.errors import LittleFSError

from tests.hal.interpreter import Interpreter

BLOCK = 4096
# Blocks and program size, as each port mounts its filesystem.
GEOMETRY = {"pico": (352, 256), "pico-w": (212, 256), "esp32": (512, 32)}
_ERASED = b"\xff" * BLOCK


class _Chip(UserContext):
    def __init__(self, buffer):
        super().__init__(buffer=buffer)
        self.erases = Counter()
        self.journal = None
        self.broken = False

    def read(self, cfg, block, off, size):
        start = block * BLOCK + off
        return bytearray(size) if self.broken else self.buffer[start : start + size]

    def prog(self, cfg, block, off, data):
        return self._put(block * BLOCK + off, bytes(data))

    def erase(self, cfg, block):
        self.erases[block] += 1
        return self._put(block * BLOCK, _ERASED)

    def _put(self, start, data):
        if self.broken:
            return LittleFSError.Error.LFS_ERR_IO
        if self.journal is not None:
            self.journal.append((start, data))
        self.buffer[start : start + len(data)] = data
        return 0


@contextmanager
def as_micropython():
    try:
        yield
    except LittleFSError as error:
        raise OSError(-error.code) from error


class Flash:
    """A formatted flash, or one that holds `content`, which must then mount."""

    def __init__(self, board="pico", content=None):
        self._board = board
        blocks, page = GEOMETRY[board]
        self._chip = _Chip(bytearray(content or _ERASED * blocks))
        self.erases = self._chip.erases  # by block
        self.littlefs = fs = LittleFS(
            self._chip,
            mount=False,
            block_size=BLOCK,
            block_count=blocks,
            read_size=32,
            prog_size=page,
            cache_size=4 * page,
            lookahead_size=32,
            block_cycles=100,
        )
        if content is None:
            fs.format()
        fs.mount()
        calls = {"stat": lambda path: (0,) * 6 + (fs.stat(path).size,)}
        calls |= {"mkdir": fs.mkdir, "rename": fs.rename, "remove": fs.remove}
        self.os = SimpleNamespace(**{name: as_micropython()(call) for name, call in calls.items()})
        self.files = Interpreter({"os": self.os}, open=self.open).load("files").Files()

    @contextmanager
    def open(self, path, mode):
        if mode == "ab":  # littlefs-python's does not create the file
            try:
                self.os.stat(path)
            except OSError:
                mode = "wb"
        with as_micropython(), self.littlefs.open(path, mode, buffering=0) as file:
            yield file

    def cuts(self, action):
        """Run `action`. Yields the `Files` of a board that lost power before, and halfway through,
        each of its program and erase operations, and last that of one that did not."""
        return (flash.files for flash in self.cut_flashes(action))

    def cut_flashes(self, action):
        """As `cuts`, but it yields each whole flash."""
        content = bytearray(self._chip.buffer)
        journal = self._chip.journal = []
        action()
        self._chip.journal = None
        for start, data in journal:
            for part in (data[: len(data) // 2], data):
                yield Flash(self._board, content)
                content[start : start + len(part)] = part
        yield Flash(self._board, content)

    def fill(self):
        """Use up every free block."""
        with suppress(OSError):
            for index in range(GEOMETRY[self._board][0]):
                with self.open(f"/filler{index // 64}", "ab") as file:
                    file.write(bytes(BLOCK - 64))

    def fail(self):
        """From now on, writes fail and reads give zeros."""
        self._chip.broken = True
