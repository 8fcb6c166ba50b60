import subprocess
import sys
from pathlib import Path

import pytest

from sunward.storage.records import unpack_json
from tests.hal.flash import GEOMETRY, Flash

SITE = ("--set", "site.latitude=52.4", "--set", "site.longitude=16.9")


@pytest.mark.parametrize(
    ("board", "chip", "other", "pin"),
    [
        ("pico", "rp2040", "esp32", 2),
        ("pico-2", "rp2040", "esp32", 2),
        ("esp32-devkit", "esp32", "rp2040", 25),
        ("esp32-s3", "esp32", "rp2040", 4),
    ],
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
    code = (out / "sunward/__init__.mpy").read_bytes()
    assert code[:2] == b"M\x06"
    assert b"envelope" not in code
    assert b"typing" not in code


def test_two_builds_and_the_log_fit_a_pico_w(cli):
    assert cli("build", *SITE).status == 0  # its loose files must go
    result = cli("build", "--board", "pico-w", *SITE, "--json").json
    assert not Path("build/sunward").exists() and "sunward_launcher.mpy" in result["files"]
    flash = Flash("pico-w")
    for name in ("firmware-a", "firmware-b"):
        flash.files.write(name, Path("build/data/firmware-a").read_bytes())
    assert GEOMETRY["pico-w"][0] - flash.littlefs.used_block_count >= 30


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


def test_the_board_commands_load_nothing_heavy():
    modules = ", ".join(f"sunward_tools.device.{name}" for name in ("terminal", "install"))
    code = f"import sys, {modules}; print(*{{'numpy', 'pandas', 'rich'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""
