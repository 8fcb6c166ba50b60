"""Wind that another device measures, and reports as a speed now and then."""

from sunward.compat import const
from sunward.sensors.suspicion import Suspicion
from sunward.sensors.window import Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.storage.state import State

_MEAN_MS = const(60000)
_FASTEST_M_S = const(75)
_STUCK_ABOVE_M_S = 1.0
_STUCK_S = const(21600)
_LONGEST_CALM_S = const(864000)
_LEAST_QUIET_LOOKS = const(2)  # one long step of the loop is no silence of the sender's


class ReportedWind:
    """It reads as an `Anemometer` does. A kind adds `configure`, and calls `report`.

    A report stands for the time since the one before. No report takes back an earlier one: the
    highest gust and any nonsense are kept until `update` has shown them.
    """

    def __init__(self, state: "State") -> None:
        self.speed_m_s = self.gust_m_s = self.mean_m_s = 0.0
        self.failure = "from before the reset" if state.values["anemometer_dead"] else ""
        self.metres_per_pulse = 0.001  # runs are counted in millimetres
        self.silence_limit_ms = 0
        self._mean_window = Window(_MEAN_MS)
        self._steady_time = Suspicion(state, "wind.steady_s")
        self._latest_m_s: float | None = None
        self._unseen_gust_m_s: float | None = None
        self._unseen_nonsense = ""
        self._quiet_looks = self._quiet_ms = 0

    def unknown(self) -> bool:
        """Only until the first report, as a calm and a broken link cannot be confused."""
        return self._latest_m_s is None

    def plausible(self, speed_m_s: float) -> bool:
        """Ask before `report`. What is not plausible is reported as nonsense."""
        if 0 <= speed_m_s <= _FASTEST_M_S:
            return True
        self.report_nonsense("it reads %g m/s" % speed_m_s)
        return False

    def report(self, speed_m_s: float, gust_m_s: float, span_ms: int) -> None:
        if speed_m_s != self._latest_m_s and self._latest_m_s is not None:
            self._steady_time.drop()
        self.speed_m_s = self._latest_m_s = speed_m_s
        self.mean_m_s = add_speed(self._mean_window, speed_m_s, span_ms)
        self._unseen_gust_m_s = max(self._unseen_gust_m_s or 0.0, gust_m_s)

    def report_nonsense(self, why: str) -> None:
        self._unseen_nonsense = why

    def update(self, ms: int) -> None:
        stuck_s = _STUCK_S if self.speed_m_s >= _STUCK_ABOVE_M_S else _LONGEST_CALM_S
        stuck = self._latest_m_s is not None and self._steady_time.grow(ms, stuck_s)
        if self._unseen_gust_m_s is None:
            self._note_quiet(ms)
        else:
            self.gust_m_s, self._unseen_gust_m_s = self._unseen_gust_m_s, None
            self._quiet_looks = self._quiet_ms = 0
            self.failure = "stuck at %.1f m/s" % self.speed_m_s if stuck else ""
        if self._unseen_nonsense:
            self.failure, self._unseen_nonsense = self._unseen_nonsense, ""

    def why_quiet(self) -> str:
        return "no reading for %d s" % (self.silence_limit_ms // 1000)

    def _note_quiet(self, ms: int) -> None:
        self._quiet_looks = min(self._quiet_looks + 1, _LEAST_QUIET_LOOKS)
        self._quiet_ms = min(self._quiet_ms + ms, self.silence_limit_ms)
        if self._quiet_looks == _LEAST_QUIET_LOOKS and self._quiet_ms == self.silence_limit_ms:
            self.failure = self.why_quiet()
            self.speed_m_s = self.gust_m_s = self.mean_m_s = 0.0


def add_speed(window: Window, speed_m_s: float, span_ms: int) -> float:
    """The window's mean, once this speed has lasted so long."""
    span_ms = min(max(span_ms, 1), _MEAN_MS)
    return window.add(span_ms, round(speed_m_s * span_ms))
