"""Whole updates of a simulated tracker, and each way in which one can fail."""

import errno
import hashlib

import pytest

from sunward.controller import Controller
from sunward_sim.errors import InputError
from sunward_tools.device.update import updater
from tests.firmware.network.update.updatable import NEW, Updatable, firmware
from tests.support.tracker import NIGHT


@pytest.fixture
def tracker():
    """At night it lies flat already, which saves simulating the stow."""
    return Updatable(start=NIGHT)


def refusal(tracker, *arguments, **options):
    """The message of an update that must leave the tracker as it was."""
    settings, build_id = tracker.files.read("settings"), tracker.files.read("build_id")
    with pytest.raises(InputError) as raised:
        tracker.update(*arguments, **options)
    tracker.run(5)
    assert (tracker.files.read("settings"), tracker.files.read("build_id")) == (settings, build_id)
    assert tracker.gust_limit == 15 and not tracker.files.size("firmware-b")
    assert all(source != "update" for _, source, _ in tracker.rig.runtime.services.status().stows())
    return str(raised.value)


def in_new_firmware(monkeypatch, method, instead):
    """Replace a method of the controller, but only while the new settings are in force."""
    usual = getattr(Controller, method)

    def either(self, *arguments):
        is_new = self.settings.values["wind.gust_m_s"] == NEW["wind.gust_m_s"]
        return (instead if is_new else usual)(self, *arguments)

    monkeypatch.setattr(Controller, method, either)


def crash(controller, *_):
    raise ZeroDivisionError("in the new firmware")


def test_an_update_restarts_stowed_and_keeps_position_calibration_and_log():
    tracker = Updatable()
    tracker.do("set axis1.backlash_mm 1.5", "save")
    assert tracker.tilt > 30
    log, homings = tracker.files.read("log"), tracker.events("homed")
    result = tracker.update()
    ((tilt, powered),) = tracker.restarts
    assert tilt < 1 and not powered
    assert result.changed and result.kept == {"axis1.backlash_mm": 1.5}
    tracker.run(120)
    assert (tracker.state, tracker.gust_limit, tracker.faults) == ("tracking", 16, [])
    assert tracker.tilt > 30 and tracker.events("homed") == homings
    assert tracker.controller.settings.values["axis1.backlash_mm"] == 1.5
    assert tracker.files.read("log").startswith(log)
    assert firmware().files["sunward/__init__.mpy"] in tracker.files.read("firmware-b")
    assert tracker.reset().run(5).gust_limit == 16
    assert not tracker.violations()


def test_updates_take_turns_in_the_slots_and_a_repeated_one_changes_nothing(tracker):
    tracker.update()
    assert not tracker.update().changed and len(tracker.restarts) == 1
    assert tracker.update(NEW | {"wind.gust_m_s": 17.0}).changed
    assert tracker.files.read("slots") == b"probation firmware-a 2" and tracker.gust_limit == 17


def test_no_password_and_no_key_crosses_the_network(tracker):
    tracker.update()
    traffic = b"".join(line.all_to_board + line.all_to_host for line in tracker.lines)
    assert b"correct horse" in tracker.files.read("settings") and b"# build 1" in traffic
    assert b"horse" not in traffic and b"5a5a5a5a" not in traffic and b"latitude" not in traffic


def test_a_wrong_key_is_refused_and_logged_once(tracker):
    for _ in range(3):
        assert "the key is not that of the board" in refusal(tracker, key=b"00" * 32)
    assert tracker.events("update") == ["update refused: a client without the key, or a replay"]


@pytest.mark.parametrize("same_nonce", [False, True])
def test_a_recorded_update_cannot_be_replayed(tracker, monkeypatch, same_nonce):
    if same_nonce:
        monkeypatch.setattr("sunward.network.update.wire.urandom", bytes)
    tracker.update()
    recorded = tracker.lines[0].all_to_board
    tracker.update(NEW | {"wind.gust_m_s": 17.0})
    names = ("slots", "settings", "firmware-a", "firmware-b")
    stored = list(map(tracker.files.read, names))
    tracker.connect().sendall(recorded)
    tracker.run(60)
    assert tracker.events("update")[-1].startswith("update refused")
    assert list(map(tracker.files.read, names)) == stored


@pytest.mark.parametrize("place", [0, 2, 10, -1])  # its kind, size, body and tag
def test_a_package_damaged_on_its_way_is_refused(tracker, place):
    def flip_a_bit(line, data):
        data = bytearray(data)
        data[place] ^= len(line.all_to_board) > 4000
        return bytes(data)

    tracker.on_send = flip_a_bit
    assert "the package was damaged on its way. It runs its old" in refusal(tracker)


