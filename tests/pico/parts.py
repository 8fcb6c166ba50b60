"""What can be wired to the emulated Pico."""

from datetime import datetime, timedelta


class Motor:
    """An actuator behind a dual-PWM bridge, with a quadrature encoder and an end stop at 0.

    `position` is in counts from that stop, and `rate` in counts a second at full duty.
    """

    def __init__(self, pico, pins, axis, rate, position):
        self.position, self._rate, self._pico = position, rate, pico
        self.bridge = (pins[f"{axis}_a"], pins[f"{axis}_b"])
        self._halls = (pins[f"{axis}_hall_a"], pins[f"{axis}_hall_b"])
        self._part = 0.0  # of a count
        self.jammed = False
        self.shorted = False  # both halves were on at once
        self._show()
        pico.every(self._turn)

    @property
    def duty(self):
        """Positive outward."""
        outward, homeward = (self._pico.duty(pin) or 0 for pin in self.bridge)
        self.shorted |= bool(outward and homeward)
        return outward - homeward

    def _turn(self):
        duty = self.duty
        if not duty or self.jammed:
            return 0.002
        self._part += duty
        if abs(self._part) >= 1:
            step = 1 if self._part > 0 else -1
            self._part -= step
            self.position = max(self.position + step, 0)
            self._show()
        return 1 / self._rate

    def _show(self):
        self._pico.drive(self._halls[0], self.position % 4 in (1, 2))
        self._pico.drive(self._halls[1], self.position % 4 in (2, 3))


class PlainMotor(Motor):
    """An actuator with end switches. It may have a potentiometer, from 0.5 to 2.5 V."""

    _TICK_S = 0.02

    def __init__(self, pico, pins, axis, linkage, position):
        self.position, self._linkage, self._pico = position, linkage, pico
        self.bridge = (pins[f"{axis}_a"], pins[f"{axis}_b"])
        self._wiper = pins.get(f"{axis}_pot")
        self.jammed = self.shorted = False
        self._show()
        pico.every(self._turn)

    def _turn(self):
        travel = 0 if self.jammed else self.duty * self._linkage.pulses_per_s * self._TICK_S
        self.position = min(max(self.position + travel, 0), self._linkage.travel)
        self._show()
        return self._TICK_S

    def _show(self):
        if self._wiper:
            self._pico.set_volts(self._wiper, 0.5 + 2 * self.position / self._linkage.travel)


class Pulses:
    """A square wave, such as an anemometer's. Set `hz` at any time."""

    def __init__(self, pico, pin, hz):
        self.hz, self._level = hz, 1
        self._drive = lambda level: pico.drive(pin, level)
        pico.every(self._toggle)

    def _toggle(self):
        self._level ^= bool(self.hz)
        self._drive(self._level)
        return 0.5 / (self.hz or 5)


class Ds3231:
    """With no `time`, its oscillator has stopped, as on a new part."""

    _FIELDS = "%S%M%H0%u%d%m%y"

    def __init__(self, pico, time=None):
        self.registers = bytearray(19)
        self.registers[15] = 0 if time else 0x80
        self.time = time or datetime(2000, 1, 1)
        attach_registers(pico.mcu.i2c[0], 0x68, self.registers)
        pico.every(self._tick)

    @property
    def time(self):
        return datetime.strptime(self.registers[:7].hex(), self._FIELDS)

    @time.setter
    def time(self, time):
        self.registers[:7] = bytes.fromhex(time.strftime(self._FIELDS))

    def _tick(self):
        self.time += timedelta(seconds=1)
        return 1


def attach_registers(bus, address, registers):
    """An I2C part whose first written byte selects a register."""
    pointer = None

    def connect(called, mode):
        nonlocal pointer
        if called == address and mode == 0:
            pointer = None
        bus.complete_connect(called == address)

    def write(byte):
        nonlocal pointer
        if pointer is None:
            pointer = byte
        else:
            registers[pointer] = byte
            pointer += 1
        bus.complete_write(True)

    def read(_):
        nonlocal pointer
        pointer += 1
        bus.complete_read(registers[pointer - 1])

    bus.on_connect, bus.on_write_byte, bus.on_read_byte = connect, write, read
