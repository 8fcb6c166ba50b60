"""Which MicroPython a board needs, and how its owner installs it."""

from typing import NamedTuple

from sunward_sim.errors import InputError

_OLDEST = {"rp2040": (1, 25), "esp32": (1, 26)}
_DOWNLOADS = "https://micropython.org/download/"


class Identity(NamedTuple):
    """What a board says of itself."""

    implementation: str
    version: tuple[int, ...]
    machine: str  # such as "Raspberry Pi Pico W with RP2040"
    bytecode: int  # the .mpy version that it loads

    @property
    def release(self) -> str:
        return ".".join(map(str, self.version))


def check(found: Identity, board: str, chip: str, bytecode: int) -> None:
    """Refuse a board that cannot run this build."""
    if found.implementation != "micropython":
        raise InputError(f"the board runs {found.implementation}. {install_steps(board, chip)}")
    if found.machine.rpartition(" with ")[2].lower() != chip:
        raise InputError(
            f"the board is a {found.machine}, but {board} is for the {chip.upper()}; "
            "set board.name or give --board. Sunward runs on the RP2040 and the original ESP32"
        )
    if found.version < _OLDEST[chip]:
        raise InputError(f"MicroPython {found.release} is too old. {install_steps(board, chip)}")
    if found.bytecode != bytecode:
        raise InputError(
            f"MicroPython {found.release} loads bytecode {found.bytecode}, but mpy-cross writes "
            f"{bytecode}; run: pip install mpy-cross=={found.release}.*"
        )


def install_steps(board: str, chip: str) -> str:
    if chip == "esp32":
        steps = [
            f"Download the .bin file from {_DOWNLOADS}ESP32_GENERIC/",
            "pip install esptool",
            "On a board that has never run Sunward: python -m esptool erase_flash",
            "python -m esptool write_flash 0x1000 FILE.bin (hold BOOT if it cannot connect)",
        ]
    else:
        steps = [
            f"Download the .uf2 file from {_DOWNLOADS}RPI_PICO{'_W' * (board == 'pico-w')}/",
            "Hold BOOTSEL while you plug the board in. A drive named RPI-RP2 appears.",
            "Copy the file to that drive. The board restarts by itself.",
        ]
    oldest = ".".join(map(str, _OLDEST[chip]))
    lines = [f"  {n}. {step}" for n, step in enumerate([*steps, "Repeat sunward flash."], 1)]
    return "\n".join([f"To install MicroPython {oldest} or later, with motor power off:", *lines])
