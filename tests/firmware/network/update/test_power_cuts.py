"""A power cut before and in the middle of each flash operation of an update, on real littlefs.

The board's own launcher starts from each flash that is left, with stand-ins for the chip.
"""

from collections import Counter
from contextlib import suppress
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from sunward.storage.records import unpack_json
from sunward_sim.boards.bundle import write_bundle
from sunward_sim.errors import InputError
from tests.firmware.network.update.updatable import NEW, Updatable, firmware
from tests.hal.flash import BLOCK, GEOMETRY, Flash, as_micropython
from tests.hal.interpreter import Interpreter
from tests.support.tracker import MORNING, NIGHT


def launch(flash):
    """Returns the launcher, and what it has mounted."""
    mounted = []

    def statvfs(path):
        return BLOCK, BLOCK, 0, GEOMETRY["pico-w"][0] - flash.littlefs.used_block_count

    @as_micropython()
    def open_file(path, mode):
        return flash.littlefs.open(path, mode, 0) if mode == "rb" else flash.open(path, mode)

    stand_ins = {
        "machine": MagicMock(),
        "os": SimpleNamespace(**vars(flash.os), statvfs=statvfs),
        "sys": SimpleNamespace(platform="rp2", path=[]),
        "vfs": SimpleNamespace(mount=lambda bundle, path: mounted.append(bundle)),
    }
    launcher = Interpreter(stand_ins, open=open_file).load("launcher.chip").on_chip
    launcher.start()
    return launcher, mounted[0]


def running(flash):
    """After a reset: the code, main.py, and the files that come with the firmware."""
    _, bundle = launch(flash)
    with flash.open("/main.py", "rb") as main:
        found = bundle.contents("/sunward/__init__.mpy"), main.read()
    return *found, *map(flash.files.read, ("settings", "wiring", "build_id"))


def tracker_on(flash, monkeypatch, size, start):
    tracker = Updatable(files=flash.files, start=start)
    records = {f"data/{name}": flash.files.read(name) for name in ("settings", "wiring")}
    flash.files.write("firmware-a", write_bundle(firmware(size, seed=0).files | records))

    def on_the_chip(files):
        launcher = launch(flash)[0]
        launcher.start = lambda: None
        return launcher

    monkeypatch.setattr("sunward_sim.run.updates.SimulatedLauncher", on_the_chip)
    tracker.reset().run(5).do("set axis1.backlash_mm 1.5", "save")
    return tracker


@pytest.mark.parametrize(
    ("ending", "size", "start"),
    [
        ("accepted", 2000, NIGHT),
        pytest.param("accepted", 30_000, MORNING, marks=pytest.mark.long),
        pytest.param("failed", 2000, NIGHT, marks=pytest.mark.long),
        pytest.param("relapsed", 2000, NIGHT, marks=pytest.mark.long),
    ],
)
def test_every_cut_leaves_the_old_firmware_or_the_new_and_all_that_is_stored(
    monkeypatch, record_property, ending, size, start
):
    flash = Flash("pico-w")
    tracker = tracker_on(flash, monkeypatch, size, start)
    old, changes, log = running(flash), flash.files.read("changes"), flash.files.read("log")
    names = {old: "old"}

    def cut_the_trial_short():
        if tracker.plant.radio.launcher().update_phase() == "trial":
            note_new()
            if ending == "failed":
                tracker.reset()

    def note_new():
        records = map(flash.files.read, ("settings", "wiring", "build_id"))
        code = firmware(size).files
        names[code["sunward/__init__.mpy"], code["main.py"], *records] = "new"

    def update():
        tracker.on_tick = cut_the_trial_short
        with suppress(InputError):
            tracker.update(NEW, firmware(size))
        if ending == "relapsed":
            flash.files.write("crashes", b"xxx")
            tracker.reset().run(2)

    outcomes = Counter()
    for cut in flash.cut_flashes(update):
        outcome = names[running(cut)], names[running(cut)]  # a second reset ends a trial
        outcomes[outcome] += 1
        assert cut.files.read("changes") == changes and cut.files.read("log").startswith(log)
        assert unpack_json("state", cut.files.read("state"))["commissioned"]
        position = unpack_json("position", cut.files.read("position"))
        assert {position[axis][1] for axis in ("axis1", "axis2")} <= {"known", "moving"}
    record_property("cuts", outcomes.total())
    assert flash.files.read("slots").startswith(ending.replace("accepted", "probation").encode())
    assert outcome == (("new", "new") if ending == "accepted" else ("old", "old"))
    assert outcomes["new", "old"] and not outcomes["old", "new"]


def test_a_flash_that_fills_up_after_the_transfer_leaves_the_old_firmware(monkeypatch):
    flash = Flash("pico-w")
    tracker = tracker_on(flash, monkeypatch, 2000, NIGHT)
    old = running(flash)
    records = {"data/settings": bytes(9000), "data/wiring": b""}
    flash.files.write("firmware-b", write_bundle(firmware().files | records))
    tracker.plant.radio.launcher().arm_trial()
    flash.fill()
    pytest.raises(OSError, launch, flash)  # and the watchdog resets the board
    assert running(flash) == old
