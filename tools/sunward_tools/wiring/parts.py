"""What a wiring plan is made of, and the names that a board's pins go by."""

from collections.abc import Mapping
from typing import NamedTuple

from sunward_sim.boards.file import CHIPS, BoardFile, bundled_names

GROUND, LOGIC, FIVE_VOLTS = "GND", "3.3 V", "5 V"
CIRCUIT_A, CIRCUIT_C = "circuit A", "circuit C"
_CIRCUITS = {
    CIRCUIT_A: "Circuit A is 4.7k from the wire to 3.3 V, then 1k in line, then 1 nF from the pin "
    "to GND.",
    CIRCUIT_C: "Circuit C turns 4-20 mA into a voltage; docs/hardware.md draws it.",
}
_INPUTS_ON_AN_ADS1115 = 4
# The place of each pin on a Pico's header, counted anticlockwise from beside the USB socket.
_PICO_HEADER = (
    *("GP0", "GP1", "GND", "GP2", "GP3", "GP4", "GP5", "GND", "GP6", "GP7"),
    *("GP8", "GP9", "GND", "GP10", "GP11", "GP12", "GP13", "GND", "GP14", "GP15"),
    *("GP16", "GP17", "GND", "GP18", "GP19", "GP20", "GP21", "GND", "GP22", "RUN"),
    *("GP26", "GP27", "AGND", "GP28", "ADC_VREF", "3V3", "3V3_EN", "GND", "VSYS", "VBUS"),
)


class Wire(NamedTuple):
    terminal: str  # as it is marked on the part
    to: str
    via: str = ""  # what to fit on the way
    to_board: bool = False


class Part(NamedTuple):
    name: str
    wires: list[Wire]
    advice: str = ""


class Plan(NamedTuple):
    title: str
    board: str
    parts: list[Part]
    rails: str

    def footnotes(self) -> list[str]:
        used = {wire.via for part in self.parts for wire in part.wires}
        return [self.rails, *(text for name, text in _CIRCUITS.items() if name in used)]


class Pins:
    """The pins in use, by role. It keeps track of those that no part has taken yet."""

    def __init__(self, board: BoardFile, used: Mapping[str, int | str]) -> None:
        self.board = board
        self._used = used
        self._wired: set[str] = set()
        self._is_pico = CHIPS[board.chip] == "rp2040"

    def __contains__(self, role: str) -> bool:
        return role in self._used

    def wire(self, terminal: str, role: str, via: str = "") -> Wire:
        self._wired.add(role)
        pin = self._used[role]
        if isinstance(pin, int):
            return Wire(
                terminal, self.marked(f"{'GP' if self._is_pico else 'GPIO'}{pin}"), via, True
            )
        address, channel = self._converter_input(pin)
        return Wire(terminal, f"A{channel} of the ADS1115 at 0x{address:X}", via)

    def marked(self, name: str) -> str:
        """A pin's name, with its place on the header where that is known."""
        if self._is_pico and self.board.label.lower() in bundled_names() and name in _PICO_HEADER:
            return f"{name} (pin {_PICO_HEADER.index(name) + 1})"
        return name

    def supply_input(self) -> str:
        return self.marked("VSYS" if self._is_pico else "5V")

    def rails(self) -> str:
        return (
            f"Join everything that has the same label, such as GND. 3.3 V is the board's "
            f"{self.marked('3V3')}, and 5 V is the converter's OUT+."
        )

    def converter_addresses(self) -> list[int]:
        inputs = [str(pin) for pin in self._used.values() if str(pin).startswith("ads1115")]
        return sorted({self._converter_input(pin)[0] for pin in inputs})

    def unwired(self) -> list[str]:
        return [role for role in self._used if role not in self._wired]

    def leave_open(self, role: str) -> None:
        self._wired.add(role)

    def _converter_input(self, pin: str) -> tuple[int, int]:
        chip, channel = divmod(int(pin.split(":")[1]), _INPUTS_ON_AN_ADS1115)
        return self.board.ads1115[chip], channel
