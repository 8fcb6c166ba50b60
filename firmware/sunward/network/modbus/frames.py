"""Modbus RTU framing, for a loop that cannot time each byte.

A master falls silent after a request, so the request is whatever ends with the silence, even if
the gap before it went unseen, or a converter split it.
"""

from sunward.compat import const

_LONGEST = const(256)
_LONGEST_UNMARKED = const(29)  # a write of ten registers
_JOIN_MS = const(200)
_MOST_SEARCHES = const(8)


def crc(data: bytes) -> int:
    """0 for a whole frame. This form needs neither a table nor a loop over bits."""
    total = 0xFFFF
    for byte in data:
        low = (total ^ byte) & 0xFF
        odd = 0x6996 >> ((low ^ low >> 4) & 15) & 1
        total = total >> 8 ^ low << 6 ^ low << 7 ^ odd * 0xC001
    return total


def seal(body: bytes) -> bytes:
    return body + crc(body).to_bytes(2, "little")


class Framer:
    """Broadcasts that write the register `urgent` are found wherever they lie."""

    def __init__(self, baud: int, urgent: int) -> None:
        # Three and a half characters, and a tick for the clock's coarseness.
        self.gap_ms = max(38500 // baud + 1, 2) + 1
        self.waiting = False  # for the line to fall silent
        self._urgent = urgent.to_bytes(2, "big")
        self._kept = self._run = b""  # before the last silence, and since
        self._quiet_ms = 0

    def feed(self, data: bytes, ms: int) -> "list[bytes]":
        """Takes what came in the last `ms`; returns the sound frames, without their checksums."""
        self._quiet_ms = min(self._quiet_ms + ms, _JOIN_MS)
        if self._quiet_ms == _JOIN_MS:
            self._kept = b""
        found: list[bytes] = []
        if data:
            self.waiting, self._quiet_ms = True, 0
            self._run = run = self._run + data
            if len(run) > 2 * _LONGEST:
                found = self._buried(run)
                self._kept, self._run = b"", run[-_LONGEST:]
        elif self.waiting and self._quiet_ms >= self.gap_ms:
            found = self._close()
        return found

    def _close(self) -> "list[bytes]":
        run, joined = self._run, self._kept + self._run
        self.waiting, self._kept, self._run = False, b"", b""
        if _sound(run):
            return [run[:-2]]
        if len(joined) > len(run) and _sound(joined):
            return [joined[:-2]]
        found = self._buried(joined)
        for size in range(8, min(len(joined), _LONGEST_UNMARKED) + 1):
            if _request_size(joined, len(joined) - size) == size and _sound(joined[-size:]):
                return found + [joined[-size:-2]]
        if not found:
            self._kept = joined[-_LONGEST:]
        return found

    def _buried(self, run: bytes) -> "list[bytes]":
        found, end = [], len(run)
        for _ in range(_MOST_SEARCHES):
            end = run.rfind(self._urgent, 2, end)
            if end < 0:
                break
            start = end - 2
            size = _request_size(run, start)
            frame = run[start : start + min(size, _LONGEST_UNMARKED)]
            if len(frame) == size and not run[start] and _sound(frame):
                found.append(frame[:-2])
        return found


def _sound(frame: bytes) -> bool:
    return 4 <= len(frame) <= _LONGEST and not crc(frame)


def _request_size(run: bytes, start: int) -> int:
    """Of a read or write of registers that starts here; else 0."""
    function = run[start + 1]
    if function == 16 and start + 6 < len(run):
        return 9 + run[start + 6]
    return 8 if function in (3, 4, 6) else 0
