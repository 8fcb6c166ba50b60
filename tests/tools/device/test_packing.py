"""Packing must never change what the firmware does."""

import ast
import subprocess
import sys

import pytest

from sunward.axes import GENTLY
from sunward_sim.errors import InputError
from sunward_tools.device.image import packed_source
from sunward_tools.device.packing import pack
from sunward_tools.device.packing.attributes import attribute_names
from sunward_tools.device.packing.compiler import compile_text, parse
from sunward_tools.device.packing.linker import CannotLink
from tests.support.interpreter import ROOT, SUPPORT, evaluate

# Clashing globals, names hidden by locals, a name shared with a builtin and with a submodule,
# attributes shared, inherited or set from outside, code that is moved or loaded late, constants,
# and classes that share their stubs.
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
    "sunward/deep/__init__.py": "from sunward.a import tell as again\nASKED = 1\nUNASKED = 2",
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
from sunward import VERSION, a, deep
from sunward.deep.b import size
from sunward.twins import MARKER, SIDES, Two, marked
class Stray(Two): pass
def tell(): return size, a.size, VERSION, SIDES, marked(MARKER), Stray(n=5).say(), deep.ASKED
""",
    "sunward/compat.py": (ROOT / "firmware/sunward/compat.py").read_text(),
    "sunward/rare.py": """
from sunward.compat import const, seldom
_STEP, _CALLS = 2, []
_LIMIT = const(3 << 1)
_WORDS = ("only", "here")
_FACTOR = -1.5
_LOOKED_UP = {"key": "a moved table"}
_TALLY = {"calls": 0}
_HIDDEN = 8
def _helper(_HIDDEN=1): return _WORDS, _LIMIT, _FACTOR**2, _HIDDEN
def _alone(): return _helper(), _WORDS
class Part:
    @seldom("one")
    def __init__(self, first, second=2): self.left, self.right = first, second
    def items(self): return {"a": _HIDDEN}.items()
@seldom("two")
class Whole(Part):
    @seldom("one")
    def __init__(self):
        super().__init__(1, second=5)
        self.middle = 3
    def count(self):
        _CALLS.append(_STEP)
        _TALLY["calls"] += len(_LOOKED_UP["key"])
        return len(_CALLS), _TALLY["calls"], self.helped(), list(self.items())
    def helped(self): return _alone(), self.left, self.middle, self.right
    def fail(self): raise KeyError
class Stranger:
    def __init__(self): self.guest, self.host = 1, 2
def tell():
    whole, stranger = Whole(), Stranger()
    whole.guest = stranger.left = 9
    try: whole.fail()
    except KeyError: pass
    return whole.count(), whole.count(), whole.guest, stranger.guest, stranger.host
""",
    "sunward/twins.py": """
from sunward.compat import const, seldom
LOW, ON, OFF = 0, "unpacked", "so not fixed"
LEFT = const(1)
RIGHT = 2
BOTH = LEFT | RIGHT
SIDES = (LEFT, ("a side of some length", -1.5), BOTH)
MARKER = (1, 2)
class One:
    @seldom("one")
    def __init__(self, n): self.n = n
    @seldom("two")
    def say(self): return "one", self.n, SIDES.index(BOTH)
class Two:
    @seldom("one")
    def __init__(self, *, n): self.n, self.inner = -n, One(n)
    @seldom("two")
    def say(self): return "two", self.n, self.inner.say()
class Heir(Two):
    @seldom("one")
    def __init__(self): super().__init__(n=BOTH)
def tell(RIGHT=RIGHT + 1): return Two(n=4).say(), Heir().say(), RIGHT, ON, SIDES
def marked(value): return value is MARKER
""",
    "sunward/runtime.py": """
from sunward import rare, twins
from sunward.deep import again
from sunward.deep.b import Child, loops, tell
def run():
    from sunward import late
    from sunward.a import max
    c = Child()
    seen = c.run(), c.size, getattr(c, "_asked"), c._poked
    return tell(), again(), loops(), seen, late.tell(), max(1), rare.tell(), twins.tell()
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
    modules = pack(write(tmp_path / "plain", TRAPS), ["sunward.runtime"])
    packed = {path: module.text for path, module in modules.items()}
    write(tmp_path / "packed", packed)
    assert output(tmp_path / "packed") == output(tmp_path / "plain")
    assert "class Child" in packed["sunward/__init__.py"]
    assert "end" not in packed["sunward/__init__.py"].replace("append", "")
    assert "_own" not in packed["sunward/__init__.py"]
    assert "KeyError" in packed["sunward/_two.py"] and "middle" not in "".join(packed.values())
    assert "def tell" in packed["sunward/late.py"]
    assert "a moved table" in packed["sunward/_two.py"]
    assert "UNASKED" not in "".join(packed.values())
    assert "a side of some length" in packed["sunward/late.py"]
    assert packed["sunward/__init__.py"].count("_moved('one'") == 3  # for five methods


