"""A board on a test bench: the HAL on one side, and the far ends of its wires on the other.

To put another board under the contract, write a `Bench` and add it to `BENCHES`.
"""

import ast
from types import SimpleNamespace

import pytest

from tests.hal.esp32_chip import Esp32


class Bench:
    """A bench has `board`, and `pins` with a number for pwm, pwm2, output, input, counter, hall_a,
    hall_b, adc, sda, scl, tx and rx. Its subclass supplies:

    wait(seconds); drive(pin, level); duty(pin), from 0 to 1; set_volts(pin, volts);
    attach_i2c(address, registers); uart_feed(data); uart_sent(); type(data); printed().

    The three signals below are made from `drive` and `wait`. A board without edges overrides them.
    """

    _phase = 2  # both channels are pulled up

    def pulses(self, pin, count, hz, bounces=0):
        """Each edge bounces that often, 40 us at a time."""
        for level in (0, 1) * count:
            for _ in range(bounces):
                self.drive(pin, level)
                self.wait(40e-6)
                self.drive(pin, not level)
                self.wait(40e-6)
            self.drive(pin, level)
            self.wait(0.5 / hz - bounces * 80e-6)

    def glitch(self, pin, resting, seconds):
        self.drive(pin, not resting)
        self.wait(seconds)
        self.drive(pin, resting)

    def turn(self, pin_a, pin_b, counts, edges_a_second):
        """A leads B when `counts` is positive."""
        for _ in range(abs(counts)):
            self._phase = (self._phase + (1 if counts > 0 else -1)) % 4
            self.drive(pin_a, self._phase in (1, 2))
            self.drive(pin_b, self._phase in (2, 3))
            self.wait(1 / edges_a_second)


def _pins(*numbers):
    names = "pwm pwm2 output input counter hall_a hall_b adc sda scl tx rx"
    return SimpleNamespace(**dict(zip(names.split(), numbers, strict=True)))


class Esp32Bench(Bench):
    pins = _pins(25, 26, 2, 4, 27, 18, 19, 36, 21, 22, 12, 35)

    def __init__(self):
        self.chip = chip = Esp32()
        self.board = chip.python.load("esp32").Board()
        self.drive, self.duty, self.type = chip.drive, chip.duty, chip.typed.extend
        self.set_volts, self.attach_i2c = chip.volts.__setitem__, chip.i2c_parts.__setitem__

    def wait(self, seconds):
        self.chip.wait_us(seconds * 1e6)

    def uart_feed(self, data):
        uart = self.chip.uarts[self.pins.rx]
        uart.received += data[: uart.rxbuf - len(uart.received)]

    def uart_sent(self):
        return bytes(self.chip.uarts[self.pins.tx].sent)

    def printed(self):
        return bytes(self.chip.printed)


class PicoBench(Bench):
    """The RP2040 HAL on real MicroPython in the emulator. Each call crosses the raw REPL."""

    pins = _pins(2, 3, 18, 17, 14, 6, 7, 26, 20, 21, 8, 9)

    def __init__(self):
        from tests.pico.rig import bare_pico

        self.pico = pico = bare_pico()
        self.drive, self.duty = pico.drive, pico.duty
        self.wait, self.set_volts = pico.run, pico.set_volts
        self._typed, self._printed, self._uart = b"", b"", bytearray()
        pico.mcu.uart[1].on_byte = self._uart.append
        self.evaluate("0", "from sunward_hal.rp2040 import Board\nheld = [Board()]\nimport time")
        self.board = _Proxy(self, "held[0]")

    def evaluate(self, expression, before=""):
        typed = b""
        if "console.read" in expression:  # only now, or the REPL would take it
            typed, self._typed = self._typed, b""
        code = f"{before}\n{'time.sleep_ms(5)' * bool(typed)}\nr = {expression}\n"
        code += "held.append(r)\nprint('\\x1e', repr(r), len(held) - 1)"
        output, traceback = self.pico.execute(code, typed=typed)
        if traceback:
            raise (OSError if "OSError" in traceback else RuntimeError)(traceback)
        printed, _, result = output.rpartition(b"\x1e ")
        self._printed += printed
        text, _, index = result.decode().strip().rpartition(" ")
        return _Proxy(self, f"held[{index}]") if text[0] in "<PI" else ast.literal_eval(text)

    def attach_i2c(self, address, registers):
        from tests.pico.parts import attach_registers

        attach_registers(self.pico.mcu.i2c[0], address, registers)

    def uart_feed(self, data):
        for byte in data:
            self.pico.mcu.uart[1].feed_byte(byte)
            self.wait(1e-4)

    def uart_sent(self):
        return bytes(self._uart)

    def type(self, data):
        self._typed += data

    def printed(self):
        return self._printed


class _Proxy:
    def __init__(self, bench, name):
        self._bench, self._name = bench, name

    def __getattr__(self, attribute):
        return _Proxy(self._bench, f"{self._name}.{attribute}")

    def __call__(self, *arguments):
        return self._bench.evaluate(f"{self._name}(*{arguments!r})")


BENCHES = [
    pytest.param(Esp32Bench, id="esp32"),
    pytest.param(PicoBench, id="pico", marks=pytest.mark.pico),
]
