"""Counts a bouncing contact on an ESP32, whose hardware filter ends at 12.8 us.

A timer samples the pin at a fixed rate, however fast it bounces. Flash writes and garbage
collection hold that timer up; the pulse counter, which sees every edge, fills the gap.
"""

from time import ticks_diff, ticks_us

from machine import Pin, Timer

from sunward_hal.standby import timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward_hal.board import Counter

_SHORTEST_PERIOD_US = 500


class Contact:
    def __init__(self, pin: Pin, edges: "Counter", filter_us: int) -> None:
        self._pin, self._edges, self._filter_us = pin, edges, filter_us
        self._count = 0
        self._level = self._seen = pin.value()  # accepted, and last sampled
        self._sampled_at: "Any" = ticks_us()
        self._held_us = self._blind_us = 0
        # The pulse counter's value when the pin was last at rest, and at the last pulse.
        self._edges_at_rest = edges.value()
        self._edges_at_pulse: "int | None" = None
        self._edges_a_pulse = 1

    def value(self) -> int:
        return self._count

    def sample(self, now: "Any") -> None:
        level = self._pin.value()
        gap = ticks_diff(now, self._sampled_at)
        self._sampled_at = now
        if gap > 2 * self._filter_us:
            self._blind_us += gap
            self._seen = -1
        if level != self._seen:
            self._seen, self._held_us = level, 0
        elif self._held_us + gap < self._filter_us:
            self._held_us += gap
        else:
            self._held_us = self._filter_us
            self._rest(level, self._edges.value())

    def _rest(self, level: int, edges: int) -> None:
        pulses = 1 if level > self._level else 0
        if self._blind_us:
            # A pulse brings about as many edges as the last one did. Some come with the rise
            # and some with the fall, which decides how to round.
            each = self._edges_a_pulse
            odd = each // 2 if level == self._level else (each - 1) * pulses
            pulses = (edges - self._edges_at_rest + odd) // each
            pulses = min(pulses, 1 + self._blind_us // (2 * self._filter_us))
            if edges != self._edges_at_rest:
                self._edges_at_pulse = None
        elif pulses:
            if self._edges_at_pulse is not None:
                self._edges_a_pulse = max(edges - self._edges_at_pulse, 1)
            self._edges_at_pulse = edges
        self._count = (self._count + pulses) & 0x3FFFFFFF
        self._level, self._edges_at_rest, self._blind_us = level, edges, 0


class Sampler:
    """One timer for all contacts."""

    def __init__(self) -> None:
        self.interrupted = False
        self._contacts: "list[Contact]" = []
        self._period_us = 1000000

    def add(self, pin: Pin, edges: "Counter", filter_us: int) -> Contact:
        self._contacts.append(Contact(pin, edges, filter_us))
        self._period_us = max(min(self._period_us, filter_us // 2), _SHORTEST_PERIOD_US)
        timer.init(freq=1000000 // self._period_us, callback=self._sample)
        return self._contacts[-1]

    def _sample(self, _: Timer) -> None:
        try:
            now = ticks_us()
            for contact in self._contacts:
                contact.sample(now)
        except KeyboardInterrupt:  # MicroPython would drop a Ctrl-C that lands in a callback
            self.interrupted = True