def test_a_package_damaged_in_the_flash_is_refused(tracker):
    append = tracker.files.append
    tracker.files.append = lambda name, data: append(name, data.replace(b"build", b"bui1d"))
    assert "its checksum is wrong" in refusal(tracker)


def test_a_package_that_leaves_no_room_for_the_log_is_refused_before_it_is_sent(tracker):
    assert "its flash is too full" in refusal(tracker, built=firmware(830_000))
    assert len(tracker.lines[0].all_to_board) < 2000


def test_a_flash_that_fills_up_meanwhile_ends_the_update(tracker):
    append = tracker.files.append

    def append_until_full(name, data):
        if tracker.files.size(name) > 5000:
            raise OSError(errno.ENOSPC)
        append(name, data)

    tracker.files.append = append_until_full
    assert "its flash is full" in refusal(tracker)


def test_a_lost_connection_leaves_nothing_behind_and_the_next_try_works(tracker):
    def vanish(line, data):
        return b"" if len(line.all_to_board) > 5000 else data

    tracker.on_send = vanish
    assert "the client is silent" in refusal(tracker)
    tracker.on_send = lambda line, data: data
    assert tracker.update().changed


@pytest.mark.parametrize("method", ["_configure", "step"])
def test_firmware_that_crashes_at_start_is_given_up(monkeypatch, method):
    tracker = Updatable(start=NIGHT)
    tracker.do("set axis1.backlash_mm 1.5", "save")
    position, log = tracker.status()["axes"], tracker.files.read("log")
    in_new_firmware(monkeypatch, method, crash)
    message = refusal(tracker)
    assert "gone back to its old" in message and "ZeroDivisionError: in the new firmware" in message
    assert tracker.record("changes") == {"axis1.backlash_mm": 1.5}
    assert tracker.status()["axes"] == position and tracker.files.read("log").startswith(log)
    assert (tracker.state, tracker.faults) == ("night", [])


def test_settings_that_lose_the_network_are_given_up_and_the_array_stays_stowed_meanwhile():
    tracker = Updatable()
    radio, run, tilts = tracker.plant.radio, tracker.run, []
    radio.join = lambda ssid, password: setattr(radio, "in_range", password == "old horse")

    def run_and_look(seconds):
        tilts.extend([] if radio.in_range else [tracker.tilt])
        return run(seconds)

    tracker.run = run_and_look
    assert "Its log says: fault wifi-offline wifi.ssid is not found" in refusal(tracker)
    assert len(tilts) > 100 and max(tilts) < 1
    assert tracker.run(60).state == "tracking"


def test_firmware_in_which_a_part_fails_is_given_up_without_waiting(tracker):
    def no_uart():
        raise OSError("no UART is left")

    usual, began_s = tracker.rig.before_boot, tracker.seconds

    def boot_with_a_broken_part():
        usual()
        if tracker.plant.radio.launcher().update_phase() == "trial":
            broken = ("gps", no_uart)
            tracker.rig.at(tracker.rig.timer.ms, lambda: tracker.rig.runtime.parts.append(broken))

    tracker.rig.before_boot = boot_with_a_broken_part
    message = refusal(tracker)
    assert "It had the fault gps-error" in message and "no UART is left" in message
    assert tracker.seconds - began_s < 90


def test_firmware_that_nobody_accepts_is_given_up(tracker, monkeypatch):
    monkeypatch.setattr(updater.Updater, "_watch_trial", lambda self, faults: None)
    tracker.update()
    assert tracker.run(290).gust_limit == 16
    assert "still on trial" in str(pytest.raises(InputError, tracker.update, NEW, firmware(seed=2)))
    assert tracker.run(20).gust_limit == 15


