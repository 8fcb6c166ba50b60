"""The state and the clock behind the stand-in `machine`, and the port's other built-in modules."""

from types import SimpleNamespace

from tests.hal.esp32_machine import Reset, make_machine
from tests.hal.flash import Flash
from tests.hal.interpreter import Interpreter

_PERIOD = 2**30
_CONSOLE_US_A_BYTE = 1e7 / 115200


def _ticks_diff(late, early):
    return (late - early + _PERIOD // 2) % _PERIOD - _PERIOD // 2


class Esp32:
    def __init__(self):
        self.flash = Flash("esp32")
        self.us = 0.0
        self.levels, self.changed_at, self.volts, self.i2c_parts = {}, {}, {}, {}
        self.outputs = {}
        self.typed, self.printed = bytearray(), bytearray()
        self.watchdog_us = self.fed_at = None
        self.on_sleep = lambda: None  # may raise KeyboardInterrupt
        self._console_done_at = 0
        self.soft_reset()

    def soft_reset(self):
        """As on the chip, output levels and the watchdog stay."""
        self.pwm, self.counters, self.uarts, self.timers = {}, {}, {}, {}
        stdin = SimpleNamespace(buffer=SimpleNamespace(read=self._read))
        stdout = SimpleNamespace(buffer=SimpleNamespace(write=self._write))
        poller = SimpleNamespace(register=lambda stream, events: None, ipoll=self._poll)
        time = SimpleNamespace(
            ticks_ms=lambda: int(self.us // 1000) % _PERIOD,
            ticks_us=lambda: int(self.us) % _PERIOD,
            ticks_diff=_ticks_diff,
            sleep_us=self.wait_us,
        )
        modules = {
            "machine": make_machine(self),
            "micropython": SimpleNamespace(kbd_intr=lambda character: None),
            "sys": SimpleNamespace(platform="esp32", stdin=stdin, stdout=stdout),
            "select": SimpleNamespace(poll=lambda: poller, POLLIN=1),
            "gc": SimpleNamespace(collect=lambda: None, mem_free=lambda: 110_000),
            "os": self.flash.os,
            "time": time,
        }
        self.python = Interpreter(modules, open=self.flash.open, print=lambda text: None)

    def reset(self):
        self.watchdog_us = None
        self.soft_reset()
        raise Reset

    def wait_us(self, us, busy=False):
        """While `busy`, as in a flash write, callbacks queue up to eight deep and then run."""
        end, queued = self.us + us, []
        while timer := min(self.timers.values(), key=lambda timer: timer.due, default=None):
            if timer.due > end:
                break
            self._advance(timer.due)
            timer.due += timer.every
            queued.append(timer.call) if busy else timer.call()
        self._advance(end)
        return queued[:8]

    def _advance(self, us):
        if self.watchdog_us and us > self.fed_at + self.watchdog_us:
            self.us = self.fed_at + self.watchdog_us
            self.reset()
        self.us = us

    def drive(self, pin, level):
        for counter in self.counters.values():
            counter.settle()
        if self.levels.get(pin) != level:
            self.levels[pin], self.changed_at[pin] = int(level), self.us

    def duty(self, pin):
        return self.pwm[pin].duty if pin in self.pwm else self.outputs.get(pin)

    def _poll(self, ms):
        if ms and not self.typed:
            self.wait_us(ms * 1000)
            self.on_sleep()
        return [("stdin", 1)] if self.typed else []

    def _read(self, count):
        assert len(self.typed) >= count, "this would block"
        return bytes(self.typed.pop(0) for _ in range(count))

    def _write(self, data):
        self._console_done_at = max(self._console_done_at, self.us) + len(data) * _CONSOLE_US_A_BYTE
        assert self._console_done_at - self.us < 129 * _CONSOLE_US_A_BYTE, "this would block"
        self.printed += data
