"""Whether the MicroPython on a board can run a build."""

from typing import NamedTuple

from sunward_sim.errors import InputError
from sunward_tools.device.image import Image

_OLDEST = {"rp2040": (1, 25), "rp2350": (1, 25), "esp32": (1, 26), "esp32s3": (1, 26)}


class Unsuitable(InputError):
    """The board is the right one, and another MicroPython would do."""


class Identity(NamedTuple):
    """What a board says of itself."""

    implementation: str
    version: tuple[int, ...]
    machine: str  # such as "Raspberry Pi Pico W with RP2040"
    bytecode: int  # the .mpy version that it loads
    serial: str
    wifi: bool
    psram: bool

    @property
    def release(self) -> str:
        return ".".join(map(str, self.version))

    @property
    def chip(self) -> str:
        return self.machine.rpartition(" with ")[2].lower().removesuffix("-riscv")


def check(found: Identity, built: Image, wifi: bool) -> None:
    """Refuse a board that cannot run this build."""
    if found.implementation != "micropython":
        raise Unsuitable(f"the board runs {found.implementation}")
    check_chip(found.chip, built)
    if found.version < _OLDEST[built.chip]:
        oldest = ".".join(map(str, _OLDEST[built.chip]))
        raise Unsuitable(f"MicroPython {found.release} is too old; Sunward needs {oldest}")
    if wifi and not found.wifi:
        raise Unsuitable("the board's MicroPython is for a board without Wi-Fi")
    if built.psram and not found.psram:
        raise Unsuitable(f"{built.board} has PSRAM, but the board's MicroPython finds none")
    if found.bytecode != built.bytecode:
        raise InputError(
            f"MicroPython {found.release} loads bytecode {found.bytecode}, but mpy-cross writes "
            f"{built.bytecode}; run: pip install mpy-cross=={found.release}.*"
        )


def check_chip(chip: str, built: Image) -> None:
    if chip != built.chip:
        advice = "set board.name or give --board"
        if chip not in _OLDEST:
            advice = f"Sunward runs only on these: {', '.join(_OLDEST).upper()}"
        raise InputError(
            f"the board has an {chip.upper()}, but {built.board} is for the "
            f"{built.chip.upper()}; {advice}"
        )