def test_a_command_that_was_interrupted_in_the_trial_can_be_repeated(tracker, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(updater.Updater, "_watch_trial", lambda self, faults: None)
        tracker.update()
    assert tracker.run(10).update().changed
    assert tracker.run(400).gust_limit == 16


@pytest.mark.parametrize(("days", "gust_limit"), [(0, 15), (1, 16)])
def test_three_crashes_lead_back_only_in_the_first_day(tracker, monkeypatch, days, gust_limit):
    tracker.update()
    tracker.controller.clock.uptime_s += 86400 * days
    tracker.run(2)
    in_new_firmware(monkeypatch, "step", crash)
    tracker.run(60)
    assert tracker.record("settings")["wind.gust_m_s"] == gust_limit
    assert (b"the new one kept crashing" in tracker.files.read("log")) == (not days)
    assert days or (tracker.state, tracker.faults) == ("night", [])


def test_a_gust_in_mid_transfer_is_met_as_fast_as_without_one():
    def stow_delay_s(updating):
        tracker, times, writes = Updatable(), [], []
        append = tracker.files.append
        tracker.files.append = lambda *given: writes.append(tracker.powered) or append(*given)
        gust_s = tracker.seconds + 2
        tracker.rig.at(round(1000 * gust_s), lambda: times.append(tracker.files.size("firmware-b")))
        tracker.on_send = lambda line, data: blow() or data

        def blow():
            if tracker.seconds >= gust_s and not tracker.rig.blasts:
                tracker.run(-tracker.seconds % 1).fail("gust")

        if updating:
            assert tracker.update(built=firmware(150_000)).changed
            assert 0 < times[0] < 150_000 and not any(writes)
            assert "waiting for the motors to rest and the wind to ease" in tracker.said
            assert tracker.run(60).state == "wind", "the update must not end the wind hold"
        else:
            tracker.run(2.1)
            blow()
            tracker.run(10)
        began_s = tracker.rig.timer.start + tracker.rig.blasts[0][0] / 1000
        return next(e.utc for e in tracker.rig.timeline if e.text == "state wind") - began_s

    assert stow_delay_s(True) <= stow_delay_s(False) + 1


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("halt", "it is halted"),
        ("goto 10 10", "manual control"),
        ("stow cleaning", "stowed for cleaning"),
        ("stow hail", "stowed for hail"),
        ("maintenance on", "maintenance is on"),
    ],
)
def test_it_does_not_move_an_array_that_must_stay(tracker, command, reason):
    tracker.do(command)
    assert reason in refusal(tracker)
    assert not tracker.events("order stow wind")


def test_it_does_not_restart_if_a_drive_jams_on_the_way_to_the_stow():
    tracker = Updatable().fail("stall")
    assert "a drive has a fault" in refusal(tracker) and not tracker.restarts


def test_the_board_itself_insists_on_the_order_of_the_steps():
    tracker = Updatable()
    package = {"size": 5, "sha256": hashlib.sha256(b"hello").hexdigest()}
    for steps, reason in [
        (["begin", "store", "verify", "restart"], "not stowed and at rest"),
        (["begin", "store", "stow", "restart"], "not been verified"),
        (["begin", "store", "store"], "longer than it was said"),
        (["store"], "out of turn"),
        (["keep"], "no update is on trial"),
    ]:
        session = tracker.session()
        with pytest.raises(InputError, match=reason):
            for step in steps:
                session.store(b"hello", False) if step == "store" else session.ask(step, **package)
    with pytest.raises(InputError, match="unknown"):
        tracker.session().read("update_key")
    assert tracker.files.read("slots") == b"settled firmware-a 0"


def test_a_setting_edited_in_both_places_stops_the_update(tracker):
    tracker.do("set wind.mean_m_s 9", "save")
    edited = NEW | {"wind.mean_m_s": 10.0}
    assert "wind.mean_m_s is 9.0 there and 10.0 here" in refusal(tracker, edited)
    assert tracker.update(edited, keep=True).kept == {"wind.mean_m_s": 9.0}


def test_firmware_for_another_board_is_refused(tracker):
    other = firmware().__class__("esp32-devkit", "esp32", firmware().files)
    assert "was flashed as pico-w" in refusal(tracker, built=other)


@pytest.mark.parametrize("junk", [b"", b"GET / HTTP/1.1\r\n\r\n", b"\xff" * 5000, bytes(5000)])
def test_a_stranger_holds_up_the_owner_for_a_few_seconds_at_most(tracker, junk):
    tracker.connect().sendall(junk)
    began_s = tracker.seconds
    assert tracker.session().ask("status")["phase"] == "settled"
    assert tracker.seconds - began_s < 8 and tracker.faults == []


@pytest.mark.long
def test_timed_actuators_are_updated_too():
    timed = {"axis1.encoder": "none", "axis2.encoder": "none"}
    tracker, twin = Updatable(timed).run(600), Updatable(timed).run(600)
    assert tracker.update().changed
    twin.do("stow wind")  # by timing, a stow is only as flat as the stroke time is right
    assert tracker.restarts == [(pytest.approx(twin.run(300).tilt, abs=1), False)]
    assert tracker.run(300).state == "tracking"