@pytest.mark.parametrize(
    "text",
    [
        "n = 0\ndef f():\n    global n",
        "from math import *",
        "import sunward.a",
        "try:\n    import json\nexcept ImportError:\n    pass",
        "from sunward import a\nprint(a)",
        "from sunward.a import missing",
        "class A: pass\nclass B: pass\nclass C(A, B): pass",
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


def firmware_for(*paths):
    """Packed, but for the attributes that these files reach into."""
    return packed_source(
        "rp2040", {name for path in paths for name in attribute_names(parse(path))}
    )


def test_under_micropython_the_packed_firmware_protects_without_its_overlays(tmp_path):
    write(tmp_path, firmware_for(SUPPORT / "bench.py", SUPPORT / "scripts.py"))
    forget = f"""
import os, scripts
from bench import Bench
def run(self, seconds, idle_s=10, plain=Bench.run):
    if self.ms > 60000 and "_setup.py" in os.listdir("{tmp_path}/sunward"):
        for name in os.listdir("{tmp_path}/sunward"):
            if name[0] == "_" != name[1]:
                os.remove("{tmp_path}/sunward/" + name)
    plain(self, seconds, idle_s)
Bench.run = run
"""
    plain = evaluate("scripts.day({})")
    packed = evaluate("scripts.day({})", f"import sys; sys.path.insert(0, '{tmp_path}'){forget}")
    assert (packed["states"], packed["stowed"]) == (plain["states"], plain["stowed"])
    assert packed["replies"][:2] == plain["replies"][:2]
    assert "sunward._setup" in packed["replies"][2][-1]  # only `set` misses them


@pytest.mark.long
def test_under_micropython_the_packed_firmware_flattens_and_stows_at_a_tilt(tmp_path):
    write(tmp_path, firmware_for(SUPPORT / "bench.py", SUPPORT / "scripts.py"))
    day = "scripts.day({'wind.flatten_from_m_s': 1, 'wind.stow_tilt_deg': 20})"
    packed = evaluate(day, f"import sys; sys.path.insert(0, '{tmp_path}'); import scripts")
    plain = evaluate(day)
    assert (packed["states"], packed["stowed"]) == (plain["states"], plain["stowed"])
    assert "wind" in packed["states"] and packed["faults"] == []


@pytest.mark.long
def test_under_micropython_the_packed_firmware_leads_a_field_and_serves_modbus_tcp(tmp_path):
    write(tmp_path, firmware_for(SUPPORT / "bench.py", SUPPORT / "linked.py"))
    setup = f"import sys; sys.path.insert(0, '{tmp_path}'); import linked"
    replies, broadcasts, states, faults = evaluate("linked.stow_by_tcp()", setup)
    assert replies == ["0106041e0001", "01030400010009"]  # a minute's hail stow; Ctl and Alm
    assert "0006041e0002" in broadcasts
    assert (states[-3:], faults) == (["tracking", "hail", "tracking"], [])


@pytest.mark.long
def test_under_micropython_the_packed_firmware_takes_its_wind_from_a_broker(tmp_path):
    write(tmp_path, firmware_for(SUPPORT / "bench.py", SUPPORT / "station.py"))
    setup = f"import sys; sys.path.insert(0, '{tmp_path}'); import station"
    assert evaluate("station.breeze_and_storm()", setup) == [4.5, 7, "wind", ["anemometer-dead"]]


@pytest.mark.long
@pytest.mark.parametrize("mount", ["tip-tilt", "az-el"])
def test_the_packed_firmware_runs_a_troubled_week_exactly_as_the_original(tmp_path, mount):
    write(tmp_path, firmware_for(*(ROOT / "host_sim").rglob("*.py")))
    with (tmp_path / "sunward/axes/__init__.py").open("a") as file:
        file.write(f"\nGENTLY = {GENTLY!r}\n")  # the build drops it, and the simulator imports it
    faults = ("gust", "power-cut", "encoder-noise", "clock-lost", "anemometer-dead", "stall")
    typed = ("status", "set wind.gust_m_s 15", "save", "jog 1 2", "home", "auto", "log", "help")
    arguments = ["sim", "--start=2027-06-01", "--days=7", f"--set=mount.type={mount}", "--json"]
    arguments += [f"--fault={name}@2027-06-0{day}T16:00Z" for day, name in enumerate(faults, 2)]
    arguments += [f"--console={line}@2027-06-01T1{hour}:00Z" for hour, line in enumerate(typed)]
    code = "import sunward, sunward_tools.cli as c; print(hasattr(sunward, '_moved')); c.main()"
    plain, packed = (
        subprocess.check_output(
            [sys.executable, *flags, "-c", code, *arguments], cwd=folder
        ).split()
        for flags, folder in (([], tmp_path / "sunward_hal"), (["-O"], tmp_path))
    )
    assert (plain[0], packed[0]) == (b"False", b"True")
    assert plain[1:] == packed[1:]


@pytest.mark.long
def test_under_micropython_the_packed_firmware_answers_the_page(tmp_path):
    write(tmp_path, firmware_for(SUPPORT / "bench.py", SUPPORT / "paged.py"))
    setup = f"import sys; sys.path.insert(0, '{tmp_path}'); import paged"
    taken = ["status json", "get", "page", "history", "set wind.hold_s 3600", "save", "hold 1 5"]
    taken += ["stop", "join", "stow hail 1h", "release hail", "auto", "checklist", "home"]
    refused = ["hold", "halt", "set wind.hold_s 60", "join zz", "x" * 300, "a\tb"]
    endings, faults = evaluate(f"paged.last_lines({taken + refused})", setup)
    assert endings[: len(taken)] == ["ok"] * len(taken) and faults == []
    assert all(ending.startswith("error: ") for ending in endings[len(taken) :])
