"""Runs under MicroPython: the firmware on the bench, with the HAL's own radio and sockets.

Only the Wi-Fi driver is a stand-in. Between steps it evaluates lines of input and prints each
value as JSON. The bench skips its waits unless `wall` is set; then every delay counts against it.
"""

import json
import select
import sys
import time

from bench import PINS, Bench


class StandIn:
    STA_IF = 0

    def __getattr__(self, name):
        return lambda *arguments: b"\xbe\x4c" if name == "unique_id" else self


sys.modules["network"] = sys.modules["machine"] = StandIn()


class Live(Bench):
    def __init__(self, settings, authority, name_port, wall):
        self.wall, self.name_port, self.longest_ms = False, name_port, 0
        self.booted, self.gust_at = False, None
        super().__init__(1813564800, settings)  # 2027-06-21T08:00Z
        self.events = []
        self.runtime.log.listener = lambda event, details: self.events.append(details)
        if authority:
            with open(authority, "rb") as file:
                self.files.write("mqtt_ca", file.read())
        self.run(400)
        self.wall, self.booted = wall, True

    def radio(self):
        from sunward_hal.listener import Listener
        from sunward_hal.radio import Radio
        from sunward_hal.sockets import Tcp

        def read(socket, plain=Tcp.read):
            data = plain(socket)
            self.received += len(data)
            return data

        Tcp.read, self.received = read, 0
        radio = Radio()
        radio.name_server = lambda: ("127.0.0.1", self.name_port)
        radio.address = lambda: "127.0.0.1"
        radio.listen = lambda port: Listener("127.0.0.1", port)
        radio.problem = lambda: "" if self.booted else "no link"
        radio.ticks_ms = lambda: time.ticks_diff(time.ticks_ms(), BEGAN) if self.booted else 0
        return radio

    def advance(self, ms):
        if self.gust_at is not None and self.ms + ms >= self.gust_at:
            calm_ms = max(self.gust_at - self.ms, 0)
            super().advance(calm_ms)
            ms, self.wind_m_s = ms - calm_ms, 30
        super().advance(ms)

    def step(self):
        began = time.ticks_ms()
        delay = self.runtime.step()
        took = time.ticks_diff(time.ticks_ms(), began)
        self.longest_ms = max(self.longest_ms, took)
        if self.wall:
            self.advance(took)
        waited = time.ticks_ms()
        time.sleep_ms(delay if self.wall else 2)
        return time.ticks_diff(time.ticks_ms(), waited) if self.wall else delay

    def time_until(self, done):
        """Milliseconds on the bench until a step makes it true."""
        began = self.ms
        while self.ms - began < 20000:
            delay = self.step()
            if done():
                break
            self.advance(delay)
        return self.ms - began

    def driving(self):
        return bool(self.duties[PINS["axis1_a"]] or self.duties[PINS["axis1_b"]])

    def gust_then_stall(self, after_ms=0):
        """From the 3 s mean passing its limit to the stow, and from a jam to the cut."""
        controller = self.runtime.services.controller
        self.time_until(lambda: not controller.motion.busy)
        self.gust_at = self.ms + after_ms
        self.time_until(lambda: self.ms >= self.gust_at)
        late_ms = self.ms - self.gust_at
        stow_ms = late_ms + self.time_until(
            lambda: controller.plan.state == "wind" and self.driving()
        )
        until = self.ms + 2000
        self.time_until(lambda: self.ms > until)
        assert self.driving()
        self.jammed = True
        cut_ms = self.time_until(lambda: not self.driving())
        return stow_ms - 3000 * (18 - 0.8) / (30 - 0.8), cut_ms


BEGAN = time.ticks_ms()
live = Live(*json.loads(sys.stdin.readline()))
controller = live.runtime.services.controller
lines = select.poll()
lines.register(sys.stdin, select.POLLIN)
while True:
    live.advance(live.step())
    if lines.poll(0):
        line = sys.stdin.readline()
        if not line:
            break
        print(json.dumps(eval(line)))
