"""The launcher on a real board. Its boot.py calls `on_chip.start()`."""

import json
import os
import sys

import machine
import vfs

from sunward_hal.files import FOLDER, Files
from sunward_hal.launcher.bundle import Bundle
from sunward_hal.launcher.slots import TRIAL_MS, Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOUNT = "/fw"  # short, as the heap holds the path of each module
_MAIN = "main.py"
_DRAFT = "/.main"
_WATCHDOG_MS = 8000
_MOTOR_ROLES = ("axis1_a", "axis1_b", "axis2_a", "axis2_b")


class ChipLauncher(Slots):
    def __init__(self) -> None:
        super().__init__(Files())
        self._deadline: "machine.Timer | None" = None

    def start(self) -> None:
        """Mount the firmware and run its boot.py. MicroPython then runs its main.py."""
        self._motors_off()
        path = FOLDER + "/" + self.choose()
        if self.update_phase() == "trial":
            self._guard_trial()
        bundle = Bundle(open(path, "rb"), path)  # noqa: SIM115
        self.unpack(bundle)
        self._place_main(bundle.contents("/" + _MAIN))
        filesystem: "Any" = bundle
        vfs.mount(filesystem, _MOUNT)
        sys.path.insert(0, _MOUNT)
        if not self._files.size("update_key"):  # no update can come, so free this module
            del sys.modules[__name__]
        exec(bundle.contents("/boot.py"), {})

    def free_bytes(self) -> int:
        block_bytes, _, _, free_blocks = os.statvfs(FOLDER)[:4]
        return int(block_bytes * free_blocks)

    def end_trial(self) -> None:
        super().end_trial()
        if self._deadline:
            self._deadline.deinit()

    def _motors_off(self) -> None:
        """The firmware's boot.py does this too, but it may be missing or broken."""
        try:
            pins = json.loads((self._files.read("wiring") or b"").split(b"\n")[1])["pins"]
            for role in _MOTOR_ROLES:
                if role in pins:
                    machine.Pin(pins[role], machine.Pin.OUT, value=0)
        except Exception:
            pass

    def _guard_trial(self) -> None:
        """Whatever the new firmware does or fails to do, a reset comes, and ends its trial."""
        machine.WDT(timeout=_WATCHDOG_MS)
        # An ESP32 has only hardware timers, and the firmware takes the first two.
        self._deadline = machine.Timer(2 if sys.platform == "esp32" else -1)
        self._deadline.init(
            mode=machine.Timer.ONE_SHOT, period=TRIAL_MS, callback=lambda _: machine.reset()
        )

    def _place_main(self, source: bytes) -> None:
        """Run from here instead, the loop would have less stack."""
        try:
            with open("/" + _MAIN, "rb") as file:
                if file.read() == source:
                    return
        except OSError:
            pass
        # In the same folder: a cut in a move between two can hide a neighbour until the next write.
        with open(_DRAFT, "wb") as draft:
            draft.write(source)
        os.rename(_DRAFT, "/" + _MAIN)


on_chip = ChipLauncher()
