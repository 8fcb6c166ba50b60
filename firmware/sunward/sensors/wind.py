"""The anemometer: a 3 s gust, a one-minute mean, and whether either can be believed."""

from sunward.compat import const, load, seldom
from sunward.drivers.counter import Pulses
from sunward.sensors.suspicion import Suspicion
from sunward.sensors.window import Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.sensors.wind_voltage import WindVoltage
    from sunward.storage.state import State
    from sunward.values import Values

_GUST_MS = const(3000)
_MEAN_MS = const(60000)
_FASTEST_M_S = const(75)
_QUARTER_SECOND_US = const(250000)
_LONGEST_FILTER_US = const(2000)
_CONFIRM_BROKEN_MS = const(2000)
_ALIVE_M_S = 1.5

# Wind dies away; a cut cable goes quiet at once. From each mean speed, the seconds of silence that
# are not believed. Cheap cups stop at over 1 m/s, so they stand for a minute in a gusty breeze's
# lulls, and a calm that follows the lightest air is believed for ten days.
_SILENCES = ((8.0, 60), (5.0, 180), (2.5, 900), (1.8, 10800), (0.0, 864000))
_AFTER_A_HOLD_M_S = 2.5  # the mean that a reset in a wind hold is taken to have interrupted
_FADE_PER_M = 0.05
_UNKNOWN_AFTER_S = const(120)  # of silence
_KNOWN_AFTER_MS = const(600000)  # of turning


class Silence:
    """Cups that give no pulses stand in a calm, or are iced, or have a cut cable."""

    @seldom("start")
    def __init__(self, state: "State") -> None:
        self.suspicion = Suspicion(state, "wind.silent_s")
        self.unknown_ms = _KNOWN_AFTER_MS if state.values["wind.unknown"] else 0
        self._state = state
        self._mean_before_m_s = _AFTER_A_HOLD_M_S if state.values["wind"] else 0.0
        if self.suspicion.seconds:
            self._mean_before_m_s = state.values["wind.before_mm_s"] / 1000

    def broken_by(self, metres: float, mean_m_s: float, ms: int) -> None:
        # The last sample before a cut reads low, as does a stray pulse after it. So the
        # remembered mean lags a sample, and fades only as the cups really turn.
        faded_m_s = self._mean_before_m_s - metres * _FADE_PER_M
        self._mean_before_m_s = mean_m_s if mean_m_s > faded_m_s else faded_m_s
        if self.suspicion.seconds:
            self.suspicion.drop()
        if self.unknown_ms:
            self.unknown_ms = max(self.unknown_ms - ms, 0)
            self._state.put("wind.unknown", self.unknown_ms > 0)

    def lasts(self, ms: int, mean_m_s: float) -> str:
        """Why it is not believed, if it is not."""
        suspicion = self.suspicion
        before_m_s = self._mean_before_m_s = max(self._mean_before_m_s, mean_m_s)
        for speed_m_s, limit_s in _SILENCES:  # noqa: B007
            if before_m_s >= speed_m_s:
                break
        too_long = suspicion.grow(ms, limit_s)
        if self._state.values["wind.silent_s"]:
            self._state.put("wind.before_mm_s", int(1000 * before_m_s))
        if suspicion.seconds >= _UNKNOWN_AFTER_S:
            self.unknown_ms = _KNOWN_AFTER_MS
            self._state.put("wind.unknown", True)
        return "silent for %d s after %.1f m/s" % (limit_s, before_m_s) if too_long else ""


class Anemometer:
    """`failure` says why the speeds cannot be believed, or is empty."""

    @seldom("start")
    def __init__(self, pins: "Pins", values: "Values", state: "State") -> None:
        self.speed_m_s = self.gust_m_s = self.mean_m_s = 0.0
        self.failure = "from before the reset" if state.values["anemometer_dead"] else ""
        self.metres_per_pulse = 0.001  # an analogue one counts millimetres
        self.silence = Silence(state)
        self._gust_window, self._mean_window = Window(_GUST_MS), Window(_MEAN_MS)
        self._broken_ms = 0
        self._started = False
        self._cable_loop = pins.input("wind_loop") if values["wind.cable_loop"] else None
        self._pulses: Pulses | None = None
        self._voltage: WindVoltage | None = None
        if values["wind.sensor"] == "adc":
            self._voltage = load("sunward.sensors.wind_voltage").WindVoltage(pins, state)
        else:
            # Long enough for a reed contact's bounce, short enough to count the fastest wind.
            quarter_period_us = values["wind.scale_m_s_per_hz"] * _QUARTER_SECOND_US / _FASTEST_M_S
            filter_us = min(int(quarter_period_us), _LONGEST_FILTER_US)
            self._pulses = Pulses(pins.board.counter(pins.numbers["wind"], filter_us))

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        if self._voltage:
            self._voltage.configure(values)
        else:
            self.metres_per_pulse = values["wind.scale_m_s_per_hz"]

    def unknown(self) -> bool:
        """Whether it has lately been silent, with nothing else to show that its cable is whole."""
        wired = self._cable_loop or (self._voltage and self._voltage.live_zero)
        return self.silence.unknown_ms > 0 and not wired

    def update(self, ms: int) -> None:
        if self._pulses:
            run, broken = self._pulses.take(), ""
            if not self._started:  # these pulses came during the whole of the start-up
                self._started = True
                return
        else:
            assert self._voltage
            run, broken = self._voltage.sample(ms)
        if run:
            self.silence.broken_by(run * self.metres_per_pulse, self.mean_m_s, ms)
        else:
            broken = self.silence.lasts(ms, self.mean_m_s) or broken
        unit = 1000 * self.metres_per_pulse
        self.speed_m_s = unit * run / ms
        self.gust_m_s = self._gust_window.add(ms, run) * unit
        self.mean_m_s = self._mean_window.add(ms, run) * unit
        if self.gust_m_s > _FASTEST_M_S:
            broken = "it reads %d m/s" % self.gust_m_s
        if self._cable_loop and self._cable_loop.value():
            broken = "its cable is cut"
        if broken:
            self._broken_ms = min(self._broken_ms + ms, _CONFIRM_BROKEN_MS)
            if self._broken_ms == _CONFIRM_BROKEN_MS:
                self.failure = broken
        elif self._broken_ms or self.failure:
            self._broken_ms = 0
            if run and self.mean_m_s >= _ALIVE_M_S:
                self.failure = ""
