"""What the boards of all chips have in common."""

import gc
import select
import sys
import time

import machine
from machine import Pin

from sunward_hal.files import Files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward_hal import board
    from sunward_hal.uart import Uart

_FULL_DUTY = 65535
_ADC_SAMPLES = 4  # every chip's converter is noisy
_MOST_READ_BYTES = 256


class Pwm:
    def __init__(self, pin: int, hz: int) -> None:
        # Without a duty, an ESP32 starts at 50%.
        self._set = machine.PWM(Pin(pin, Pin.OUT, value=0), freq=hz, duty_u16=0).duty_u16

    def duty_u16(self, duty: int) -> None:
        # An RP2040 can take a negative duty for 100%.
        self._set(0 if duty < 0 else duty if duty < _FULL_DUTY else _FULL_DUTY)


class Adc:
    def __init__(self, read: "Callable[[], int]", volts_a_unit: float) -> None:
        self._read = read
        self._scale = volts_a_unit / _ADC_SAMPLES

    def volts(self) -> float:
        total = 0
        for _ in range(_ADC_SAMPLES):
            total += self._read()
        return total * self._scale


class Console:
    """The reading half of the REPL's serial line. Each chip has its own way to write."""

    write: "Callable[[bytes], int]"

    def __init__(self) -> None:
        self._input = self._wakers = _stdin_poll()

    def wake_on(self, port: machine.UART) -> None:
        """What arrives there ends a wait too."""
        self._wakers = _stdin_poll()
        self._wakers.register(port, select.POLLIN)

    def wait(self, ms: int) -> bool:
        """True as soon as there is input, False after `ms` without."""
        for _ in self._wakers.ipoll(ms):
            return True
        return False

    def read(self) -> bytes:
        data = b""
        while len(data) < _MOST_READ_BYTES and any(self._input.ipoll(0)):
            data += sys.stdin.buffer.read(1)  # a longer read would wait for the rest
        return data


def _stdin_poll() -> select.poll:
    poll = select.poll()
    poll.register(sys.stdin, select.POLLIN)
    return poll


class Board:
    _uart_unit: "Callable[[int], int]"  # from each chip: which UART a new line on this pin gets

    def __init__(self, console: Console) -> None:
        self.console = console
        self.files = Files()
        self._pwms: "list[Pwm]" = []
        self._outputs: "list[Pin]" = []
        self._longest_period_us = 0

    def ticks_ms(self) -> int:
        return time.ticks_ms()

    def sleep(self, ms: int) -> None:
        """Wait, but no longer than until there is input."""
        self.console.wait(ms)

    def pwm(self, pin: int, hz: int) -> "board.Pwm":
        self._pwms.append(Pwm(pin, hz))
        self._longest_period_us = max(self._longest_period_us, 1000000 // hz)
        return self._pwms[-1]

    def output(self, pin: "int | str") -> "board.Output":
        self._outputs.append(Pin(pin, Pin.OUT, value=0))
        return self._outputs[-1]

    def input(self, pin: int) -> Pin:
        return Pin(pin, Pin.IN, Pin.PULL_UP)

    def uart(self, tx: int, rx: int, baud: int, parity: "int | None" = None) -> "Uart":
        from sunward_hal.uart import Uart

        # The pull-up keeps the line idle while an RS-485 transceiver's receiver is off.
        return Uart(self._uart_unit(tx), Pin(tx), self.input(rx), baud, parity)

    def rs485(self, tx: int, rx: int, de: int, baud: int, parity: "int | None") -> "board.Rs485":
        from sunward_hal.rs485 import Rs485

        uart = self.uart(tx, rx, baud, parity)
        self.console.wake_on(uart.port)
        return Rs485(uart, self.output(de), baud)

    def radio(self) -> "board.Radio":
        from sunward_hal.radio import Radio

        return Radio()

    def outputs_off(self) -> None:
        for pwm in self._pwms:
            pwm.duty_u16(0)
        # A new duty waits for the next cycle. Until then, a direction pin would reverse its motor.
        time.sleep_us(self._longest_period_us)
        for output in self._outputs:
            output.value(0)

    def reset(self) -> None:
        self.outputs_off()
        machine.reset()

    def mem_free(self) -> int:
        gc.collect()
        return gc.mem_free()

    def where(self, error: BaseException) -> "list[str]":
        from sunward_hal.tracebacks import places

        return places(error)
