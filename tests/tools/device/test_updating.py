"""What updates need of the computer: the bundle, the key, flashing over USB, and the command."""

import io
import socket
from contextlib import suppress
from pathlib import Path

import pytest

from sunward_hal.launcher.bundle import Bundle
from sunward_hal.launcher.slots import Slots
from sunward_sim.boards.bundle import write_bundle
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.hardware.files import MemoryFiles
from sunward_tools.device import image
from sunward_tools.device.client import Console
from sunward_tools.device.install import install
from sunward_tools.device.packing.compiler import compile_text
from sunward_tools.device.packing.launcher import BOOT, PATHS
from sunward_tools.device.remote import Remote
from sunward_tools.device.update import keys
from sunward_tools.device.update.network import Network
from sunward_tools.device.update.updater import Updater
from tests.support.interpreter import ROOT, evaluate
from tests.tools.device.folder_board import FolderBoard, Unplugged
from tests.tools.test_virtual_links import virtual

WIFI = {"site.latitude": 52.4, "site.longitude": 16.9, "board.name": "pico-w", "wifi.enabled": True}
UPDATES = WIFI | {"update.enabled": True}
CODE = {"sunward/__init__.mpy": b"M\x06core", "sunward/axes/axis.mpy": b"axis"}
CODE |= {"sunward_texts.mpy": b"texts", "boot.py": b"boot", "main.py": b"main"}
STORED = {"data/position": b"p", "data/log": b"l", "data/state": b"s"}


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path_factory.mktemp("home")))


def new_board(folder):
    folder.mkdir(exist_ok=True)
    return FolderBoard(folder, "Raspberry Pi Pico W with RP2040", (1, 26, 1, ""))


def flash(board, settings, new_key=False, bundled=False):
    updates = settings.get("update.enabled", False)
    launcher = dict.fromkeys(PATHS, b"launcher") if updates or bundled else None
    built = image.Image("pico-w", "rp2040", CODE, launcher=launcher, takes_updates=updates)
    return install(Remote(board), built, Config(settings), None, None, lambda done: None, new_key)


def after_an_update(folder):
    """With other firmware in the second slot, which is in charge."""
    board = new_board(folder)
    flash(board, UPDATES)
    board.put(STORED | {"data/firmware-b": b"later", "data/slots": b"probation firmware-b 1"})
    board.put({"data/build_id": b"later", "main.py": b"later"})
    return board


def of_an_earlier_release(folder):
    board = new_board(folder)
    board.put(CODE | STORED | {"sunward_hal/files.mpy": b"old", "data/wiring": b"old"})
    return board


def test_a_bundle_gives_back_each_file_and_folder_and_no_other():
    files = {f"sunward/part{n % 7}/module{n}.mpy": b"%d" % n * n for n in range(300)}
    bundle = Bundle(io.BytesIO(write_bundle(files)), "")
    assert {path: bundle.contents("/" + path) for path in files} == files
    assert bundle.stat("/sunward/part3")[0] == 0x4000
    for path in files:
        pytest.raises(OSError, bundle.stat, "/" + path.replace(".mpy", ".py"))
    with pytest.raises(OSError, match="damaged"):
        Bundle(io.BytesIO(b"\xff" * 100), "")


def test_micropython_imports_from_a_bundle(tmp_path):
    sources = {"own/__init__": "", "own/one": "from own.two import N", "own/two": "N = 42"}
    files = {f"{name}.mpy": compile_text(text, name) for name, text in sources.items()}
    (tmp_path / "bundle").write_bytes(write_bundle(files))
    setup = f"""import sys, vfs
from sunward_hal.launcher.bundle import Bundle
vfs.mount(Bundle(open("{tmp_path}/bundle", "rb"), "{tmp_path}/bundle"), "/fw")
sys.path.insert(0, "/fw")
import own.one"""
    assert evaluate("own.one.N", setup, [ROOT / "hal"]) == 42


