"""Modbus RTU framing, for a loop that cannot time each byte.

A master falls silent after a request, so the request is whatever ends with the silence, even if
the gap before it went unseen, or a converter split it.
"""

from sunward.compat import const
from sunward.drivers.modbus_crc import crc

_CRC_BYTES = const(2)

_READ_HOLDING = const(3)
_READ_INPUT = const(4)
_WRITE_ONE = const(6)
_WRITE_MANY = const(16)
_ADDRESS_AT = const(2)  # after the unit and the function
_DATA_SIZE_AT = const(6)  # in a write of many registers
_SHORTEST_FRAME_BYTES = const(4)
_FIXED_REQUEST_BYTES = const(8)
_LONGEST_FRAME_BYTES = const(256)
_LONGEST_SOUGHT_BYTES = const(29)  # of a request with no gap before it: a write of ten registers
_MOST_SEARCHES = const(8)

_GAP_MS_AT_ONE_BAUD = const(38500)  # three and a half characters of eleven bits
_SHORTEST_GAP_MS = const(2)
_JOIN_WITHIN_MS = const(200)  # parts that come further apart are not of one frame


class Framer:
    """Broadcasts that write `urgent_register` are found wherever they lie."""

    def __init__(self, baud: int, urgent_register: int) -> None:
        # Rounded up, and a tick more for the clock's coarseness.
        self.gap_ms = max(_GAP_MS_AT_ONE_BAUD // baud + 1, _SHORTEST_GAP_MS) + 1
        self.awaits_silence = False
        self._urgent_address = urgent_register.to_bytes(2, "big")
        self._before_silence = b""  # what made no frame, and may be the start of one
        self._since_silence = b""
        self._quiet_ms = 0

    def feed(self, data: bytes, ms: int) -> "list[bytes]":
        """Takes what came in the last `ms`; returns the sound frames, without their checksums."""
        self._quiet_ms = min(self._quiet_ms + ms, _JOIN_WITHIN_MS)
        if self._quiet_ms == _JOIN_WITHIN_MS:
            self._before_silence = b""
        found: list[bytes] = []
        if data:
            self.awaits_silence, self._quiet_ms = True, 0
            self._since_silence = heard = self._since_silence + data
            if len(heard) > 2 * _LONGEST_FRAME_BYTES:
                found = self._urgent_frames(heard)
                self._before_silence, self._since_silence = b"", heard[-_LONGEST_FRAME_BYTES:]
        elif self.awaits_silence and self._quiet_ms >= self.gap_ms:
            found = self._frames_at_silence()
        return found

    def _frames_at_silence(self) -> "list[bytes]":
        heard, joined = self._since_silence, self._before_silence + self._since_silence
        self.awaits_silence, self._before_silence, self._since_silence = False, b"", b""
        if _sound(heard):
            return [heard[:-_CRC_BYTES]]
        if len(joined) > len(heard) and _sound(joined):
            return [joined[:-_CRC_BYTES]]
        found = self._urgent_frames(joined)
        for size in range(_FIXED_REQUEST_BYTES, min(len(joined), _LONGEST_SOUGHT_BYTES) + 1):
            if _request_bytes(joined, len(joined) - size) == size and _sound(joined[-size:]):
                return found + [joined[-size:-_CRC_BYTES]]
        if not found:
            self._before_silence = joined[-_LONGEST_FRAME_BYTES:]
        return found

    def _urgent_frames(self, heard: bytes) -> "list[bytes]":
        found, end = [], len(heard)
        for _ in range(_MOST_SEARCHES):
            end = heard.rfind(self._urgent_address, _ADDRESS_AT, end)
            if end < 0:
                break
            start = end - _ADDRESS_AT
            size = _request_bytes(heard, start)
            frame = heard[start : start + min(size, _LONGEST_SOUGHT_BYTES)]
            if len(frame) == size and not heard[start] and _sound(frame):
                found.append(frame[:-_CRC_BYTES])
        return found


def _sound(frame: bytes) -> bool:
    return _SHORTEST_FRAME_BYTES <= len(frame) <= _LONGEST_FRAME_BYTES and not crc(frame)


def _request_bytes(heard: bytes, start: int) -> int:
    """The size of a read or write of registers that starts here; else 0."""
    function = heard[start + 1]
    if function == _WRITE_MANY and start + _DATA_SIZE_AT < len(heard):
        return _DATA_SIZE_AT + 1 + heard[start + _DATA_SIZE_AT] + _CRC_BYTES
    return _FIXED_REQUEST_BYTES if function in (_READ_HOLDING, _READ_INPUT, _WRITE_ONE) else 0
