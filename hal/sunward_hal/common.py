"""What the two chips' boards have in common."""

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


class Pwm:
    def __init__(self, pin: int, hz: int) -> None:
        # Without a duty, an ESP32 starts at 50%.
        self._set = machine.PWM(Pin(pin, Pin.OUT, value=0), freq=hz, duty_u16=0).duty_u16

    def duty_u16(self, duty: int) -> None:
        # An RP2040 can take a negative duty for 100%.
        self._set(0 if duty < 0 else duty if duty < 65535 else 65535)


class Adc:
    def __init__(self, read: "Callable[[], int]", volts_a_unit: float) -> None:
        self._read = read
        self._scale = volts_a_unit / 4

    def volts(self) -> float:
        read = self._read  # both converters are noisy
        return (read() + read() + read() + read()) * self._scale


class Console:
    """The reading half of the REPL's serial line. Each chip has its own way to write."""

    def __init__(self) -> None:
        self._input = self.wakers = select.poll()  # RS-485 puts a wider set in its place
        self._input.register(sys.stdin, select.POLLIN)

    def wait(self, ms: int) -> bool:
        """True as soon as there is input, False after `ms` without."""
        for _ in self.wakers.ipoll(ms):
            return True
        return False

    def read(self) -> bytes:
        data = b""
        while len(data) < 256 and any(self._input.ipoll(0)):
            data += sys.stdin.buffer.read(1)  # a longer read would wait for the rest
        return data


class Board:
    def __init__(self) -> None:
        self.files = Files()
        self._pwms: "list[Pwm]" = []
        self._outputs: "list[Pin]" = []
        self._period_us = 0  # the longest

    def ticks_ms(self) -> int:
        return time.ticks_ms()

    def pwm(self, pin: int, hz: int) -> "board.Pwm":
        self._pwms.append(Pwm(pin, hz))
        self._period_us = max(self._period_us, 1000000 // hz)
        return self._pwms[-1]

    def output(self, pin: int) -> "board.Output":
        self._outputs.append(Pin(pin, Pin.OUT, value=0))
        return self._outputs[-1]

    def input(self, pin: int) -> Pin:
        return Pin(pin, Pin.IN, Pin.PULL_UP)

    def _i2c(self, bus: int, sda: int, scl: int) -> "board.I2c":
        # A reset in mid-read leaves a part holding SDA low until it has clocked out its byte.
        data, clock = Pin(sda, Pin.IN, Pin.PULL_UP), Pin(scl, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
        for edge in range(18):
            clock.value(edge & 1)
            time.sleep_us(5)
        # Both ports take a timeout, in microseconds; their stubs leave it out.
        return machine.I2C(bus, sda=data, scl=clock, freq=100000, timeout=10000)  # type: ignore

    def rs485(self, tx: int, rx: int, de: int, baud: int, parity: "int | None") -> "board.Rs485":
        from sunward_hal.rs485 import Rs485

        return Rs485(self, tx, rx, de, baud, parity)

    def radio(self) -> "board.Radio":
        from sunward_hal.radio import Radio

        return Radio()

    def outputs_off(self) -> None:
        for pwm in self._pwms:
            pwm.duty_u16(0)
        # A new duty waits for the next cycle. Until then, a direction pin would reverse its motor.
        time.sleep_us(self._period_us)
        for output in self._outputs:
            output.value(0)

    def reset(self) -> None:
        self.outputs_off()
        machine.reset()

    def mem_free(self) -> int:
        gc.collect()
        return gc.mem_free()
