"""Rain and snow: a contact, an analogue plate or a tipping bucket."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.faults import Faults
    from sunward.settings.tables import Values

_CONFIRM_S = const(10)
_STUCK_S = const(604800)
_BUCKET_FILTER_US = const(5000)


class Wet:
    """`kind` is "rain" or "snow"."""

    @seldom("wet")
    def __init__(self, kind: str, pins: "Pins", values: "Values", faults: "Faults") -> None:
        self.wet = False
        self._kind = kind
        self._faults = faults
        self._wet_s = self._tips_left_s = 0
        self._since_tip_s = _STUCK_S
        self._failed = False
        self._contact = self._plate = self._bucket = None
        sensor = values[kind + ".sensor"]
        if sensor == "contact":
            self._contact = pins.input(kind)
        elif sensor == "adc":
            self._plate = pins.adc(kind + "_adc")
        else:
            self._bucket = pins.board.counter(pins.numbers[kind], _BUCKET_FILTER_US)
            self._count = self._bucket.value()

    @seldom("wet")
    def configure(self, values: "Values") -> None:
        kind = self._kind
        self._dry_v: float = values[kind + ".dry_v"]
        self._wet_v: float = values[kind + ".wet_v"]
        self._tip_s = int(3600 * values[kind + ".tip_mm"] / values[kind + ".rate_mm_h"])

    def read(self, seconds: int) -> bool:
        failure = ""
        if self._contact:
            wet = not self._contact.value()
            if not (wet or self._wet_s):
                return False
        elif self._plate:
            volts = self._plate.volts()
            wet = (volts - self._dry_v) / (self._wet_v - self._dry_v) >= 1
            if volts < min(0.2, self._dry_v - 0.1, self._wet_v - 0.1):
                failure = "it reads %.2f V" % volts
        else:
            wet = self._tipping(seconds)
        self._wet_s = self._wet_s + seconds if wet else 0
        if self._wet_s >= _STUCK_S:
            failure = "wet for a week"
        if failure or self._failed:
            self._failed = bool(failure)
            self._faults.set(self._kind + "-sensor", self._failed, failure)
        self.wet = self._wet_s >= _CONFIRM_S and not failure
        return self.wet

    def _tipping(self, seconds: int) -> bool:
        """Wet from a tip that follows the last soon enough, until the next is overdue."""
        assert self._bucket
        count = self._bucket.value()
        tips, self._count = (count - self._count) & 0x3FFFFFFF, count
        self._since_tip_s = min(self._since_tip_s + seconds, _STUCK_S)
        self._tips_left_s = max(self._tips_left_s - seconds, 0)
        if tips:
            gap_s = self._since_tip_s // tips if tips == 1 else seconds // tips
            self._since_tip_s = 0
            if gap_s <= self._tip_s:
                self._tips_left_s = min(2 * gap_s + 60, self._tip_s)
        return self._tips_left_s > 0
