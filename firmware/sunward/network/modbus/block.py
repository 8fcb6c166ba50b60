"""Sunward's own registers: orders, the wind alarm, the state, the sensors, the faults
and the stow requests.

The manual publishes these numbers, so entries may only be added at the ends.
"""

from struct import pack, unpack

from sunward.compat import const, seldom
from sunward.network.modbus.requests import BAD_ADDRESS, BAD_VALUE, Illegal, text
from sunward.orders import LONGEST_STOW_S, STOWS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.remote import Remote
    from sunward.orders import Orders
    from sunward.status import Status

ALARM_REGISTER = 1001
STOW_REGISTERS = 1052  # the first of them: this link's own request of each kind, in minutes
_FIRST_REGISTER = const(1000)
_WRITABLE_REGISTERS = const(3)
_NUMBER_REGISTERS = const(20)
_FAULT_NAME_REGISTERS = const(32)
_STOW_KINDS = const(4)
_REGISTER_BYTES = const(2)
_WITHOUT_END = const(0xFFFF)
_S_PER_MINUTE = const(60)
_NO_VALUE = const(-32768)
_LARGEST_SIGNED = const(32767)
_LARGEST_UNSIGNED = const(0xFFFF)
_TENTHS = const(10)
_LAST_WRITABLE_ORDER = const(4)  # manual control takes angles, and so goes through SunSpec
_OTHER_FAULT_BIT = const(1)
_ORDERS = ("", "wind", "snow", "hail", "cleaning", "manual")
_STATES = (
    "tracking low_radiation rain night no_clock manual homing low_battery snow hail wind fault "
    "halted"
)
# A fault's bit, by the first word of its name. Bit 0 is for all others.
_FAULT_BITS = (
    "axis1",
    "axis2",
    "anemometer",
    "master",
    "pyranometer panel photo rain snow temperature supply",
    "clock gps ntp",
    "storage log",
    "wifi mqtt modbus modbus_tcp",
)
# Each reading, and the register's counts in one of its units.
_SENSORS = (
    ("wind_gust_m_s", _TENTHS),
    ("wind_mean_m_s", _TENTHS),
    ("ghi_w_m2", 1),
    ("poa_w_m2", 1),
    ("temperature_c", _TENTHS),
    ("supply_v", _TENTHS),
    ("rain", 1),
    ("snow", 1),
)


class Block:
    first_register = _FIRST_REGISTER
    register_count = _NUMBER_REGISTERS + _FAULT_NAME_REGISTERS + _STOW_KINDS + 1

    def __init__(self, status: "Status", orders: "Orders", remote: "Remote") -> None:
        self._status, self._orders = status, orders
        self._remote = remote

    @seldom("registers")
    def read(self, offset: int, count: int) -> bytes:
        status = self._status
        found, sensed = status.summary(), dict(status.readings())
        axis1_deg, axis2_deg = ([axis["angle"] for axis in found["axes"]] + [None, None])[:2]
        angles_deg = (found["tilt"], found["azimuth"], axis1_deg, axis2_deg)
        numbers = [(angle_deg, _TENTHS) for angle_deg in angles_deg]
        numbers += [(sensed.get(name), scale) for name, scale in _SENSORS]
        data = pack(
            ">6H",
            _ORDERS.index(status.order()),
            int(status.wind_hold() is not None),
            min(found["wind_hold_s"], _LARGEST_UNSIGNED),
            _STATES.split().index(found["state"]),
            int(status.motors_busy()),
            _fault_bits(found["faults"]),
        )
        for value, scale in numbers:
            data += pack(">h", _NO_VALUE if value is None else _clipped(value * scale))
        data += pack(">I", status.utc() or 0)
        data += text(" ".join(found["faults"]), _FAULT_NAME_REGISTERS)
        data += _stow_registers(self._orders, self._remote.source)
        return data[_REGISTER_BYTES * offset : _REGISTER_BYTES * (offset + count)]

    def write(self, offset: int, data: bytes, answered: bool) -> None:
        given = list(unpack(">%dH" % (len(data) // _REGISTER_BYTES), data))
        stow_index = _FIRST_REGISTER + offset - STOW_REGISTERS
        if len(given) == 1 and 0 <= stow_index < _STOW_KINDS:
            self._write_stow(STOWS[stow_index], given[0])
            return
        if offset + len(given) > _WRITABLE_REGISTERS:
            raise Illegal(BAD_ADDRESS)
        order, alarm, hold_s = ([0] * offset + given + [0, 0])[:_WRITABLE_REGISTERS]
        if order > _LAST_WRITABLE_ORDER or alarm > 1:
            raise Illegal(BAD_VALUE)
        sound_alarm = not answered  # its sender would never learn that it was lost with the order
        try:
            if order:
                self._remote.stow(_ORDERS[order])
            elif not offset:
                self._remote.auto()
            sound_alarm = True
        finally:
            if sound_alarm and (alarm or hold_s):  # protection, so it needs no permission
                self._orders.wind_alarm(None if alarm else hold_s, "alarm on the bus")

    @seldom("registers")
    def _write_stow(self, kind: str, minutes: int) -> None:
        if minutes == _WITHOUT_END:
            self._remote.stow(kind, only_add=True)
        elif minutes > LONGEST_STOW_S // _S_PER_MINUTE:
            raise Illegal(BAD_VALUE)
        elif minutes:
            self._remote.stow(kind, _S_PER_MINUTE * minutes)
        else:
            self._remote.release(kind)


def _stow_registers(orders: "Orders", source: str) -> bytes:
    """This link's own requests, and a bit for each kind that any source asks for."""
    stows, data, bits = orders.stow_requests(), b"", 0
    own, asked = stows.of(source), [row[0] for row in stows.rows]
    for index, kind in enumerate(STOWS):
        minutes = (own.get(kind, 0) + _S_PER_MINUTE - 1) // _S_PER_MINUTE
        data += pack(">H", _WITHOUT_END if own.get(kind) == 0 else minutes)
        bits |= (kind in asked) << index
    return data + pack(">H", bits)


def _clipped(value: float) -> int:
    return max(min(round(value), _LARGEST_SIGNED), -_LARGEST_SIGNED)


def _fault_bits(faults: "list[str]") -> int:
    bits = 0
    for fault in faults:
        word, bit = fault.split("-")[0], _OTHER_FAULT_BIT
        for index, words in enumerate(_FAULT_BITS):
            if word in words.split():
                bit = _OTHER_FAULT_BIT << (index + 1)
        bits |= bit
    return bits
