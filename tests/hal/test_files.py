"""The HAL's `Files` on real littlefs: power cuts, a full flash, a failed flash, and wear."""

import pytest

from sunward.storage.records import pack_json
from tests.hal.flash import Flash

BOARDS = ("pico", "esp32")


@pytest.mark.parametrize("board", BOARDS)
@pytest.mark.parametrize("settings", [1, 30, 300])  # in the folder's block; in one; in several
def test_a_cut_at_any_flash_operation_leaves_the_old_record_or_the_new(board, settings):
    flash, old, outcomes = Flash(board), None, set()
    for turn in range(14):  # enough to include the folder's creation and its compaction
        new = pack_json("changes", {f"section.name{n}": turn for n in range(settings)})
        for files in flash.cuts(lambda: flash.files.write("changes", new)):  # noqa: B023
            found = files.read("changes")
            assert found in (old, new)
            assert files.read("position") == (b"kept" if turn else None)
            outcomes.add(found == new)
            files.write("changes", b"again")
            assert files.read("changes") == b"again"
        assert found == new
        old = new
        flash.files.write("position", b"kept")
    assert outcomes == {False, True}


@pytest.mark.parametrize("board", BOARDS)
def test_a_cut_never_tears_the_log(board):
    flash, text = Flash(board), b""
    for turn in range(12):
        line = b"%03d" % turn * 150 + b"\n"
        for files in flash.cuts(lambda: flash.files.append("log", line)):  # noqa: B023
            assert (files.read("log") or b"") in (text, text + line)
        text += line
    flash.files.write("log.old", b"older")
    for files in flash.cuts(lambda: flash.files.rename("log", "log.old")):
        assert (files.read("log"), files.read("log.old")) in ((text, b"older"), (None, text))


def test_the_cuts_expose_a_write_made_in_place():
    flash = Flash()
    found = {files.read("x") for files in flash.cuts(lambda: flash.files.append("x", b"new"))}
    assert found == {None, b"", b"new"}


@pytest.mark.parametrize("board", BOARDS)
def test_a_full_flash_refuses_a_large_record_and_keeps_the_old(board):
    flash = Flash(board)
    flash.files.write("changes", b"old")
    flash.fill()
    with pytest.raises(OSError):
        flash.files.write("changes", bytes(9000))
    assert flash.files.read("changes") == b"old"
    flash.files.write("position", b"small records live in the folder's own blocks")
    assert flash.files.size("position") == 45


def test_a_failed_flash_is_an_error_and_not_a_missing_file():
    flash = Flash()
    flash.files.write("state", b"halted")
    flash.fail()
    for call in (flash.files.read, flash.files.size, lambda name: flash.files.write(name, b"")):
        with pytest.raises(OSError):
            call("state")


def test_rewriting_one_record_spreads_its_wear():
    flash = Flash("pico-w")
    for turn in range(4000):
        flash.files.write("position", b"%064d" % turn)
    total = sum(flash.erases.values())
    assert 0 < total < 4000
    assert max(flash.erases.values()) < total / 5
