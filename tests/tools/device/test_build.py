import ast
import subprocess
import sys
from pathlib import Path

import pytest

from sunward.storage.records import unpack_json
from sunward_sim.errors import InputError
from sunward_tools.device.compiler import compile_module, without_typing

SITE = ("--set", "site.latitude=52.4", "--set", "site.longitude=16.9")


@pytest.mark.parametrize(
    ("board", "chip", "other", "pin"),
    [("pico-w", "rp2040", "esp32", 2), ("esp32-devkit", "esp32", "rp2040", 25)],
)
def test_a_build_holds_one_chips_bytecode_and_the_settings(cli, board, chip, other, pin):
    result = cli("build", "--board", board, *SITE, "--set", "plant.seed=4", "--json").json
    out = Path("build")
    files = sorted(path.relative_to(out).as_posix() for path in out.rglob("*") if path.is_file())
    assert files == result["files"]
    assert [name for name in files if name.endswith(".py")] == ["boot.py", "main.py"]
    assert f"sunward_hal/{chip}.mpy" in files
    assert not [name for name in files if other in name or name == "sunward_hal/board.mpy"]
    settings = unpack_json("settings", (out / "data/settings").read_bytes())
    assert settings == {"site.latitude": 52.4, "site.longitude": 16.9}
    assert unpack_json("wiring", (out / "data/wiring").read_bytes())["pins"]["axis1_a"] == pin
    records = (out / "sunward/storage/records.mpy").read_bytes()
    assert records[:2] == b"M\x06"
    assert b"envelope" not in records
    assert b"typing" not in records


def test_a_build_needs_a_site_or_a_gps(cli):
    refused = cli("build")
    assert (refused.status, refused.out) == (2, "")
    assert "no site" in refused.err
    assert not Path("build").exists()
    assert cli("build", "--set", "clock.gps=true", "--json").json["board"] == "pico"


def test_a_build_renews_only_an_earlier_build(cli):
    Path("mine").mkdir()
    Path("mine/main.py").write_text("precious")
    assert "not an earlier build" in cli("build", *SITE, "--out", "mine").err
    assert cli("build", *SITE, "--out", "mine/main.py").status == 2
    assert Path("mine/main.py").read_text() == "precious"
    assert cli("build", *SITE).status == 0
    assert cli("build", *SITE, "--board", "esp32-devkit").status == 0
    assert not Path("build/sunward_hal/rp2040.mpy").exists()


def test_typing_blocks_go_and_line_numbers_stay():
    text = "TYPE_CHECKING = False\nif TYPE_CHECKING:\n    import typing\n\n    T = 1\nx = 2\n"
    (left,) = ast.parse(without_typing(text)).body
    assert (ast.unparse(left), left.lineno) == ("x = 2", 6)
    with_else = "TYPE_CHECKING = False\nif TYPE_CHECKING:\n    x = 1\nelse:\n    x = 2\n"
    assert without_typing(with_else) == with_else


@pytest.mark.parametrize("text", ["x = (", "match 1:\n    case 1: pass\n"])
def test_source_that_micropython_cannot_compile_is_named(tmp_path, text):
    (tmp_path / "mine.py").write_text(text)
    with pytest.raises(InputError, match=r"mine\.py.*line 1"):
        compile_module(tmp_path / "mine.py", "mine.py")


def test_the_board_commands_load_nothing_heavy():
    modules = ", ".join(f"sunward_tools.device.{name}" for name in ("terminal", "install"))
    code = f"import sys, {modules}; print(*{{'numpy', 'pandas', 'rich'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""
