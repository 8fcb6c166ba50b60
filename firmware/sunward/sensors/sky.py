"""Where the sun is, and the light on the ground and on the panel."""

from math import radians, sin, sqrt

from sunward.compat import const, seldom
from sunward.sensors.analogue import HIGH_SUN, Light
from sunward.sun import Sun

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.faults import Faults
    from sunward.geometry import Direction
    from sunward.values import Values

_NIGHT_ROUND_S = const(300)
_DAWN_MARGIN_SINE = 0.04  # more than the sine of the sun's elevation can gain in that time
_SUNSHINE_W_M2 = const(750)  # times the sine of the elevation: no snow cloud lets this through
_DAYLIGHT_W_M2 = const(100)
_LIGHT_ALIVE_S = const(300)
_END_OF_MOVE_S = const(10)
_NEARLY_FLAT_TANGENT = 0.17  # of 10 degrees
_LIGHT_ERROR_SHARE = 0.1


class Sky:
    """A reading is None where its sensor is absent or has failed."""

    @seldom("start")
    def __init__(self, pins: "Pins", values: "Values", faults: "Faults") -> None:
        self.due_s = 0  # in the depth of the night, it needs only a rare look
        self.utc: int | None = None
        self.sun: Direction | None = None  # as seen; None without a trusted time and a site
        self.night = self.sunny = False
        self.ghi: float | None = None
        self.poa: float | None = None

        def light(name: str, fault: str) -> "Light | None":
            fitted = values[name + ".sensor"] != "none"
            return Light(pins.adc(name), faults, fault) if fitted else None

        self._ghi_sensor = light("ghi", "pyranometer-dead")
        self._poa_sensor = light("poa", "panel-pyranometer-dead")
        self._site_sun: Sun | None = None
        self._night_sine = 0.0  # of the sun's elevation, below which it is night
        self._looked_at_s = 0

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        latitude, longitude = values["site.latitude"], values["site.longitude"]
        self._site_sun = None if latitude is None else Sun(latitude, longitude)
        self._night_sine = sin(radians(values["night.elevation_deg"]))
        for name, sensor in (("ghi", self._ghi_sensor), ("poa", self._poa_sensor)):
            if sensor:
                sensor.calibrate(values[name + ".zero_v"], values[name + ".scale_w_m2_per_v"])
        self.refresh()

    def refresh(self) -> None:
        """Look at the next round, as after a change of time or site."""
        self.due_s = 0

    def update(self, now: int, utc: "int | None", moved: bool) -> None:
        """Once the array has `moved`, the light is read afresh: a filtered reading would be that
        of the way here, and pass for cloud. Both sensors are, so that their ratio stays true."""
        up, self.utc = 0.0, utc
        if utc is None or self._site_sun is None:
            self.sun, self.night = None, False
        else:
            self.sun = self._site_sun.apparent(utc)
            up = self.sun[2]
            self.night = up < self._night_sine
            if up < self._night_sine - _DAWN_MARGIN_SINE:
                self.due_s = now + _NIGHT_ROUND_S
        seconds, self._looked_at_s = now - self._looked_at_s, now
        if self._ghi_sensor:
            self.ghi = ghi = self._ghi_sensor.read(seconds, up, moved)
            self.sunny = ghi is not None and up > HIGH_SUN and ghi > _SUNSHINE_W_M2 * up
        if self._poa_sensor:
            self.poa = self._poa_sensor.read(seconds, up, moved)

    @seldom("doubt")
    def lights_differ(self, still_s: int) -> bool:
        """By more than they could on a nearly flat panel, which has been still for this long."""
        ghi, poa, up = self.ghi, self.poa, self.sun[2] if self.sun else 0.0
        if ghi is None or poa is None or ghi < _DAYLIGHT_W_M2 or up < HIGH_SUN:
            return False
        for light in (self._ghi_sensor, self._poa_sensor):
            if light and light.steady_s > min(still_s + _END_OF_MOVE_S, _LIGHT_ALIVE_S):
                return False  # it may have stuck at another pose, or under another sky
        most_share = _NEARLY_FLAT_TANGENT * sqrt(1 - up * up) / up + _LIGHT_ERROR_SHARE
        return abs(poa / ghi - 1) > most_share
