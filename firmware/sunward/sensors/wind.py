"""The anemometer: a 3 s gust, a one-minute mean, and whether either can be believed."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.settings.tables import Values

_FASTEST_M_S = const(75)
_DAY_MS = const(86400000)
_STEADY_MS = const(21600000)
_BROKEN_MS = const(2000)
# Wind dies away; a cut cable goes quiet at once. From each mean speed, the silence that is not
# believed. A calm is believed for ten days.
_SILENCES = ((5.0, 60000), (2.0, 900000), (1.0, 10800000), (-1.0, 10 * _DAY_MS))
_ALIVE_M_S = 1.5
_FADE_PER_M = 0.05


class Window:
    """The mean over the last `span_ms`, however unevenly the samples come."""

    def __init__(self, span_ms: int) -> None:
        self._span_ms = span_ms
        self._ms: list[int] = []
        self._runs: list[int] = []
        self._total_ms = self._total = 0

    def add(self, ms: int, run: int) -> float:
        """Returns the run in a millisecond. Runs are integers, so that the totals never drift."""
        if ms >= self._span_ms:
            self._total_ms, self._total = ms, run
            if self._ms:
                self._ms, self._runs = [], []
            return run / ms
        span, times, runs = self._span_ms, self._ms, self._runs
        if self._total_ms and not times:  # the one long sample before this
            times.append(self._total_ms)
            runs.append(self._total)
        if times and times[-1] + ms <= span // 60:
            times[-1] += ms
            runs[-1] += run
        else:
            times.append(ms)
            runs.append(run)
        self._total_ms += ms
        self._total += run
        while self._total_ms - times[0] >= span:
            self._total_ms -= times.pop(0)
            self._total -= runs.pop(0)
        excess = self._total_ms - span
        if excess < 0:  # just after a reset; a moment's wind must not pass for the mean
            return self._total / max(self._total_ms, min(span, 10000))
        return (self._total - runs[0] * excess / times[0]) / span


class Anemometer:
    """Speeds are in m/s. `failure` says why they cannot be believed, or is empty."""

    @seldom("setup")
    def __init__(self, pins: "Pins", values: "Values", state: "Values") -> None:
        self.speed = self.gust = self.mean = 0.0
        self.failure = "from before the reset" if state["anemometer_dead"] else ""
        self._gusts, self._means = Window(3000), Window(60000)
        self._silent_ms = self._broken_ms = self._steady_ms = 0
        self._before = 2.0 if state["wind"] else 0.0  # the mean before a silence
        self._anchor = 0.0
        self._loop = pins.input("wind_loop") if values["wind.cable_loop"] else None
        self._counter = self._adc = None
        if values["wind.sensor"] == "adc":
            self._adc = pins.adc("wind_adc")
        else:
            # Long enough for a reed contact's bounce, short enough to count the fastest wind.
            quarter_period_us = values["wind.scale_m_s_per_hz"] * 250000 / _FASTEST_M_S
            filter_us = min(int(quarter_period_us), 2000)
            self._counter = pins.board.counter(pins.numbers["wind"], filter_us)
            self._count = self._counter.value()

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self._zero_v: float = values["wind.zero_v"]
        self._m_s_per_v: float = values["wind.scale_m_s_per_v"]
        self.pulse_m: float = values["wind.scale_m_s_per_hz"] if self._counter else 0.001
        self._unit = self.pulse_m * 1000

    def update(self, ms: int) -> None:
        broken = ""
        if self._counter:
            count = self._counter.value()
            run = (count - self._count) & 0x3FFFFFFF
            self._count = count
        else:
            run, broken = self._sample(ms)
        if run:
            # The last sample before a cut reads low, as does a stray pulse after it. So the
            # remembered mean lags a sample, and fades only as the cups really turn.
            faded = self._before - self.pulse_m * run * _FADE_PER_M
            self._before, self._silent_ms = self.mean if self.mean > faded else faded, 0
        elif self._silent_ms <= 10 * _DAY_MS:
            if not self._silent_ms:
                self._before = max(self._before, self.mean)
            self._silent_ms += ms
            broken = broken or self._silence()
        unit = self._unit
        self.speed = unit * run / ms
        self.gust = self._gusts.add(ms, run) * unit
        self.mean = self._means.add(ms, run) * unit
        if self.gust > _FASTEST_M_S:
            broken = "it reads %d m/s" % self.gust
        if self._loop and self._loop.value():
            broken = "its cable is cut"
        if broken:
            self._broken_ms = min(self._broken_ms + ms, _BROKEN_MS)
            if self._broken_ms == _BROKEN_MS:
                self.failure = broken
        elif self._broken_ms or self.failure:
            self._broken_ms = 0
            if run and self.mean >= _ALIVE_M_S:
                self.failure = ""

    def _silence(self) -> str:
        for speed, limit_ms in _SILENCES:
            if self._before >= speed and self._silent_ms >= limit_ms:
                return "silent for %d s after %.1f m/s" % (self._silent_ms // 1000, self._before)
        return ""

    def _sample(self, ms: int) -> "tuple[int, str]":
        """An analogue anemometer's run in millimetres."""
        assert self._adc
        volts = self._adc.volts()
        speed = (volts - self._zero_v) * self._m_s_per_v
        if volts < 0 or speed < -2 or volts > 3.05:
            return 0, "it reads %.2f V" % volts
        if speed < 0.3:  # noise around zero is not wind
            return 0, ""
        if abs(speed - self._anchor) > 0.15 or speed < 1:
            self._anchor, self._steady_ms = speed, 0
        self._steady_ms = min(self._steady_ms + ms, _STEADY_MS)
        return int(speed * ms), "stuck at %.1f m/s" % speed if self._steady_ms == _STEADY_MS else ""
