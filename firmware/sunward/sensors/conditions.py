"""The sun, the sky and the supply as the sensors tell them.

Wind cannot wait for this slow round, and has a watch of its own.
"""

from sunward.compat import const, load, seldom
from sunward.sensors.analogue import Analogue
from sunward.sensors.sky import Sky

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.faults import Faults
    from sunward.sensors.head import Head
    from sunward.sensors.wet import Wet
    from sunward.storage.state import State
    from sunward.values import Values

_PLAUSIBLE_TEMPERATURES_C = (-45.0, 80.0)
_PLAUSIBLE_SUPPLIES_V = (3.0, 70.0)
_LIGHT_SETTLED_S = const(90)


class Conditions:
    """A reading is None where its sensor is absent or has failed."""

    @seldom("start")
    def __init__(self, pins: "Pins", values: "Values", state: "State", faults: "Faults") -> None:
        self.uptime_s = 0  # at the last update
        self.sky = Sky(pins, values, faults)
        self.raining = self.snowing = False
        self.supply_v: float | None = None  # with the motors at rest

        def analogue(name: str, plausible: "tuple[float, float]") -> "Analogue | None":
            fitted = values[name + ".sensor"] != "none"
            return Analogue(pins.adc(name), faults, name + "-sensor", plausible) if fitted else None

        def wet(name: str) -> "Wet | None":
            if values[name + ".sensor"] == "none":
                return None
            sensor: Wet = load("sunward.sensors.wet").Wet(name, pins, values, state, faults)
            return sensor

        self.temperature = analogue("temperature", _PLAUSIBLE_TEMPERATURES_C)
        self.supply = analogue("supply", _PLAUSIBLE_SUPPLIES_V)
        self.rain, self.snow = wet("rain"), wet("snow")
        self.head: Head | None = None
        if values["photo.sensor"] != "none":
            self.head = load("sunward.sensors.head").Head(pins, faults)
        self._snow_below_c = 0.0
        self._moved_at_s = 0

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self._snow_below_c = values["snow.below_c"]
        if self.temperature:
            scale = values["temperature.scale_c_per_v"]
            self.temperature.calibrate(values["temperature.zero_v"], scale)
        if self.supply:
            self.supply.calibrate(0.0, values["supply.scale_v_per_v"])
        for part in (self.sky, self.rain, self.snow, self.head):
            if part:
                part.configure(values)

    def update(self, now: int, utc: "int | None", motors_busy: bool) -> None:
        seconds, self.uptime_s, sky = now - self.uptime_s, now, self.sky
        if now >= sky.due_s:
            sky.update(now, utc, self._moved_at_s == now - seconds)
        warm = False
        if self.temperature:
            celsius = self.temperature.update(seconds)
            warm = celsius is not None and celsius > self._snow_below_c
        if self.rain:
            self.raining = self.rain.read(seconds, False)
        if self.snow:
            # Rain wets a snow sensor too, and may yet turn to snow.
            contradicted = sky.sunny or (warm and not self.raining)
            self.snowing = self.snow.read(seconds, contradicted) and not warm
        if motors_busy:
            self._moved_at_s = now
        elif self.supply:  # a motor would pull it down
            self.supply_v = self.supply.update(seconds)

    @seldom("doubt")
    def array_looks_tilted(self) -> bool:
        """Whether the light on the panel is more or less than a nearly flat one could have."""
        still_s = self.uptime_s - self._moved_at_s
        return still_s >= _LIGHT_SETTLED_S and self.sky.lights_differ(still_s)
