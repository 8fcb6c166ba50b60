"""A Modbus RTU master that polls the sensors on the RS-485 port, one at a time, and never waits.

A sensor's driver calls `pins.modbus_master(values).poll(...)` once, and then reads the `Poll`.
The loop steps the master.
"""

from struct import pack, unpack

from sunward.compat import const
from sunward.drivers.modbus_crc import crc, seal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.values import Values
    from sunward_hal.board import Board

_ANEMOMETER_BAUD = const(4800)  # as Renke's and its copies are sold
_USUAL_BAUD = const(9600)
_TICKS_MASK = const(0x3FFFFFFF)
_BYTE_MS_AT_ONE_BAUD = const(10000)
_GAP_BYTES = const(4)  # of silence between frames
_ANSWER_WITHIN_MS = const(200)  # beside the time that the bytes take
_LOOK_AGAIN_MS = const(10)
_IDLE_MS = const(1000)

_READ_HOLDING = const(3)
_REFUSED = const(0x83)
_REQUEST_BYTES = const(8)
_HEAD_BYTES = const(3)  # the unit, the function, and the size or the refusal's code
_CRC_BYTES = const(2)


class Poll:
    """A run of holding registers of one unit.

    `registers` are the latest that came, unsigned, and empty before the first. `replies` counts
    them, so that a reader can tell a new one. `misses` counts the requests in a row that had no
    sound reply, and `problem` says what became of the last of those.
    """

    def __init__(self, unit: int, first: int, count: int, period_ms: int) -> None:
        self.registers: tuple[int, ...] = ()
        self.replies = self.misses = 0
        self.problem = ""
        self.request = seal(pack(">BBHH", unit, _READ_HOLDING, first, count))
        self.reply_bytes = _HEAD_BYTES + 2 * count + _CRC_BYTES
        self._count = count
        self._period_ms = self._since_asked_ms = period_ms
        self._since_reply_ms = 0
        self._listener: Callable[[int], None] | None = None

    def tell(self, listener: "Callable[[int], None]") -> None:
        """Call this at each reply, with the milliseconds since the one before."""
        self._listener = listener

    def set_period(self, period_ms: int) -> None:
        self._period_ms = period_ms

    def due_in_ms(self) -> int:
        return self._period_ms - self._since_asked_ms

    def age(self, ms: int) -> None:
        self._since_asked_ms += ms
        self._since_reply_ms = min(self._since_reply_ms + ms, _TICKS_MASK)

    def asked(self) -> None:
        self._since_asked_ms = 0

    def take(self, heard: bytes) -> bool:
        """Whether the reply is among these bytes. A bus that is let go can add a stray one."""
        frame = self._find(heard, bytes((_READ_HOLDING, 2 * self._count)), self.reply_bytes)
        if frame:
            self.registers = unpack(">%dH" % self._count, frame[_HEAD_BYTES:-_CRC_BYTES])
            self.replies = (self.replies + 1) & _TICKS_MASK
            self.misses, self.problem = 0, ""
            span_ms, self._since_reply_ms = self._since_reply_ms, 0
            if self._listener:
                self._listener(span_ms)
        return bool(frame)

    def miss(self, heard: bytes) -> None:
        self.misses = min(self.misses + 1, _TICKS_MASK)
        refusal = self._find(heard, bytes((_REFUSED,)), _HEAD_BYTES + _CRC_BYTES)
        if refusal:
            self.problem = "refuses the request with code %d" % refusal[2]
        else:
            self.problem = "gives garbled answers" if heard else "does not answer"

    def _find(self, heard: bytes, after_unit: bytes, size: int) -> bytes:
        start = heard.find(self.request[:1] + after_unit)
        frame = heard[start : start + size]
        return frame if start >= 0 and len(frame) == size and not crc(frame) else b""


class ModbusMaster:
    def __init__(self, board: "Board", pins: "dict[str, int]", values: "Values") -> None:
        usual_baud = _ANEMOMETER_BAUD if values["wind.sensor"] == "modbus" else _USUAL_BAUD
        self._baud: int = values.get("rs485.baud") or usual_baud
        self._port = board.rs485(
            pins["rs485_tx"], pins["rs485_rx"], pins["rs485_de"], self._baud, None
        )
        self._ticks_ms = board.ticks_ms
        self._last_ticks = board.ticks_ms()
        self._polls: list[Poll] = []
        self._awaited: Poll | None = None
        self._heard = b""
        self._busy_ms = 0  # until the reply is given up, or until the gap after it is over

    def poll(self, unit: int, first: int, count: int, period_ms: int) -> Poll:
        """Ask for `count` registers this often. When two are due, the longer overdue goes first."""
        self._polls.append(Poll(unit, first, count, period_ms))
        return self._polls[-1]

    def step(self) -> int:
        """Returns the most milliseconds that may pass before the next step."""
        ticks = self._ticks_ms()
        ms, self._last_ticks = (ticks - self._last_ticks) & _TICKS_MASK, ticks
        self._busy_ms = max(self._busy_ms - ms, 0)
        for poll in self._polls:
            poll.age(ms)
        data = self._port.read()  # what nobody asked for is dropped
        if self._awaited:
            return self._listen(self._awaited, data)
        if self._busy_ms or not self._polls:
            return self._busy_ms or _IDLE_MS
        poll = min(self._polls, key=Poll.due_in_ms)
        if poll.due_in_ms() > 0:
            return poll.due_in_ms()
        if not self._port.write(poll.request):
            return _LOOK_AGAIN_MS
        poll.asked()
        exchange_ms = self._ms_for(_REQUEST_BYTES + _GAP_BYTES + poll.reply_bytes)
        self._awaited, self._heard, self._busy_ms = poll, b"", exchange_ms + _ANSWER_WITHIN_MS
        return exchange_ms + _LOOK_AGAIN_MS

    def _listen(self, poll: Poll, data: bytes) -> int:
        self._heard = (self._heard + data)[-2 * poll.reply_bytes :]
        if not poll.take(self._heard):
            if self._busy_ms:
                return min(self._busy_ms, 2 * _LOOK_AGAIN_MS)
            poll.miss(self._heard)
        self._awaited, self._busy_ms = None, self._ms_for(_GAP_BYTES)
        return self._busy_ms

    def _ms_for(self, count_bytes: int) -> int:
        return count_bytes * _BYTE_MS_AT_ONE_BAUD // self._baud + 1
