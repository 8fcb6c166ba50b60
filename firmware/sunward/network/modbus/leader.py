"""The leader of a field, which broadcasts its wind stow, and an ordered hail or snow stow."""

from struct import pack

from sunward.compat import const
from sunward.drivers.modbus_crc import seal
from sunward.network.modbus.block import ALARM_REGISTER, STOW_REGISTERS
from sunward.orders import STOWS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.status import Status
    from sunward_hal.board import Rs485

_HEARTBEAT_S = const(2)
_IDLE_MS = const(1000)
_RETRY_MS = const(50)
_FRAME_GAP_MS = const(400)  # so that a busy follower still sees the silence between two frames
_STOW_MINUTES = const(2)  # a follower's stow lapses this long after the leader last named it
_BROADCAST = const(0)
_WRITE_ONE = const(6)
_WRITE_MANY = const(16)
_ALARM_REGISTERS = const(2)  # the alarm, and the hold
_ALARM_BYTES = const(4)
_LONGEST_HOLD_S = const(0xFFFF)
_MS_PER_S = const(1000)


class Leader:
    def __init__(self, bus: "Rs485") -> None:
        self._bus = bus
        self._heartbeat_due_s = 0
        self._told_windy = False  # as the last heartbeat said
        self._told_stow = ""
        self._waiting: list[bytes] = []  # the frames that follow that heartbeat
        self._gap_left_ms = 0

    def step(self, status: "Status", ms: int) -> int:
        """Tell the field of a stow at once, and that the leader is alive every few seconds."""
        now_s, hold = status.uptime_s(), status.wind_hold()
        asked = [stow[0] for stow in status.stows()]
        stow = "hail" if "hail" in asked else "snow" if "snow" in asked else ""
        calm_ms, left_ms = hold or (0, 0)
        windy = bool(hold) and calm_ms < _MS_PER_S * _HEARTBEAT_S
        windy = windy or "wind" in asked or status.gust_m_s() is None
        has_news = windy and not self._told_windy or stow != self._told_stow
        self._gap_left_ms = max(self._gap_left_ms - ms, 0)
        if has_news or now_s >= self._heartbeat_due_s:
            hold_s = min(left_ms // _MS_PER_S + _HEARTBEAT_S, _LONGEST_HOLD_S) if hold else 0
            if not self._send(_alarm_frame(windy, hold_s)):
                return _RETRY_MS
            self._waiting = [_stow_frame(stow, _STOW_MINUTES)] if stow else []
            if self._told_stow not in ("", stow):
                self._waiting.append(_stow_frame(self._told_stow, 0))
            self._heartbeat_due_s = now_s + _HEARTBEAT_S
            self._told_windy, self._told_stow = windy, stow
        elif self._waiting and not self._gap_left_ms and self._send(self._waiting[0]):
            self._waiting.pop(0)
        return (self._gap_left_ms or _RETRY_MS) if self._waiting else _IDLE_MS

    def _send(self, frame: bytes) -> bool:
        self._gap_left_ms = _FRAME_GAP_MS
        return bool(self._bus.write(seal(frame)))


def _alarm_frame(windy: bool, hold_s: int) -> bytes:
    head = pack(">BBHH", _BROADCAST, _WRITE_MANY, ALARM_REGISTER, _ALARM_REGISTERS)
    return head + pack(">BHH", _ALARM_BYTES, int(windy), hold_s)


def _stow_frame(kind: str, minutes: int) -> bytes:
    return pack(">BBHH", _BROADCAST, _WRITE_ONE, STOW_REGISTERS + STOWS.index(kind), minutes)
