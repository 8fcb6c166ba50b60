"""A tracker on the RS-485 bus: a unit that answers a master, or the leader of a field."""

from sunward.compat import const, load, seldom
from sunward.drivers.modbus_crc import seal
from sunward.network.modbus.block import ALARM_REGISTER, Block
from sunward.network.modbus.frames import Framer
from sunward.network.modbus.requests import answer
from sunward.network.modbus.sunspec import SunSpec
from sunward.network.remote import Remote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.modbus.leader import Leader
    from sunward.services import Services

_TICKS_MASK = const(0x3FFFFFFF)
_IDLE_MS = const(1000)  # the bus wakes the board
_RETRY_MS = const(50)
_FRAME_GRACE_MS = const(300)  # how long a frame that is coming in may put off a stow
_LONG_AGO_S = const(3601)  # longer than any modbus.silence_s
_BROADCAST = const(0)
_WRITE_ONE = const(6)
_WRITE_MANY = const(16)
_EXCEPTION_FLAG = const(0x80)


class Modbus:
    @seldom("bus")
    def __init__(self, services: "Services") -> None:
        # The blocks share these two: on a board, each call loads another copy of the code.
        self._status = status = services.status()
        self._orders = orders = services.orders()
        values, pins, board = status.settings(), services.pins, services.board
        self._master_silent = False
        self._leader: Leader | None = None
        self._overdue_ms = 0  # since the master's silence reached its limit
        # A reset is no sign of the master.
        self._master_heard_s = -_LONG_AGO_S if status.stored("master_silent", False) else 0
        parity = {"even": 0, "odd": 1}.get(values["modbus.parity"])
        self._bus = bus = board.rs485(
            pins["rs485_tx"], pins["rs485_rx"], pins["rs485_de"], values["modbus.baud"], parity
        )
        self._framer = Framer(values["modbus.baud"], ALARM_REGISTER)
        remote = Remote(services, status, orders, "modbus")
        self._blocks = (SunSpec(status, remote, bus.serial), Block(status, orders, remote))
        self._ticks_ms = board.ticks_ms
        self._last_step_ticks = board.ticks_ms()
        self._watch_master(0)
        services.share_bus(bus)  # last, as it also says that this part is running

    def step(self) -> int:
        framer, ticks = self._framer, self._ticks_ms()
        ms, self._last_step_ticks = (ticks - self._last_step_ticks) & _TICKS_MASK, ticks
        try:
            data = self._bus.read()
            if self._status.settings()["modbus.leader"]:
                self._master_heard_s = self._status.uptime_s()
                if not self._leader:
                    self._leader = load("sunward.network.modbus.leader").Leader(self._bus)
                return self._leader.step(self._status, ms)
            for frame in framer.feed(data, ms):
                self._take(frame)
        finally:
            self._watch_master(ms)
        return framer.gap_ms if framer.awaits_silence else _IDLE_MS

    def _take(self, frame: bytes) -> None:
        unit, function = frame[0], frame[1]
        if function < _EXCEPTION_FLAG and unit in (
            _BROADCAST,
            self._status.settings()["modbus.unit"],
        ):
            self._master_heard_s = self._status.uptime_s()
            if unit != _BROADCAST:
                self._bus.write(seal(frame[:1] + answer(frame[1:], self._blocks)))
            elif function in (_WRITE_ONE, _WRITE_MANY):
                answer(frame[1:], self._blocks, False)

    def _watch_master(self, ms: int) -> None:
        limit_s = self._status.settings()["modbus.silence_s"]
        silent = 0 < limit_s <= self._status.uptime_s() - self._master_heard_s - 1
        # The first of these steps may follow a long sleep, in which the master spoke.
        overdue_ms = min(self._overdue_ms + min(ms, _RETRY_MS), _FRAME_GRACE_MS)
        self._overdue_ms = overdue_ms if silent else 0
        if (
            self._framer.awaits_silence
            and not self._master_silent
            and self._overdue_ms < _FRAME_GRACE_MS
        ):
            return  # what is coming in may be the master
        if silent != self._master_silent:
            self._master_silent = silent
            self._orders.set_unguarded("master-silent", silent, "for over %d s" % limit_s)
        self._orders.store("master_silent", silent, False)
