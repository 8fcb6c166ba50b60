"""The board's own launcher, on the simulated flash.

An update's settings come into force, and go again if its trial fails. Its bytecode is stored but
never run: the simulator always runs the firmware's source.
"""

import io
from collections.abc import Mapping
from typing import TYPE_CHECKING

from sunward_hal.launcher.bundle import Bundle
from sunward_hal.launcher.slots import FIRST_SLOT, FRESH_RECORD, RECORD, SECOND_SLOT, Slots
from sunward_sim.boards.bundle import write_bundle

if TYPE_CHECKING:
    from sunward_hal.board import Files

_FLASH_BYTES = 848 * 1024  # a Pico W's filesystem, which is the smallest


def install(files: "Files", records: Mapping[str, bytes]) -> None:
    """As `sunward flash` does. `records` are by name."""
    files.write(FIRST_SLOT, write_bundle({f"data/{name}": data for name, data in records.items()}))
    files.write(RECORD, FRESH_RECORD)


class SimulatedLauncher(Slots):
    def start(self) -> None:
        slot = self.choose()
        self.unpack(Bundle(io.BytesIO(self._files.read(slot) or b""), slot))

    def free_bytes(self) -> int:
        return _FLASH_BYTES - self._files.size(FIRST_SLOT) - self._files.size(SECOND_SLOT)
