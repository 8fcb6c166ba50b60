"""A board built on the RP2040."""

import select
import sys

from machine import ADC, Pin

from sunward_hal import common

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_hal import board


class Console(common.Console):
    def __init__(self) -> None:
        super().__init__()
        self._output = select.poll()
        self._output.register(sys.stdout, select.POLLOUT)

    def write(self, data: bytes) -> int:
        # Polling promises room for one byte. A write that does not fit stalls for 500 ms.
        room, write = self._output.ipoll, sys.stdout.buffer.write
        count = min(len(data), 64)
        for index in range(count):
            for _ in room(0):
                write(data[index : index + 1])
                break
            else:
                return index
        return count


class Board(common.Board):
    def __init__(self) -> None:
        super().__init__()
        self.console = Console()

    def sleep(self, ms: int) -> None:
        """Wait, but no longer than until the console has input."""
        self.console.wait(ms)

    def counter(self, pin: int, filter_us: int) -> "board.Counter":
        from sunward_hal.rp2040_pulses import Counter

        return Counter(self.input(pin), filter_us)

    def encoder(self, pin_a: int, pin_b: int, filter_us: int) -> "board.Counter":
        from sunward_hal.rp2040_pulses import Encoder

        if abs(pin_a - pin_b) != 1:
            raise ValueError("encoder pins must be neighbours")
        self.input(max(pin_a, pin_b))
        return Encoder(self.input(min(pin_a, pin_b)), pin_a > pin_b)

    def adc(self, pin: int) -> "board.Adc":
        # A channel number instead of a Pin would leave the pull-down on.
        return common.Adc(ADC(Pin(pin)).read_u16, 3.3 / 65535)

    def i2c(self, sda: int, scl: int) -> "board.I2c":
        return self._i2c(sda // 2 % 2, sda, scl)

    def uart(self, tx: int, rx: int, baud: int, parity: "int | None" = None) -> "board.Uart":
        from sunward_hal.uart import Uart

        return Uart((tx + 4) // 8 % 2, tx, rx, baud, parity)
