"""A tracker on the RS-485 bus: a unit that answers a master, or the leader of a field."""

from struct import pack

from sunward.compat import const, seldom
from sunward.network.modbus.block import ALARM, Block
from sunward.network.modbus.frames import Framer, seal
from sunward.network.modbus.requests import answer
from sunward.network.modbus.sunspec import SunSpec
from sunward.network.remote import Remote
from sunward.reasons import FAULT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.controller import Controller

_TICKS = const(0x3FFFFFFF)
_IDLE_MS = const(1000)  # the bus wakes the board
_BEAT_S = const(2)
_RETRY_MS = const(50)
_FRAME_MS = const(300)


class Modbus:
    @seldom("bus")
    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        values, pins = controller.values, controller.wiring["pins"]
        self._silent = self._windy = False
        self._heard = self._beat_due = self._overdue_ms = 0
        parity = {"even": 0, "odd": 1}.get(values["modbus.parity"])
        self._bus = bus = controller.board.rs485(
            pins["rs485_tx"], pins["rs485_rx"], pins["rs485_de"], values["modbus.baud"], parity
        )
        self._framer = Framer(values["modbus.baud"], ALARM)
        remote = Remote(controller, "modbus")
        self._blocks = (SunSpec(controller, remote, bus.serial), Block(controller, remote))
        self._ticks = controller.board.ticks_ms()
        if controller.state.values.setdefault("master_silent", False):
            self._heard = -3601  # a reset is no sign of the master
        self._watch_master(0)
        controller.bus = bus  # last, as it also says that this part is running

    def step(self) -> int:
        controller, framer = self._controller, self._framer
        ticks = controller.board.ticks_ms()
        ms, self._ticks = (ticks - self._ticks) & _TICKS, ticks
        try:
            data = self._bus.read()
            if controller.values["modbus.leader"]:
                return self._lead()
            for frame in framer.feed(data, ms):
                self._take(frame)
        finally:
            self._watch_master(ms)
        return framer.gap_ms if framer.waiting else _IDLE_MS

    def _take(self, frame: bytes) -> None:
        controller = self._controller
        unit, function = frame[0], frame[1]
        if function < 0x80 and unit in (0, controller.values["modbus.unit"]):
            self._heard = controller.clock.now
            if unit:
                self._bus.write(seal(frame[:1] + answer(frame[1:], self._blocks)))
            elif function in (6, 16):
                answer(frame[1:], self._blocks)

    def _watch_master(self, ms: int) -> None:
        controller = self._controller
        limit_s = controller.values["modbus.silence_s"]
        silent = 0 < limit_s <= controller.clock.now - self._heard - 1
        # The first of these steps may follow a long sleep, in which the master spoke.
        overdue_ms = min(self._overdue_ms + min(ms, _RETRY_MS), _FRAME_MS)
        self._overdue_ms = overdue_ms if silent else 0
        if self._framer.waiting and not self._silent and self._overdue_ms < _FRAME_MS:
            return  # what is coming in may be the master
        if silent != self._silent or silent and not controller.imposed & FAULT:  # after `clear`
            self._silent = silent
            controller.imposed = controller.imposed & ~FAULT | (FAULT if silent else 0)
            controller.faults.set("master-silent", silent, "for over %d s" % limit_s)
            controller.decide()
        controller.state.put("master_silent", silent)

    def _lead(self) -> int:
        """Tell the field of the wind at once, and that the leader is alive every few seconds."""
        wind, now = self._controller.wind, self._controller.clock.now
        self._heard = now
        blind = not wind.anemometer or bool(wind.anemometer.failure)
        windy = blind or wind.holding and wind.calm_ms < 1000 * _BEAT_S
        if now >= self._beat_due or windy and not self._windy:
            left_s = (wind.hold_ms - wind.calm_ms) // 1000 + _BEAT_S
            hold_s = min(left_s, 0xFFFF) if wind.holding else 0
            if not self._bus.write(seal(pack(">BBHHBHH", 0, 16, ALARM, 2, 4, int(windy), hold_s))):
                return _RETRY_MS
            self._beat_due, self._windy = now + _BEAT_S, windy
        return _IDLE_MS
