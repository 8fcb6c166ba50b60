"""SunSpec's common model and its tracker model, 601, for one tracker.

With two axes, elevation and azimuth are those of the direction that the panel faces. With one,
the model has only one of them, and that is the axis's own angle.
"""

from math import cos, radians, sin
from struct import pack, unpack

from sunward import VERSION
from sunward.compat import const, seldom
from sunward.dates.calendar import to_date, to_utc
from sunward.geometry.mount import tilt_azimuth
from sunward.network.modbus.requests import BAD_ADDRESS, BAD_VALUE, Illegal, text
from sunward.orders import STOWS, Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    from sunward.network.remote import Remote
    from sunward.status import Status

    Pair: TypeAlias = list[float | None]  # elevation and azimuth

_FIRST_REGISTER = const(40000)
_REGISTER_COUNT = const(122)
_REGISTER_BYTES = const(2)
_TRACKER_OFFSET = const(70)  # where model 601 starts
_GLOBAL_CONTROLS_OFFSET = const(90)
_CONTROLS_OFFSET = const(114)
# Offsets within either set of controls.
_ELEVATION = const(0)
_AZIMUTH = const(2)
_MODE = const(4)
_CONTROLS_END = const(5)

# A model starts with its number and its length in registers.
_COMMON_MODEL = const(1)
_COMMON_REGISTERS = const(66)
_TRACKER_MODEL = const(601)
_TRACKER_REGISTERS = const(48)
_END_MODEL = b"\xff\xff\0\0"
_LONG_TEXT_REGISTERS = const(16)
_SHORT_TEXT_REGISTERS = const(8)
_PAD = const(0x8000)
_NO_ANGLE = -0x80000000
_NO_DAY = const(0xFFFF)
_COUNTS_PER_DEG = const(100)
_SCALE_EXPONENT = const(-2)  # which says the same to a master
_TRACKER_COUNT = const(1)
_DEFAULT_UNIT = const(1)  # for a tracker that is not on RS-485
_DAY_S = const(86400)

_SET_POINT_ALARM = const(1)
_ELEVATION_ALARM = const(2)
_AZIMUTH_ALARM = const(4)
_STOWED_ALARM = const(8)  # Sunward's own: the model has no word for a stow
_STOWED_STATES = ("fault", "wind", "hail", "snow", "low_battery")
_MISSED_DEG = const(1)  # further than this from a set point is an alarm
_ZENITH_DEG = const(90)
_HALF_TURN_DEG = const(180)
_TURN_DEG = const(360)
_NEARLY_ZENITH_RAD = 1.5705

_AUTOMATIC = const(0)
_MANUAL = const(1)
_CALIBRATE = const(2)
_TYPES = {"fixed": 1, "horizontal": 2, "inclination": 2, "polar": 3, "vertical": 4}
_DUAL_AXIS_TYPE = const(5)


