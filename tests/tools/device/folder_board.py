"""A board whose filesystem is a folder. The code sent to it really runs, under CPython."""

import builtins
import io
import os
from contextlib import redirect_stdout
from types import SimpleNamespace

from sunward.storage.records import unpack_json

PICO = "Raspberry Pi Pico with RP2040"


class Unplugged(Exception):
    pass


class FolderBoard:
    def __init__(self, root, machine=PICO, version=(1, 25, 0, ""), name="micropython", mpy=4870):
        self.root, self.calls, self.calls_left = root, 0, -1
        self.garble = bytes
        board_os = SimpleNamespace(
            uname=lambda: SimpleNamespace(machine=machine),
            listdir=lambda path: os.listdir(self.path(path)),
            ilistdir=lambda path: [
                (p.name, 0x4000 * p.is_dir()) for p in self.path(path).iterdir()
            ],
            stat=lambda path: self.path(path).stat(),
            mkdir=lambda path: self.path(path).mkdir(),
            rmdir=lambda path: self.path(path).rmdir(),
            remove=lambda path: self.path(path).unlink(),
            rename=lambda old, new: os.replace(self.path(old), self.path(new)),
        )
        modules = {
            "os": board_os,
            "sys": SimpleNamespace(
                implementation=SimpleNamespace(name=name, version=version, _mpy=mpy)
            ),
            "machine": SimpleNamespace(
                WDT=lambda timeout: SimpleNamespace(feed=lambda: None), unique_id=lambda: b"\xe6"
            ),
        }
        if " W " in machine or "ESP32" in machine:
            modules["network"] = SimpleNamespace(WLAN=object)
        if "ESP32" in machine:
            largest = 8_000_000 if "SPIRAM" in machine else 250_000
            modules["esp32"] = SimpleNamespace(idf_heap_info=lambda kind: [(32000,), (largest,)])
        replaced = {
            "__import__": lambda name, *_: modules.get(name) or __import__(name),
            "open": lambda path, mode: self.path(path).open(mode),
        }
        self._globals = {"__builtins__": vars(builtins) | replaced}

    def path(self, name):
        return self.root / name.lstrip("/")

    def exec(self, code):
        if self.calls == self.calls_left:
            raise Unplugged
        self.calls += 1
        with redirect_stdout(io.StringIO()) as output:
            exec(self.garble(code.encode()), self._globals)
        return output.getvalue().encode()

    def put(self, files):
        for name, data in files.items():
            self.path(name).parent.mkdir(exist_ok=True, parents=True)
            self.path(name).write_bytes(data)

    def files(self):
        paths = filter(lambda path: path.is_file(), self.root.rglob("*"))
        return {path.relative_to(self.root).as_posix(): path.read_bytes() for path in paths}

    def record(self, kind):
        return unpack_json(kind, self.files()[f"data/{kind}"])
