"""A small board and plant in plain Python, so that MicroPython and CPython can run the same script.

It has the default tracker's pins, two ideal actuators, and weather that a script sets.
"""

from sunward.dates.calendar import iso
from sunward.runtime import Runtime
from sunward.storage.records import pack_json

ROLES = (
    "axis1_a axis1_b axis1_hall_a axis1_hall_b axis2_a axis2_b axis2_hall_a axis2_hall_b "
    "wind rain snow ghi poa photo_up photo_down photo_left photo_right rs485_tx rs485_rx rs485_de"
)
PINS = {role: number for number, role in enumerate(ROLES.split())}
SETTINGS = {"site.latitude": 45.0, "site.longitude": 0.0, "clock.chip": "none"}
TRAVEL = 440 * 380
PULSES_PER_MS = 1.9


class Pin:
    def __init__(self, function):
        self.value = self.volts = self.duty_u16 = function


class Files:
    def __init__(self):
        self.contents = {}
        self.log_size = 0  # the log's text is not kept, so that it takes no heap

    def read(self, name, offset=0, size=-1):
        return self.contents.get(name)

    def write(self, name, data):
        self.contents[name] = data

    def append(self, name, data):
        self.log_size += len(data)

    def size(self, name):
        return self.log_size if name == "log" else len(self.contents.get(name, b""))

    def rename(self, old, new):
        self.log_size = 0

    def remove(self, name):
        self.contents.pop(name, None)


class Line:
    serial = "bench"

    def __init__(self):
        self.typed = self.written = b""

    def read(self):
        data, self.typed = self.typed[:256], self.typed[256:]
        return data

    def write(self, data):
        self.written += data
        return len(data)

    def sent(self):
        return True


class Bench:
    """Set `wind_m_s`, `ghi`, `rain` and `snow`, then `run`. `states` lists each one entered."""

    def __init__(self, utc, settings=None, first_tick=0, runtime=Runtime, new=False):
        self.wind_m_s, self.ghi, self.rain, self.snow = 0.8, 0.0, False, False
        self.ms, self.first_tick = 0, first_tick
        self.console, self.bus, self.files = Line(), Line(), Files()
        self.shafts = [TRAVEL / 2, TRAVEL / 2]
        self.duties = {PINS[axis + pin]: 0 for axis in ("axis1", "axis2") for pin in ("_a", "_b")}
        self.jammed = False
        self.wind_pulses = 0.0
        self.states = []
        given = SETTINGS.copy()
        given.update(settings or {})
        self.files.write("settings", pack_json("settings", given))
        self.runtime = runtime(self, {"name": "bench", "chip": "none", "pins": PINS, "parts": {}})
        assert self.runtime.services.controller, self.runtime.services.problem
        self.ask("time " + iso(utc))
        if not new:
            self.ask("auto")

    def ask(self, line):
        self.console.typed, self.console.written = line.encode() + b"\r", b""
        while self.console.typed or self.runtime.terminal.step(0):
            self.run(0.01)
        return self.console.written.decode().split("\r\n")[1:-1]

    def run(self, seconds, idle_s=10):
        end = self.ms + int(seconds * 1000)
        while self.ms < end:
            delay = self.runtime.step()
            controller = self.runtime.services.controller
            assert controller, self.runtime.services.problem
            if self.states[-1:] != [controller.plan.state]:
                self.states.append(controller.plan.state)
            if delay >= 250 and not controller.motion.busy:
                delay = idle_s * 1000
            self.advance(min(delay, end - self.ms))

    def advance(self, ms):
        self.ms += ms
        self.wind_pulses += self.wind_m_s / 0.667 * ms / 1000
        for index, axis in enumerate(("axis1", "axis2")):
            duty = self.duties[PINS[axis + "_a"]] - self.duties[PINS[axis + "_b"]]
            moved = 0 if self.jammed else duty / 65535 * PULSES_PER_MS * ms
            self.shafts[index] = min(max(self.shafts[index] + moved, 0), TRAVEL)

    # The board's interface.

    def ticks_ms(self):
        return (self.first_tick + self.ms) & 0x3FFFFFFF

    def pwm(self, pin, hz):
        def duty_u16(duty):
            self.duties[pin] = duty

        return Pin(duty_u16)

    def output(self, pin):
        return Pin(lambda level: None)

    def input(self, pin):
        return Pin(lambda: int(not (self.rain if pin == PINS["rain"] else self.snow)))

    def counter(self, pin, filter_us):
        return Pin(lambda: int(self.wind_pulses))

    def encoder(self, pin_a, pin_b, filter_us):
        return Pin(lambda: int(self.shafts[pin_a != PINS["axis1_hall_a"]]))

    def adc(self, pin):
        return Pin(lambda: 0.4 + self.ghi / 1000)

    def uart(self, tx, rx, baud, parity=None):
        return Line()

    def rs485(self, tx, rx, de, baud, parity):
        return self.bus

    def outputs_off(self):
        for pin in self.duties:
            self.duties[pin] = 0

    def reset(self):
        raise SystemExit("reset")

    def mem_free(self):
        return None
