"""How much of the light comes from the sun's direction, from a flat sensor, a tilted one or both.

A plane's irradiance is modelled in the three shapes of Perez's sky, and the ground:

    direct * cos(incidence) + dome * (1 + cos tilt) / 2 + band * sin(tilt)
    + albedo * ghi * (1 - cos tilt) / 2

`direct` is the beam with the bright sky around the sun. Given the horizontal irradiance, one
number settles all the weights: the share of it that is direct. The clearness suggests a share,
and the ratio of the two sensors corrects it.
"""

from math import sqrt

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.strategies import View

# The direct share in percent at a clearness of 0, 0.1, ... 0.9, by the Erbs and Perez models.
_SHARES = b"\x00\x01\x05\x0f\x23\x37\x4b\x58\x5c\x5c"
_ALBEDO = 0.2
_LOW_SUN = 0.05  # the sine of 3 degrees; below it a flat sensor cannot tell beam from cloud
_DAWN_W_M2 = 30.0  # the beam that is assumed until it can, or the array would never look
_DOUBT = 1.1  # a lone sensor may read low, and a missed beam costs more than a missed cloud
_NOISE_W_M2 = 2.0
_ERROR_LASTS_S = const(3600)  # for about so long, the clearness misleads in the same way
_GAIN_MEMORY_S = const(14400)
_COVERED_S = const(7200)
_COVERED_FACTOR = const(2)  # a sensor is covered if it is off by this factor
_COVERED_W_M2 = const(30)  # and by this much more
_SPACE_W_M2 = const(1361)  # sunlight above the atmosphere
_THICK_AIR = 0.03  # the sine of the sun's height below which the air dims a clear sky most
_FAIR_CLEARNESS = 0.5
_CLEAREST_TENTHS = const(8)  # where _SHARES levels off
# The error of the share that the clearness suggests; it is greatest in broken cloud.
_LEAST_SPREAD = 0.04
_BROKEN_SPREAD = 0.65
_RATIO_NOISE = 0.003  # of the sensors' ratio
_LEAN_NOISE = 0.03  # more for a steep panel, where the model of the sky errs most
_KNOWN_RATIO = 0.01  # a ratio known as well as this shows how the sensors differ
_FIRST_GAIN_S = 5.0  # the evidence that they are alike to begin with
_LONGEST_LOOK_S = const(300)  # one reading is evidence for no longer
_MOST_GAIN = 2.0
# The horizon's brightness over ghi rises with the direct share, up to _BAND_FULL.
_BAND_OVERCAST = -0.075
_BAND_SLOPE = 0.18
_BAND_FULL = 0.7
_BISECTIONS = const(6)


