"""One LED tells the state by the number of its flashes."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.services import Services

_TICKS_MASK = const(0x3FFFFFFF)
_BEAT_MS = const(250)

# A pattern has a character for each beat: "#" is lit, and "." is dark.
_FLASH = "#."
_LONG_FLASH = "..#####."  # follows the others, for a fault that does not stop the tracker
_PAUSE = "........"
_FLASHES = {
    "wind": 2,
    "hail": 2,
    "snow": 2,
    "low_battery": 2,
    "manual": 3,
    "no_clock": 4,
    "halted": 4,
}
_WORKING_FLASHES = const(1)  # in any other state


def pattern(state: str, has_faults: bool) -> str:
    if state == "fault":
        return _FLASH  # with no pause
    return _FLASH * _FLASHES.get(state, _WORKING_FLASHES) + _LONG_FLASH * has_faults + _PAUSE


class Led:
    def __init__(self, services: "Services") -> None:
        self._board, self._faults, self._status = services.board, services.faults, services.status()
        self._pin = services.board.output(services.pins["led"])
        self._beats = ""  # what is left of the pattern
        self._changed_ms = self._board.ticks_ms()
        self._hold_ms = 0

    def step(self) -> int:
        """A late step stretches a flash or a gap, and never drops one."""
        now_ms = self._board.ticks_ms()
        left_ms = self._hold_ms - ((now_ms - self._changed_ms) & _TICKS_MASK)
        if left_ms > 0:
            return left_ms
        beats = self._beats or pattern(self._status.state(), bool(self._faults.active))
        self._beats = beats.lstrip(beats[0])
        self._changed_ms, self._hold_ms = now_ms, _BEAT_MS * (len(beats) - len(self._beats))
        self._pin.value(int(beats[0] == "#"))
        return self._hold_ms
