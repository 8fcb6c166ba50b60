"""Packing must never change what the firmware does."""

import ast
import subprocess
import sys

import pytest

from sunward_sim.errors import InputError
from sunward_tools.device.image import packed_source
from sunward_tools.device.packing import pack
from sunward_tools.device.packing.compiler import compile_text, parse
from sunward_tools.device.packing.linker import CannotLink

# Clashing globals, names hidden by locals, a name shared with a builtin and with a submodule,
# private attributes across modules, and modules that are loaded late.
TRAPS = {
    "sunward/__init__.py": "VERSION = 7",
    "sunward/a.py": """
from math import floor as cut
_SECRET, size, late = 3, 10, "a global"
def max(x): return "a's own max"
def tell(size=size, *, more=lambda: size): return size, more(), cut(2.5), _SECRET, late
class Base:
    size = size + 1
    _shared = 1
    def __init__(self): self._kept, self._own, self._asked, self._poked = 1, 2, 3, 4
    def _hook(self): return "base"
    def run(self, n=_SECRET): return self._hook(), self._own, self._shared, size, n
""",
    "sunward/deep/__init__.py": "from sunward.a import tell as again",
    "sunward/deep/b.py": """
from math import ceil as cut
from sunward import a
_SECRET, size = 4, 20
class Child(a.Base):
    def _hook(self): return "child", self._kept
def tell():
    tell = a.tell(size=5)
    try: 1 / 0
    except ZeroDivisionError as size: caught = type(size).__name__
    return tell, caught, max(1, 2), cut(2.5), _SECRET
def loops(end=22, add=cut):
    return [size for size in range(size, end)], {n: size for n in (1,)}, (lambda end: add(end))(.5)
""",
    "sunward/late.py": """
from sunward import VERSION, a
from sunward.deep.b import size
def tell(): return size, a.size, VERSION
""",
    "sunward/runtime.py": """
from sunward.deep import again
from sunward.deep.b import Child, loops, tell
def run():
    from sunward import late
    from sunward.a import max
    c = Child()
    seen = c.run(), c.size, getattr(c, "_asked"), c._poked
    return tell(), again(), loops(), seen, late.tell(), max(1)
""",
    "main.py": "from sunward.runtime import run\nimport sunward.a\nprint(run(), sunward.a.late)",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return {name: folder / name for name in files}


def output(folder):
    return subprocess.check_output([sys.executable, "-S", "main.py"], cwd=folder, text=True)


def test_packed_source_behaves_as_the_original(tmp_path):
    packed = pack(write(tmp_path / "plain", TRAPS), ["sunward.runtime"])
    write(tmp_path / "packed", packed)
    assert output(tmp_path / "packed") == output(tmp_path / "plain")
    assert "class Child" in packed["sunward/__init__.py"]
    assert "end" not in packed["sunward/__init__.py"].partition("def loops")[2]
    assert "_own" not in packed["sunward/__init__.py"]
    assert "def tell" in packed["sunward/late.py"]


@pytest.mark.parametrize(
    "text",
    [
        "n = 0\ndef f():\n    global n",
        "from math import *",
        "import sunward.a",
        "try:\n    import json\nexcept ImportError:\n    pass",
        "from sunward import a\nprint(a)",
        "from sunward.a import missing",
    ],
)
def test_what_cannot_be_merged_safely_is_refused(tmp_path, text):
    with pytest.raises(CannotLink):
        pack(write(tmp_path, TRAPS | {"sunward/runtime.py": text}), ["sunward.runtime"])


def test_only_typing_blocks_are_dropped(tmp_path):
    flag = "TYPE_CHECKING = False\nif TYPE_CHECKING:\n    import typing\n"
    files = write(tmp_path, {"a.py": flag + "x = 2", "b.py": flag + "else:\n    x = 2"})
    assert ast.unparse(parse(files["a.py"])) == "x = 2"
    assert ast.unparse(parse(files["b.py"])) == flag + "else:\n    x = 2"


def test_source_that_cannot_be_compiled_is_named(tmp_path):
    with pytest.raises(InputError, match=r"mine\.py.*line 1"):
        parse(write(tmp_path, {"mine.py": "x = ("})["mine.py"])
    with pytest.raises(InputError, match="MicroPython cannot compile mine"):
        compile_text("match 1:\n    case 1: pass\n", "mine")


@pytest.mark.long
@pytest.mark.parametrize("mount", ["tip-tilt", "az-el"])
def test_the_packed_firmware_runs_a_troubled_week_exactly_as_the_original(tmp_path, mount):
    write(tmp_path, packed_source("rp2040"))
    faults = ("gust", "power-cut", "encoder-noise", "clock-lost", "anemometer-dead", "stall")
    typed = ("status", "set wind.gust_m_s 15", "save", "jog 1 2", "home", "auto", "log", "help")
    arguments = ["sim", "--start=2027-06-01", "--days=7", f"--set=mount.type={mount}", "--json"]
    arguments += [f"--fault={name}@2027-06-0{day}T16:00Z" for day, name in enumerate(faults, 2)]
    arguments += [f"--console={line}@2027-06-01T1{hour}:00Z" for hour, line in enumerate(typed)]
    code = "import sunward, sunward_tools.cli as c; print(hasattr(sunward, 'Runtime')); c.main()"
    plain, packed = (
        subprocess.check_output(
            [sys.executable, *flags, "-c", code, *arguments], cwd=folder
        ).split()
        for flags, folder in (([], tmp_path / "sunward_hal"), (["-O"], tmp_path))
    )
    assert (plain[0], packed[0]) == (b"False", b"True")
    assert plain[1:] == packed[1:]
