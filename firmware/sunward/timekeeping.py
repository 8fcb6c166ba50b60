"""The time of day: the board's own count of seconds, set and checked by better sources."""

from sunward.compat import const, seldom
from sunward.dates.calendar import iso

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.ds3231 import Ds3231
    from sunward.faults import Faults
    from sunward.storage.state import State

_AGREE_S = const(30)  # two clocks further apart than this cannot both be right
_CHIP_SLACK_S = const(2)
_CHECK_PERIOD_S = const(1800)
_CHECK_WHILE_LOST_S = const(5)
_VOTES_TO_OVERRULE = const(3)


class Clock:
    @seldom("start")
    def __init__(self, chip: "Ds3231 | None", state: "State", faults: "Faults") -> None:
        self.uptime_s = 0  # seconds since the reset; holds and filters count these
        self.utc_offset_s: int | None = None  # UTC less uptime; None without a trusted time
        self.source = ""
        self.check_due_s = 0
        self._chip = chip
        self._state = state
        self._faults = faults
        self._fraction_ms = 0
        self._rival_offset_s = self._rival_votes = 0  # of an outside time that disagrees

    def advance(self, ms: int) -> int:
        """Returns the whole seconds that this adds."""
        ms += self._fraction_ms
        seconds, self._fraction_ms = ms // 1000, ms % 1000
        self.uptime_s += seconds
        return seconds

    def utc(self) -> "int | None":
        return None if self.utc_offset_s is None else self.utc_offset_s + self.uptime_s

    @seldom("clock")
    def set(self, utc: int, source: str) -> None:
        """Take this time on trust."""
        self.utc_offset_s, self.source, self._rival_votes = utc - self.uptime_s, source, 0
        self._faults.log.add("time", "set by " + source)
        self._state.put("time", utc)
        for name in ("clock-lost", "clock-backwards", "clock-jump"):
            self._faults.set(name, False)
        self._write_chip(utc)

    @seldom("clock")
    def offer(self, utc: int, source: str) -> bool:
        """A time from outside, which must be repeated to overrule the clock. True if taken."""
        offset = utc - self.uptime_s
        if self.utc_offset_s is not None and abs(offset - self.utc_offset_s) <= _AGREE_S:
            if abs(offset - self.utc_offset_s) > _CHIP_SLACK_S:
                self._write_chip(utc)
            self.utc_offset_s, self.source, self._rival_votes = offset, source, 0
            return True
        repeated = abs(offset - self._rival_offset_s) <= _AGREE_S
        self._rival_votes = self._rival_votes + 1 if repeated else 1
        self._rival_offset_s = offset
        if self._rival_votes < _VOTES_TO_OVERRULE:
            return False
        self.set(utc, source)
        return True

    def check(self) -> None:
        """Consult the chip. Call this once `uptime_s` reaches `check_due_s`."""
        faults, own = self._faults, self.utc()
        read = None
        if self._chip:
            try:
                read = self._chip.read()
                faults.set("clock-chip", read is None and own is not None, "it had stopped")
            except OSError:
                faults.set("clock-chip", True, "no answer")
        if own is None:
            if read is not None and read < self._state.values["time"] - _AGREE_S:
                faults.set("clock-backwards", True, "the chip reads " + iso(read))
            elif read is not None:
                self.utc_offset_s, self.source = read - self.uptime_s, "ds3231"
                faults.set("clock-backwards", False)
            # A board that has never had the time has not lost it.
            faults.set("clock-lost", self.utc_offset_s is None and self._state.values["time"] != 0)
        elif read is None:
            self._write_chip(own)
        elif abs(read - own) > _AGREE_S:
            # The board's crystal cannot be this far out since the last check.
            faults.set("clock-jump", True, "the chip read " + iso(read))
            self._write_chip(own)
        else:
            self.utc_offset_s = read - self.uptime_s
            faults.set("clock-jump", False)
        wait_s = _CHECK_WHILE_LOST_S if self.utc_offset_s is None else _CHECK_PERIOD_S
        self.check_due_s = self.uptime_s + wait_s

    def _write_chip(self, utc: int) -> None:
        if self._chip:
            try:
                self._chip.write(utc)
            except (OSError, ImportError):  # a board loads that code from its flash
                self._faults.set("clock-chip", True, "no answer")
