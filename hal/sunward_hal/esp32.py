"""A board built on the original ESP32."""

import sys
import time

import machine
from machine import ADC, Pin

from sunward_hal import common

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_hal import board
    from sunward_hal.esp32_debounce import Sampler

_FIFO = 128  # bytes in the console UART's transmitter
_BYTES_A_MS = 11  # at 115200 baud
_LONGEST_FILTER_US = 12  # of the pulse counter
_CONTACT_US = 500  # a filter this long is meant for a contact, and is slow enough for a timer


class Console(common.Console):
    def __init__(self) -> None:
        super().__init__()
        self._queued = 0
        self._queued_at = time.ticks_ms()

    def write(self, data: bytes) -> int:
        # Polling always reports room, and a full FIFO blocks, so work out what has drained.
        now = time.ticks_ms()
        elapsed = time.ticks_diff(now, self._queued_at)
        # One tick may be no time at all; a negative time is a silence of days.
        if not 0 <= elapsed <= 1:
            self._queued = max(self._queued - (elapsed - 1) * _BYTES_A_MS, 0) if elapsed > 0 else 0
            self._queued_at = now
        data = data[: _FIFO - self._queued]
        self._queued += len(data)
        sys.stdout.buffer.write(data)
        return len(data)


class Board(common.Board):
    def __init__(self) -> None:
        super().__init__()
        self.console = Console()
        self._counters = 0
        self._uarts = 0
        self._sampler: "Sampler | None" = None

    def sleep(self, ms: int) -> None:
        self.console.wait(ms)
        if self._sampler and self._sampler.interrupted:
            raise KeyboardInterrupt

    def input(self, pin: int) -> Pin:
        return super().input(pin) if pin < 34 else Pin(pin, Pin.IN)

    def _unit(self) -> int:
        self._counters += 1
        return self._counters - 1

    def counter(self, pin: int, filter_us: int) -> "board.Counter":
        source = self.input(pin)
        edges = machine.Counter(self._unit(), source, filter_ns=_filter_ns(filter_us))
        if filter_us < _CONTACT_US:
            return edges
        from sunward_hal.esp32_debounce import Sampler

        self._sampler = self._sampler or Sampler()
        return self._sampler.add(source, edges, filter_us)

    def encoder(self, pin_a: int, pin_b: int, filter_us: int) -> "board.Counter":
        a, b = self.input(pin_a), self.input(pin_b)
        return machine.Encoder(self._unit(), a, b, phases=4, filter_ns=_filter_ns(filter_us))

    def adc(self, pin: int) -> "board.Adc":
        return common.Adc(ADC(Pin(pin), atten=ADC.ATTN_11DB).read_uv, 1e-6)

    def i2c(self, sda: int, scl: int) -> "board.I2c":
        return self._i2c(0, sda, scl)

    def uart(self, tx: int, rx: int, baud: int, parity: "int | None" = None) -> "board.Uart":
        from sunward_hal.uart import Uart

        self._uarts += 1  # UART 0 is the console
        return Uart(self._uarts, tx, rx, baud, parity)


def _filter_ns(filter_us: int) -> int:
    return 1000 * min(filter_us, _LONGEST_FILTER_US)
