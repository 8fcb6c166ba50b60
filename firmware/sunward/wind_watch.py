"""The anemometer and the wind hold, joined: the reasons to stow that the wind gives."""

from sunward.compat import seldom
from sunward.protection.priorities import UNGUARDED, WIND

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from sunward.faults import Faults
    from sunward.protection.wind_hold import WindHold
    from sunward.sensors.wind import Anemometer
    from sunward.sensors.wind_modbus import ModbusAnemometer
    from sunward.sensors.wind_mqtt import WeatherStation
    from sunward.storage.state import State
    from sunward.values import Values

    WindSensor: TypeAlias = Anemometer | ModbusAnemometer | WeatherStation


class WindWatch:
    @seldom("start")
    def __init__(
        self, anemometer: "WindSensor | None", hold: "WindHold", state: "State", faults: "Faults"
    ) -> None:
        self.anemometer = anemometer
        self.hold = hold
        self.reasons = WIND if self.hold.holding else 0
        self.near_limit = False  # a stow may be moments away
        self.mean_m_s = self.now_m_s = 0.0  # 0 where there is no anemometer
        self._peak_m_s = 0.0
        self._state = state
        self._faults = faults

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        anemometer = self.anemometer
        if anemometer:
            anemometer.configure(values)
        self.hold.configure(values, anemometer.metres_per_pulse if anemometer else 0.0)

    def update(self, ms: int) -> None:
        anemometer, hold = self.anemometer, self.hold
        if not anemometer:
            hold.update(ms, 0.0, 0.0)
        else:
            anemometer.update(ms)
            gust_m_s, self.mean_m_s = anemometer.gust_m_s, anemometer.mean_m_s
            hold.update(ms, gust_m_s, self.mean_m_s)
            self.now_m_s = gust_m_s if gust_m_s > anemometer.speed_m_s else anemometer.speed_m_s
            self.near_limit = hold.near(anemometer.speed_m_s)
            if gust_m_s > self._peak_m_s:
                self._peak_m_s = gust_m_s
            if anemometer.failure or self.reasons & UNGUARDED:
                self._note_failure(anemometer.failure)
        if hold.holding != (self.reasons & WIND != 0):
            gust_m_s = anemometer.gust_m_s if anemometer else 0.0
            self._note_hold("gust %.1f mean %.1f m/s" % (gust_m_s, self.mean_m_s))
        elif hold.holding:
            self._state.update(hold.memory())

    def alarm(self, ms: int, source: str) -> None:
        """Start or lengthen the hold on the word of something other than the anemometer."""
        self.hold.hold_for(ms)
        if not self.reasons & WIND:
            self._note_hold(source)

    def still(self) -> bool:
        return self.hold.still(self.mean_m_s)

    def take_peak(self) -> float:
        peak_m_s, self._peak_m_s = self._peak_m_s, 0.0
        return peak_m_s

    def _note_hold(self, cause: str) -> None:
        self.reasons ^= WIND
        self._state.update(self.hold.memory())
        if self.hold.holding:
            self._faults.log.add("wind", cause)

    def _note_failure(self, failure: str) -> None:
        self.reasons = self.reasons & WIND | (UNGUARDED if failure else 0)
        self._faults.set("anemometer-dead", bool(failure), failure)
        self._state.put("anemometer_dead", bool(failure))
        if not failure:  # nobody knows what the wind did meanwhile
            self.alarm(self.hold.hold_ms, "the anemometer is back")