@pytest.mark.parametrize("every", [12, pytest.param(1, marks=pytest.mark.long)])
@pytest.mark.parametrize("before", [after_an_update, of_an_earlier_release])
@pytest.mark.parametrize("settings", [UPDATES, WIFI], ids=["updates on", "updates off"])
def test_flashing_gives_the_files_of_a_new_board_however_often_it_is_cut_short(
    tmp_path, before, settings, every
):
    fresh = new_board(tmp_path / "fresh")
    flash(fresh, settings)
    wanted = fresh.files() | STORED
    wanted.pop("data/update_key", None)
    for calls in range(0, 200, every):
        board = before(tmp_path / str(calls))
        at_first, board.calls_left = board.files(), board.calls + calls
        with suppress(Unplugged):
            flash(board, settings)
            break
        found = board.files()
        can_start = ("data/slots" if found.get("boot.py") == BOOT else "main.py") in found
        whole = found == at_first or (found | {"main.py": b"main"}).items() >= wanted.items()
        assert whole or not can_start
        board.calls_left = -1
        flash(board, settings)
        assert board.files().items() >= wanted.items()
    found, board.calls_left = board.files(), -1
    assert keys.is_key(found.pop("data/update_key", b"")) == (settings is UPDATES)
    assert found == wanted and calls > 10
    assert (board.root / "sunward").exists() == (settings is WIFI), "each folder takes 8 kB"
    assert flash(board, settings).copied == []


def test_without_updates_new_settings_do_not_copy_the_bundle_again(tmp_path):
    board = new_board(tmp_path)
    flash(board, WIFI, bundled=True)
    copied = flash(board, WIFI | {"wind.gust_m_s": 17.0}, bundled=True).copied
    assert copied == ["data/settings", "data/slots", "main.py"]


def test_a_launcher_starts_nothing_without_its_record():
    with pytest.raises(OSError, match="repeat sunward flash"):
        Slots(MemoryFiles()).choose()


def test_each_board_keeps_a_key_of_its_own_until_a_new_one_is_asked_for(tmp_path):
    board, other = new_board(tmp_path / "one"), new_board(tmp_path / "other")
    flash(other, UPDATES)
    assert "new key" in flash(board, UPDATES).notes[0]
    key = board.files()["data/update_key"]
    assert key != other.files()["data/update_key"] and key not in board.files()["data/firmware-a"]
    assert keys.path_for("e6").parent.stat().st_mode & 0o077 == 0
    keys.path_for("e6").unlink()  # as on a second computer
    with pytest.raises(InputError, match="no key for the board e6"):
        keys.recall("e6")
    assert not flash(board, UPDATES).notes and keys.recall("e6") == key
    flash(board, UPDATES, new_key=True)
    assert key != keys.recall("e6") == board.files()["data/update_key"]


@pytest.mark.parametrize(
    ("host", "settings", "message"),
    [
        ("127.0.0.1", WIFI, "update.enabled is off"),
        ("127.0.0.1", {"update.enabled": True}, "needs wifi.enabled"),
        ("http://127.0.0.1/", UPDATES, "HOST or HOST:PORT"),
        ("127.0.0.1:99999", UPDATES, "HOST or HOST:PORT"),
    ],
)
def test_bad_input_gets_one_clear_message(cli, host, settings, message):
    refused = cli("update", host, *(f"--set={name}={value}" for name, value in settings.items()))
    assert (refused.status, refused.out) == (2, "") and message in refused.err


def test_a_silent_port_is_no_tracker():
    with socket.create_server(("127.0.0.1", 0)) as server:
        network = Network("127.0.0.1", server.getsockname()[1], 0.1)
        with pytest.raises(InputError, match="no tracker answers at 127.0.0.1 .timed out"):
            Updater(network, keys.recall, print, print).run(None, None, None, False)


@pytest.mark.long
def test_the_virtual_tracker_takes_an_update(cli, tmp_path):
    sets = [f"--set={name}={value}" for name, value in UPDATES.items()]
    with virtual(tmp_path, UPDATES) as ports:
        Path("other-key").write_bytes(keys.new())
        assert "the key is not" in cli("update", ports["update"], *sets, "--key=other-key").err
        sets.append("--set=wind.gust_m_s=17")
        done = cli("update", ports["update"], *sets, "--json").json
        assert done["changed"] and done["bytes_sent"] > 200_000 and done["faults"] == []
        with Console(ports["console"], 30) as console:
            assert console.ask("get wind.gust_m_s").lines == ["wind.gust_m_s = 17"]
        assert "already runs" in cli("update", ports["update"], *sets).out
