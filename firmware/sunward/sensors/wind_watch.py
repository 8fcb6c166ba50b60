"""The wind stow: on at either limit, off after a hold below a share of both."""

from sunward.compat import seldom
from sunward.reasons import FAULT, WIND

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.faults import Faults
    from sunward.sensors.wind import Anemometer
    from sunward.settings.tables import Values
    from sunward.storage.state import State


class WindWatch:
    @seldom("setup")
    def __init__(self, anemometer: "Anemometer | None", state: "State", faults: "Faults") -> None:
        self.anemometer = anemometer
        self.holding: bool = state.values["wind"]  # a reset starts the hold afresh
        self.near = False  # a stow may be moments away
        self.peak = 0.0
        self.calm_ms = 0
        self._state = state
        self._faults = faults
        self._failed = False

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self._gust: float = values["wind.gust_m_s"]
        self._mean: float = values["wind.mean_m_s"]
        if self.anemometer:
            self.anemometer.configure(values)
            # A count can be a pulse short, and must not make the stow late.
            self._gust -= self.anemometer.pulse_m / 3
            self._mean -= self.anemometer.pulse_m / 60
        self._release: float = values["wind.release_percent"] / 100
        self.hold_ms: int = values["wind.hold_s"] * 1000

    def trip(self, why: str) -> None:
        """Start the hold, or start it again."""
        self.calm_ms = 0
        if not self.holding:
            self.holding = True
            self._state.put("wind", True)
            self._faults.log.add("wind", why)

    def calm(self) -> bool:
        """Calm enough to take the array to its end stops."""
        return not self.anemometer or 2 * self.anemometer.mean < self._mean

    def update(self, ms: int) -> int:
        """Returns its reasons to stow."""
        anemometer = self.anemometer
        share = 0.0  # of the nearer limit
        if anemometer:
            anemometer.update(ms)
            gust = anemometer.gust
            share, of_mean = gust / self._gust, anemometer.mean / self._mean
            if share < of_mean:
                share = of_mean
            if gust > self.peak:
                self.peak = gust
            if share >= 1.0:
                self.trip("gust %.1f mean %.1f m/s" % (gust, anemometer.mean))
            self.near = not self.holding and (share > 0.9 or anemometer.speed > self._gust)
            if anemometer.failure or self._failed:
                self._failed = bool(anemometer.failure)
                self._faults.set("anemometer-dead", self._failed, anemometer.failure)
                self._state.put("anemometer_dead", self._failed)
                if not self._failed:  # nobody knows what the wind did meanwhile
                    self.trip("the anemometer is back")
        if self.holding:
            self.calm_ms = 0 if share >= self._release else self.calm_ms + ms
            if self.calm_ms >= self.hold_ms:
                self.holding = False
                self._state.put("wind", False)
        return (WIND if self.holding else 0) | (FAULT if self._failed else 0)