@seldom("sunspec")
class SunSpec:
    first_register = _FIRST_REGISTER
    register_count = _REGISTER_COUNT

    def __init__(self, status: "Status", remote: "Remote", serial: str) -> None:
        self._status = status
        self._remote = remote
        self._serial = serial
        self._set_point_deg: Pair = [None, None]
        self._set_point_awaits_mode = False  # it was changed in a stow, and has not been followed

    def read(self, offset: int, count: int) -> bytes:
        data = (
            self._common() if offset < _TRACKER_OFFSET else bytes(_REGISTER_BYTES * _TRACKER_OFFSET)
        )
        if offset + count > _TRACKER_OFFSET:
            data += self._tracker() + _END_MODEL
        return data[_REGISTER_BYTES * offset : _REGISTER_BYTES * (offset + count)]

    def write(self, offset: int, data: bytes, answered: bool) -> None:
        """The global controls and the tracker's are the same: elevation, azimuth and mode."""
        start = offset - (
            _CONTROLS_OFFSET if offset >= _CONTROLS_OFFSET else _GLOBAL_CONTROLS_OFFSET
        )
        end = start + len(data) // _REGISTER_BYTES
        if start not in (_ELEVATION, _AZIMUTH, _MODE) or end not in (
            _AZIMUTH,
            _MODE,
            _CONTROLS_END,
        ):
            raise Illegal(BAD_ADDRESS)
        before = _hundredths(self._set_point_deg) + pack(">H", self._mode())
        after = before[: _REGISTER_BYTES * start] + data + before[_REGISTER_BYTES * end :]
        elevation, azimuth, mode = unpack(">iiH", after)
        wanted = [
            None if value == _NO_ANGLE else value / _COUNTS_PER_DEG
            for value in (elevation, azimuth)
        ]
        self._check(wanted, mode)
        self._remote.require_control()
        order, has_mode = self._status.order(), end == _CONTROLS_END
        moves_set_point = wanted != self._set_point_deg
        if order in STOWS and not has_mode:
            self._set_point_awaits_mode = self._set_point_awaits_mode or moves_set_point
            self._set_point_deg = wanted
            return
        if order in STOWS and after == before:  # what was read is written back
            if start != _MODE:
                return
            if not self._set_point_awaits_mode:
                raise Refused("it is stowed")
        if mode == _MANUAL:
            self._remote.goto(self._angles(wanted))
        elif has_mode and mode == _CALIBRATE:
            self._remote.home()
        elif has_mode:
            self._remote.auto()
        self._set_point_deg, self._set_point_awaits_mode = wanted, False

    def _check(self, wanted: "Pair", mode: int) -> None:
        mount = self._status.mount()
        low, high = (
            mount.limits[0] if len(mount.limits) == 1 and not mount.upright else (0, _ZENITH_DEG)
        )
        elevation, azimuth = wanted
        if mode > _CALIBRATE or not (azimuth is None or 0 <= azimuth <= _TURN_DEG):
            raise Illegal(BAD_VALUE)
        if not (elevation is None or low <= elevation <= high):
            raise Illegal(BAD_VALUE)

    def _mode(self) -> int:
        """An ordered stow is not automatic. Were it shown so, writing that back would end it."""
        if self._status.state() == "homing":
            return _CALIBRATE
        return _MANUAL if self._status.order() else _AUTOMATIC

    def _pair(self, angles: "Sequence[float]") -> "Pair":
        mount = self._status.mount()
        if len(angles) == 2:
            tilt, azimuth = tilt_azimuth(mount.normal(angles))
            if mount.upright and angles[1] >= 0:
                azimuth = angles[0] % _TURN_DEG
            return [_ZENITH_DEG - tilt, azimuth]
        if not angles:
            return [None, None]
        return [None, angles[0] % _TURN_DEG] if mount.upright else [angles[0], None]

    def _angles(self, wanted: "Pair") -> "list[float | None]":
        """The reachable axis angles nearest to it. What is not wanted stays as it is."""
        mount, now = self._status.mount(), [angle for angle, _, _, _ in self._status.axes()]
        if wanted == [None, None] or not now:
            return [None] * len(now)
        if len(now) == 1 and not mount.upright:
            return [wanted[0]]
        up, around = (
            radians((present or 0) if angle is None else angle)
            for angle, present in zip(wanted, self._pair(now))
        )
        if mount.upright:  # straight up would say nothing of the bearing
            up = min(up, _NEARLY_ZENITH_RAD) if mount.tips else 0.0
        direction = (cos(up) * sin(around), cos(up) * cos(around), sin(up))
        return list(mount.angles(direction, now))

    def _common(self) -> bytes:
        values = self._status.settings()
        return (
            pack(">4sHH", b"SunS", _COMMON_MODEL, _COMMON_REGISTERS)
            + text("Sunward", _LONG_TEXT_REGISTERS)
            + text("Sunward tracker", _LONG_TEXT_REGISTERS)
            + text(values["mount.type"], _SHORT_TEXT_REGISTERS)
            + text(VERSION, _SHORT_TEXT_REGISTERS)
            + text(self._serial, _LONG_TEXT_REGISTERS)
            + pack(">HH", values.get("modbus.unit", _DEFAULT_UNIT), _PAD)
        )

    def _tracker(self) -> bytes:
        axes, values = self._status.axes(), self._status.settings()
        position = self._pair([angle for angle, _, _, _ in axes])
        target = self._pair([target for _, target, _, _ in axes])
        if True in [unknown for _, _, unknown, _ in axes]:
            position = [None, None]
        controls = _hundredths(self._set_point_deg) + pack(
            ">HH", self._mode(), self._alarms(position)
        )
        name = text("unit %d" % values.get("modbus.unit", _DEFAULT_UNIT), _SHORT_TEXT_REGISTERS)
        return (
            pack(">HH", _TRACKER_MODEL, _TRACKER_REGISTERS)
            + name
            + pack(">H", _TYPES.get(values["mount.type"], _DUAL_AXIS_TYPE))
            + _date(self._status.utc())
            + controls
            + pack(">hH", _SCALE_EXPONENT, _TRACKER_COUNT)
            + name
            + _hundredths(target + position)
            + controls
        )

    def _alarms(self, position: "Pair") -> int:
        """A faulted drive counts as obstructed, and as missing its set point.

        A stow misses it too, but is shown only while the drives are sound enough to reach it.
        """
        mount, axes, bits = self._status.mount(), self._status.axes(), 0
        for index, (_, _, _, faulted) in enumerate(axes):
            if faulted:
                turns_azimuth = not index and (mount.upright or len(axes) == 2)
                bits |= _SET_POINT_ALARM | (_AZIMUTH_ALARM if turns_azimuth else _ELEVATION_ALARM)
        state, order = self._status.state(), self._status.order()
        if not bits and (state in _STOWED_STATES or (state, order) == ("manual", "cleaning")):
            return _SET_POINT_ALARM | _STOWED_ALARM
        if order == "manual" and state != "homing" and not self._status.motors_busy():
            scale = 1.0
            for wanted, angle in zip(self._set_point_deg, position):
                if wanted is not None and angle is not None:
                    miss_deg = (wanted - angle + _HALF_TURN_DEG) % _TURN_DEG - _HALF_TURN_DEG
                    if abs(miss_deg) * scale > _MISSED_DEG:
                        bits |= _SET_POINT_ALARM
                    scale = cos(radians(angle))  # near flat, an azimuth counts for little
        return bits


def _hundredths(angles: "Pair") -> bytes:
    counts = [_NO_ANGLE if angle is None else round(_COUNTS_PER_DEG * angle) for angle in angles]
    return b"".join([pack(">i", count) for count in counts])


def _date(utc: "int | None") -> bytes:
    """The model's local date, time and day of the year. The tracker knows only UTC."""
    if utc is None:
        return text("", _SHORT_TEXT_REGISTERS) + pack(">H", _NO_DAY)
    date = to_date(utc)
    day = (utc - to_utc((date[0], 1, 1, 0, 0, 0))) // _DAY_S + 1
    return ("%04d%02d%02d\0\0%02d%02d%02d" % date).encode() + pack(">H", day)
