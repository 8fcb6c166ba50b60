"""The sun, the sky and the supply as the sensors tell them, and the reasons they give not to track.

Wind cannot wait for this slow round, and has a watch of its own.
"""

from math import radians, sin

from sunward.compat import const, load, seldom
from sunward.reasons import LOW_BATTERY, NIGHT, NO_CLOCK, RAIN, SNOW
from sunward.sensors.analogue import Analogue, Light
from sunward.sun import Sun

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.faults import Faults
    from sunward.geometry import Direction
    from sunward.sensors.head import Head
    from sunward.sensors.wet import Wet
    from sunward.settings.tables import Values

_NIGHT_ROUND_S = const(300)
_DAWN_MARGIN = 0.04  # more than the sine of the sun's elevation can gain in that time
_RECHARGED_S = const(300)


class Conditions:
    """A reading is None where its sensor is absent or has failed."""

    @seldom("setup")
    def __init__(self, pins: "Pins", values: "Values", faults: "Faults") -> None:
        self.now = 0  # seconds since the reset
        self.utc: int | None = None
        self.sun: Direction | None = None  # as seen, with refraction
        self.ghi: float | None = None
        self.poa: float | None = None
        self.reasons = 0
        self._rain_until = self._snow_until = self._low_until = self._lit_at = 0

        def light(name: str, fault: str) -> "Light | None":
            fitted = values[name + ".sensor"] != "none"
            return Light(pins.adc(name), faults, fault) if fitted else None

        def analogue(name: str, low: float, high: float) -> "Analogue | None":
            fitted = values[name + ".sensor"] != "none"
            return Analogue(pins.adc(name), faults, name + "-sensor", low, high) if fitted else None

        def wet(name: str) -> "Wet | None":
            fitted = values[name + ".sensor"] != "none"
            return load("sunward.sensors.wet").Wet(name, pins, values, faults) if fitted else None

        self._ghi = light("ghi", "pyranometer-dead")
        self._poa = light("poa", "panel-pyranometer-dead")
        self.temperature = analogue("temperature", -45.0, 80.0)
        self.supply = analogue("supply", 3.0, 70.0)
        self.rain, self.snow = wet("rain"), wet("snow")
        self.head: Head | None = None
        if values["photo.sensor"] != "none":
            self.head = load("sunward.sensors.head").Head(pins, faults)

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        latitude, longitude = values["site.latitude"], values["site.longitude"]
        self._site = None if latitude is None else Sun(latitude, longitude)
        self._night_up = sin(radians(values["night.elevation_deg"]))
        self._rain_hold_s: int = values["rain.hold_s"] + 1
        self._snow_hold_s: int = values["snow.hold_s"] + 1
        self._snow_below_c: float = values["snow.below_c"]
        self._low_v: float = values["supply.low_v"]
        self._resume_v: float = values["supply.resume_v"]
        for name, sensor in (("ghi", self._ghi), ("poa", self._poa)):
            if sensor:
                sensor.calibrate(values[name + ".zero_v"], values[name + ".scale_w_m2_per_v"])
        if self.temperature:
            scale = values["temperature.scale_c_per_v"]
            self.temperature.calibrate(values["temperature.zero_v"], scale)
        if self.supply:
            self.supply.calibrate(0.0, values["supply.scale_v_per_v"])
        for part in (self.rain, self.snow, self.head):
            if part:
                part.configure(values)
        self.refresh()

    def refresh(self) -> None:
        """Make the next round a whole one, as after a change of time or site."""
        self._sky_due = 0

    def update(self, now: int, utc: "int | None", motors_busy: bool) -> None:
        seconds = now - self.now
        self.now, self.utc = now, utc
        reasons = self._sky(now, utc) if now >= self._sky_due else NIGHT
        warm = False
        if self.temperature:
            celsius = self.temperature.update(seconds)
            warm = celsius is not None and celsius > self._snow_below_c
        if self.rain and self.rain.read(seconds):
            self._rain_until = now + self._rain_hold_s
        if self.snow and self.snow.read(seconds) and not warm:
            self._snow_until = now + self._snow_hold_s
        if now < self._rain_until:
            reasons |= RAIN
        if now < self._snow_until:
            reasons |= SNOW
        if self.supply:
            reasons |= self._battery(self.supply, seconds, motors_busy)
        self.reasons = reasons

    def _sky(self, now: int, utc: "int | None") -> int:
        up = 0.0
        if utc is None or self._site is None:
            self.sun, reason = None, NO_CLOCK
        else:
            self.sun = self._site.apparent(utc)
            up = self.sun[2]
            reason = NIGHT if up < self._night_up else 0
            if up < self._night_up - _DAWN_MARGIN:
                self._sky_due = now + _NIGHT_ROUND_S
        seconds, self._lit_at = now - self._lit_at, now
        if self._ghi:
            self.ghi = self._ghi.read(seconds, up)
        if self._poa:
            self.poa = self._poa.read(seconds, up)
        return reason

    def _battery(self, supply: Analogue, seconds: int, motors_busy: bool) -> int:
        volts = supply.value if motors_busy else supply.update(seconds)  # a motor pulls it down
        low = self.now < self._low_until or (self.reasons & LOW_BATTERY and volts is not None)
        if volts is not None and volts < (self._resume_v if low else self._low_v):
            self._low_until = self.now + _RECHARGED_S
        return LOW_BATTERY if self.now < self._low_until else 0
