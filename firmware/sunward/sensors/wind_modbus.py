"""An anemometer on the RS-485 port, whose speed is one holding register."""

from sunward.compat import const
from sunward.sensors.reported_wind import ReportedWind, add_speed
from sunward.sensors.wind import Silence
from sunward.sensors.window import Window

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.storage.state import State
    from sunward.values import Values

_GUST_MS = const(3000)
_POLL_MS = const(500)
_SILENCE_LIMIT_MS = const(5000)


class ModbusAnemometer(ReportedWind):
    def __init__(self, pins: "Pins", values: "Values", state: "State") -> None:
        super().__init__(state)
        self.silence_limit_ms = _SILENCE_LIMIT_MS
        self._unit: int = values["wind.unit"]
        self._poll = pins.modbus_master(values).poll(
            self._unit, values["wind.register"], 1, _POLL_MS
        )
        self._poll.tell(self._take_reply)
        self._gust_window = Window(_GUST_MS)
        self._still_cups = Silence(state)
        self._m_s_per_count = 0.0

    def configure(self, values: "Values") -> None:
        self._m_s_per_count = values["wind.scale_m_s_per_count"]

    def why_quiet(self) -> str:
        return "unit %d %s" % (self._unit, self._poll.problem or "is not being asked")

    def _take_reply(self, span_ms: int) -> None:
        speed_m_s = self._poll.registers[0] * self._m_s_per_count
        if not self.plausible(speed_m_s):
            return
        if speed_m_s:
            self._still_cups.broken_by(speed_m_s * span_ms / 1000, self.mean_m_s, span_ms)
        elif why := self._still_cups.lasts(span_ms, self.mean_m_s):  # it answers, iced or not
            self.report_nonsense(why)
        self.report(speed_m_s, add_speed(self._gust_window, speed_m_s, span_ms), span_ms)
