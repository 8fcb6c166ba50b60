"""A stand-in for MicroPython 1.26's `machine` on the original ESP32, written from its manual and
source. It raises what the port raises, and fails the test where the port would misbehave silently.
"""

from types import SimpleNamespace

PINS = set(range(40)) - {20, 24, 28, 29, 30, 31}
_TAKEN = {1, 3, *range(6, 12)}  # the console and the flash
_ADC = {*range(32, 40), 0, 2, 4, 12, 13, 14, 15, 25, 26, 27}
_QUADRATURE = [(0, 0), (1, 0), (1, 1), (0, 1)]


class Reset(BaseException):
    """The chip restarted."""


def make_machine(chip):
    """`chip` is an `Esp32`, which holds all state."""
    classes = (Pin, PWM, Counter, Encoder, ADC, I2C, UART, Timer, WDT)
    bound = {cls.__name__: type(cls.__name__, (cls,), {"chip": chip}) for cls in classes}
    return SimpleNamespace(**bound, reset=chip.reset)


class Pin:
    IN, OUT, OPEN_DRAIN, PULL_UP = 1, 3, 7, 2

    def __init__(self, number, mode=None, pull=-1, *, value=None):
        if number not in PINS:
            raise ValueError("invalid pin")
        assert number not in _TAKEN, f"pin {number} belongs to the flash or the console"
        self.number = number
        if number >= 34:
            if mode in (self.OUT, self.OPEN_DRAIN):
                raise ValueError("pin can only be input")
            assert pull != self.PULL_UP, f"pin {number} has no pull-up"
        if mode == self.OUT:
            assert value is not None, "an output keeps its level through a soft reset"
            self.chip.pwm.pop(number, None)
            self.chip.outputs[number] = value
        if pull == self.PULL_UP:
            self.chip.levels.setdefault(number, 1)

    def value(self, level=None):
        if level is None:
            return self.chip.levels.get(self.number, 0)
        self.chip.outputs[self.number] = int(bool(level))
        return None


class PWM:
    def __init__(self, pin, *, freq=5000, duty_u16=32768):
        if not 1 <= freq <= 40_000_000:
            raise ValueError("frequency must be from 1Hz to 40MHz")
        self._pin, self.freq = pin.number, freq
        self.chip.pwm[self._pin] = self
        if len(self.chip.pwm) > 16 or len({pwm.freq for pwm in self.chip.pwm.values()}) > 8:
            raise RuntimeError("out of PWM channels")
        self.duty_u16(duty_u16)

    def duty_u16(self, duty):
        if type(duty) is not int or not 0 <= duty <= 65535:
            raise ValueError("duty_u16 must be from 0 to 65536")
        self.duty = duty / 65535


class _PulseCounter:
    def __init__(self, unit, pins, filter_ns):
        if not 0 <= unit < 8:
            raise ValueError("invalid id")
        assert unit not in self.chip.counters, "this would zero and rewire a counter in use"
        assert filter_ns <= 12787, "the port silently shortens this filter"
        self.chip.counters[unit] = self
        self.pins, self._filter_us, self._count = [pin.number for pin in pins], filter_ns / 1000, 0
        self._levels = [pin.value() for pin in pins]

    def settle(self):
        """Take in the levels that have outlasted the filter, oldest first."""
        for pin in sorted(self.pins, key=lambda pin: self.chip.changed_at.get(pin, 0)):
            if self.chip.us - self.chip.changed_at.get(pin, 0) >= self._filter_us:
                old = tuple(self._levels)
                self._levels[self.pins.index(pin)] = self.chip.levels.get(pin, 0)
                self._count += self._step(old, tuple(self._levels))

    def value(self):
        self.settle()
        return self._count


class Counter(_PulseCounter):
    def __init__(self, unit, src, *, filter_ns=0):
        super().__init__(unit, [src], filter_ns)

    def _step(self, old, new):
        return new > old


class Encoder(_PulseCounter):
    def __init__(self, unit, phase_a, phase_b, *, phases=1, filter_ns=0):
        if phases not in (1, 2, 4):
            raise ValueError("phases")
        super().__init__(unit, [phase_a, phase_b], filter_ns)
        self._phases = phases

    def _step(self, old, new):
        return {1: 1, 3: -1}.get((_QUADRATURE.index(new) - _QUADRATURE.index(old)) % 4, 0)

    def value(self):
        return super().value() * self._phases // 4


class ADC:
    ATTN_0DB, ATTN_11DB = 0, 3

    def __init__(self, pin, *, atten):  # its default changed in 1.26
        if pin.number not in _ADC:
            raise ValueError("invalid pin")
        self._pin, self._range = pin.number, (0.15, 2.45) if atten == 3 else (0.1, 0.95)

    def read_uv(self):
        low, high = self._range
        return 1000 * round(1000 * min(max(self.chip.volts.get(self._pin, 0), low), high))


class I2C:
    def __init__(self, unit, *, scl, sda, freq=400000, timeout=50000):
        if unit not in (0, 1):
            raise ValueError(f"I2C({unit}) doesn't exist")
        assert max(scl.number, sda.number) < 34, "I2C needs pins that can drive"

    def _part(self, address):
        if address not in self.chip.i2c_parts:
            raise OSError(19)
        return self.chip.i2c_parts[address]

    def readfrom_mem(self, address, register, count):
        return bytes(self._part(address)[register : register + count])

    def writeto_mem(self, address, register, data):
        self._part(address)[register : register + len(data)] = data


class UART:
    def __init__(self, unit, baud, *, parity, tx, rx, timeout=0, rxbuf=256, txbuf=256):
        if unit not in (1, 2):
            raise ValueError(f"UART({unit}) is disabled or does not exist")
        assert unit not in {uart.unit for uart in self.chip.uarts.values()}, "UART in use"
        assert tx.number < 34 and timeout == 0 and min(rxbuf, txbuf) > 128
        self.unit, self.rxbuf, self._room = unit, rxbuf, txbuf + 128
        self._us_a_byte, self._done_at = 1e7 / baud, 0
        self.received, self.sent = bytearray(), bytearray()
        self.chip.uarts[tx.number] = self.chip.uarts[rx.number] = self

    def any(self):
        return len(self.received)

    def read(self, count):
        data = bytes(self.received[:count])
        del self.received[:count]
        return data or None

    def write(self, data):
        self._done_at = max(self._done_at, self.chip.us) + len(data) * self._us_a_byte
        assert self._done_at - self.chip.us <= self._room * self._us_a_byte, "this would block"
        self.sent += data
        return len(data)

    def txdone(self):
        return self.chip.us >= self._done_at


class Timer:
    ONE_SHOT = 0

    def __init__(self, unit):
        if not 0 <= unit < 4:
            raise ValueError("invalid Timer number")
        self._unit = unit

    def init(self, *, callback, period=None, freq=None, mode=1):
        def call():
            if mode == self.ONE_SHOT:
                self.deinit()
            callback(self)

        every = period * 1000 if freq is None else 1e6 / freq
        assert every >= 500, "soft callbacks this frequent would starve the controller"
        self.chip.timers[self._unit] = SimpleNamespace(
            every=every, due=self.chip.us + every, call=call
        )

    def deinit(self):
        self.chip.timers.pop(self._unit, None)


class WDT:
    def __init__(self, *, timeout=5000):
        self.chip.watchdog_us = timeout * 1000
        self.feed()

    def feed(self):
        self.chip.fed_at = self.chip.us
