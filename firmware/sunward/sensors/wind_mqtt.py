"""A weather station, whose readings a link passes on."""

from sunward.compat import const
from sunward.sensors.reported_wind import ReportedWind

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.storage.state import State
    from sunward.values import Values

_TICKS_MASK = const(0x3FFFFFFF)


class WeatherStation(ReportedWind):
    """Each reading counts as a gust, since a station reports too seldom to work one out."""

    def __init__(self, pins: "Pins", state: "State") -> None:
        super().__init__(state)
        self._ticks_ms = pins.board.ticks_ms
        self._heard_ticks = pins.board.ticks_ms()

    def configure(self, values: "Values") -> None:
        self.silence_limit_ms = 1000 * values["wind.silence_s"]

    def hear(self, speed_m_s: "float | None") -> None:
        """None is something other than a number."""
        ticks = self._ticks_ms()
        span_ms, self._heard_ticks = (ticks - self._heard_ticks) & _TICKS_MASK, ticks
        if speed_m_s is None:
            self.report_nonsense("its reading is not a number")
        elif self.plausible(speed_m_s):
            self.report(speed_m_s, speed_m_s, span_ms)