class Light:
    """After `read`, a plane gets direct * cos(incidence) + upward * cos(tilt) + band * sin(tilt),
    in W/m2, and a part that no orientation changes."""

    def __init__(self) -> None:
        self.direct = self.upward = self.band = 0.0
        self.clearness = _FAIR_CLEARNESS  # the horizontal irradiance over that of space
        self._error = 0.0  # of the share that the clearness suggests, in standard deviations
        self._variance = 1.0  # of that estimate
        self._gain = 1.0  # of the panel's sensor over the flat one
        self._gain_s = _FIRST_GAIN_S  # the evidence for it, in seconds of lying flat
        self._covered_until = 0
        self._flat_covered = False

    def read(self, view: "View", seconds: int) -> None:
        """`seconds` have passed since the last reading."""
        east, north, up = view.sun
        x, y, z = view.facing
        ghi, poa = view.ghi, view.poa
        low = up if up > _LOW_SUN else _LOW_SUN
        # The ghi at a clearness of 1, less at a low sun, whose light crosses more air.
        top = _SPACE_W_M2 * low * (low + _THICK_AIR) / (low + 2 * _THICK_AIR)
        # The panel gets ghi * (base + slope * share + lean * _band(share)).
        incidence = east * x + north * y + up * z
        base = 0.5 + 0.5 * z + _ALBEDO * (0.5 - 0.5 * z)
        slope = (incidence / low if incidence > 0 else 0.0) - 0.5 - 0.5 * z
        lean = sqrt(x * x + y * y)
        if ghi is not None and poa is not None:
            # A ratio that no sky explains: the dimmer sensor is under snow or a leaf.
            least, most = (base, base + slope) if slope > 0 else (base + slope, base)
            least = (ghi * least - _COVERED_W_M2) / _COVERED_FACTOR
            most = ghi * most * _COVERED_FACTOR + _COVERED_W_M2
            if up > 2 * _LOW_SUN and not least < poa < most:
                self._covered_until, self._flat_covered = view.now + _COVERED_S, poa > ghi
            if view.now < self._covered_until:
                ghi, poa = (None, poa) if self._flat_covered else (ghi, None)
        if ghi is None:
            if poa is None:  # face the sun, and expect a fair day
                self.direct, self.upward, self.band = _FAIR_CLEARNESS * top / low, 0.0, 0.0
                return
            clearness = _invert(_DOUBT * poa / top, base, slope, lean)
            ghi, share = clearness * top, _share(clearness)
        elif poa is None:
            share = _share(_DOUBT * ghi / top)
        else:
            share = _share(ghi / top)
            if ghi > _NOISE_W_M2:
                ratio = base + slope * share + lean * _band(share)
                share = self._correct(share, ratio, slope, lean, ghi, poa, seconds)
        self.clearness = ghi / top
        self.direct = ghi * share / low
        if up < _LOW_SUN and east > 0 and self.direct < _DAWN_W_M2:
            self.direct = _DAWN_W_M2
        self.upward = ghi * (1 - share - _ALBEDO) / 2
        self.band = ghi * _band(share)

    def _correct(
        self,
        share: float,
        ratio: float,
        slope: float,
        lean: float,
        ghi: float,
        poa: float,
        seconds: int,
    ) -> float:
        """One step of a Kalman filter. `ratio` is the poa / ghi that `share` would give."""
        spread = _LEAST_SPREAD + _BROKEN_SPREAD * share * (1 - share)
        effect = spread * (slope + _BAND_SLOPE * lean if share < _BAND_FULL else slope)
        noise = _RATIO_NOISE + _LEAN_NOISE * lean * ratio + _NOISE_W_M2 * (1 + ratio) / ghi
        # Dirt or a poor calibration would pass for cloud. So learn how the sensors differ,
        # whenever the ratio is known anyway: lying flat, or under a clear high sun.
        doubt = (effect * effect + noise * noise) / (ratio * _KNOWN_RATIO) ** 2
        weight = min(seconds, _LONGEST_LOOK_S) / (1 + doubt * doubt)
        total = self._gain_s + weight
        gain = self._gain + (poa / ghi / ratio - self._gain) * weight / total
        self._gain = gain = min(max(gain, 1 / _MOST_GAIN), _MOST_GAIN)
        self._gain_s = total if total < _GAIN_MEMORY_S else _GAIN_MEMORY_S
        kept = _ERROR_LASTS_S / (_ERROR_LASTS_S + seconds)
        error, variance = self._error * kept, 1 - (1 - self._variance) * kept * kept
        trust = variance * effect / (variance * effect * effect + noise * noise)
        self._error = error = error + trust * (poa / ghi / gain - ratio - effect * error)
        self._variance = variance * (1 - trust * effect)
        share += spread * error
        return 0.0 if share < 0 else share if share < 1 else 1.0


def _share(clearness: float) -> float:
    place = min(clearness * 10, _CLEAREST_TENTHS)
    index = int(place)
    return (_SHARES[index] + (_SHARES[index + 1] - _SHARES[index]) * (place - index)) / 100


def _band(share: float) -> float:
    """Over ghi. In Perez's model the horizon is darker than an overcast sky, and else brighter."""
    return _BAND_OVERCAST + _BAND_SLOPE * min(share, _BAND_FULL)


def _invert(reading: float, base: float, slope: float, lean: float) -> float:
    """The clearness at which the panel gets this share of `top`, by bisection."""
    clearness = step = 0.5
    for _ in range(_BISECTIONS):
        share, step = _share(clearness), step / 2
        too_dim = clearness * (base + slope * share + lean * _band(share)) < reading
        clearness += step if too_dim else -step
    return clearness
