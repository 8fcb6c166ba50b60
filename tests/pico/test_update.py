"""The launcher on the real MicroPython images, and a whole update of the emulated Pico W."""

from dataclasses import replace
from functools import cache

import pytest

from sunward import VERSION
from sunward.storage.records import unpack_json
from sunward_sim.boards.bundle import write_bundle
from sunward_tools.device.image import Image, build, on_board
from sunward_tools.device.packing.compiler import compile_text
from sunward_tools.device.packing.launcher import compile_launcher
from sunward_tools.device.update.updater import Updater
from tests.firmware.network.mosquitto import needed
from tests.pico import wireless
from tests.pico.caller import Caller
from tests.pico.emulator import Pico
from tests.pico.rig import UPDATE_KEY

_FEED = "import machine, time\nwhile True: machine.WDT(timeout=5000).feed(); time.sleep(2)"


@cache
def _launcher():
    return compile_launcher()


def small_firmware(name, boot="", main=_FEED):
    return {
        "boot.py": boot.encode(),
        "main.py": f"from sunward.name import NAME\nprint(NAME, 'runs')\n{main}".encode(),
        "sunward/__init__.mpy": compile_text("", "sunward"),
        "sunward/name.mpy": compile_text(f"NAME = {name!r}", "name"),
        "data/settings": name.encode(),
        "data/wiring": b'\n{"pins": {"axis1_a": 2}}',
    }


@pytest.mark.pico
@pytest.mark.long
@pytest.mark.parametrize(
    ("code", "within_s"),
    [
        ({"boot": "1 / 0"}, 10),
        ({"boot": "import time; time.sleep(9999)"}, 10),
        ({"main": "not Python"}, 10),
        ({"main": "import time; time.sleep(9999)"}, 10),
        ({"main": _FEED}, 302),
    ],
    ids=["boot crashes", "boot hangs", "main crashes", "main hangs", "it is never accepted"],
)
def test_the_launcher_goes_back_whatever_the_new_firmware_does(code, within_s):
    old = Image("pico", "rp2040", small_firmware("old"), launcher=_launcher(), takes_updates=True)
    files = on_board(old) | {"data/update_key": UPDATE_KEY}
    files["data/firmware-b"] = write_bundle(small_firmware("new", **code))
    pico = Pico(files | {"data/slots": b"armed firmware-a 1"})
    pico.until(lambda: pico.files()["data/settings"] == b"new", 2, every=0.25)
    pico.run(0.5)
    assert pico.duty(2) == 0, "the motors must be off without the new firmware's help"
    pico.until(lambda: pico.resets, within_s, every=1)
    pico.run(2)
    found = pico.files()
    assert (found["data/settings"], found["data/slots"]) == (b"old", b"failed firmware-a 1")
    assert found["main.py"] == files["main.py"] and "data/firmware-b" not in found
    pico.raw_repl()
    assert pico.execute("print(NAME)") == (b"old\r\n", "") and pico.resets == 1


class _Network:
    host = "tracker.test"

    def __init__(self, pico, port):
        self.connect = lambda: Caller(pico, port)
        self.sleep, self.seconds = pico.run, lambda: pico.seconds
        self._lan = pico.lan

    def expect_restart(self, port_changes):
        self._lan.reset()  # the board will not close its connection to the broker


@pytest.mark.radio
@needed
def test_the_pico_w_takes_an_update_beside_mqtt_and_the_page(tmp_path, record_property):
    settings = {"update.enabled": True, "web.enabled": True, "web.password": "correct horse"}
    with wireless.site(tmp_path, tilt_deg=2, settings=settings) as site:
        pico, rig, figures = site.pico, site.rig, {}

        def note(name, value):
            figures[name] = value
            print(f"{pico.seconds:6.1f} s: {name} {value}", flush=True)

        def halfway(share):
            if share > 0.5 and "stow_ms" not in figures:
                note("free_while_sending", site.free_bytes())
                site.blow(wireless.STORM_M_S)
                pico.every(watch_for_the_stow)
                figures["stow_ms"] = None
            if share == 1:
                note("sending_s", pico.seconds - began_s)
                note("longest_step_ms", max(s.ms for s in rig.steps if s.start_s > began_s))
                assert site.heard("availability") == "online" and pico.lan.connections == 1

        def watch_for_the_stow():
            if not rig.running():
                return 0.005
            note("stow_ms", site.stow_delay_ms())
            site.blow(wireless.BREEZE_M_S)
            return None

        site.blow(wireless.BREEZE_M_S)
        site.until_online()
        note("free_before", site.free_bytes())
        pico.command("set axis1.coast_mm 0.1")  # the deepest call, with imports from the bundle
        pico.command("save")
        assert pico.status()["faults"] == []
        config = rig.config.changed({"wind.hold_s": 700})
        built, newer = build(config, None), VERSION[:-1] + "x"
        files = {
            p: data.replace(VERSION.encode(), newer.encode()) for p, data in built.files.items()
        }
        network = _Network(pico, config.values["update.port"])
        updater = Updater(network, lambda serial: UPDATE_KEY, lambda text: note(text, ""), halfway)
        began_s = pico.seconds
        result = updater.run(replace(built, files=files), config, None, False)
        note("package_bytes", result.bytes_sent)
        pico.until(lambda: pico.lan.connections == 2, 30, every=0.1)
        note("free_after", site.free_bytes())
        pico.command("set axis2.coast_mm 0.1")
        status, stored = pico.status(), pico.files()
        record_property("figures", figures)
        assert (result.previous_version, result.version) == (VERSION, newer) and pico.resets == 1
        assert stored["data/slots"] == b"probation firmware-b 1"
        assert unpack_json("settings", stored["data/settings"])["wind.hold_s"] == 700
        assert unpack_json("changes", stored["data/changes"]).keys() == {"axis1.coast_mm"}
        assert [axis["position"] for axis in status["axes"]] == ["known", "known"]
        assert (status["state"], status["faults"]) == ("wind", [])
        assert figures["stow_ms"] < 1000
        assert min(figures[name] for name in figures if name.startswith("free")) >= 50_000
