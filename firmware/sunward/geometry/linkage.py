"""Between an axis angle in degrees and a drive position in pulses from home."""

from binascii import crc32
from math import acos, cos, degrees, radians, sqrt

from sunward.compat import borrow, const, seldom
from sunward.values import SettingError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

_DEAD_CENTRE_DEG = 5.0  # nearer to a straight line than this, an actuator has no leverage
_DRIFT_DEG = 3.0
_JITTER_PULSES = const(3)
_NUDGE_S = 0.25  # of running beyond the backlash, which is sure to show pulses
_FINGERPRINTED_SETTINGS = {
    "mm": "homing inverted pulses_per_mm base_mm arm_mm retracted_mm stroke_mm reference_mm",
    "deg": "homing inverted pulses_per_deg",
}
_FINGERPRINT_MASK = const(0xFFFFFF)
_HOME_GAP_DEG = (0.5, 90)  # from a slew drive's limit to its home
_PAST_LIMIT_DEG = const(1)  # a slew drive's travel ends this far beyond its far limit
_END_CLEARANCE_MM = const(1)


class Linkage:
    """What every linkage tells its axis, all in pulses."""

    @seldom("setup")
    def __init__(self, values: "Values", axis: str, unit: str) -> None:
        self.scale: float = values[axis + ".pulses_per_" + unit]
        self.pulses_per_s: float = self.scale * values[axis + ".speed_" + unit + "_s"]
        self.coast: float = self.scale * values[axis + ".coast_" + unit]
        self.backlash: int = round(self.scale * values[axis + ".backlash_" + unit])
        self.lag_ms = int(1000 * self.coast / self.pulses_per_s)  # the motor's time constant
        self.play = self.coast + self.backlash + _JITTER_PULSES  # it may move this far unpowered
        self.nudge = self.backlash + round(max(self.pulses_per_s * _NUDGE_S, _JITTER_PULSES + 1))
        self.sign = -1 if values[axis + ".inverted"] else 1
        measures = [values[axis + "." + name] for name in _FINGERPRINTED_SETTINGS[unit].split()]
        text = " ".join([m if isinstance(m, str) else "%g" % m for m in measures])
        # A stored count is good only for a linkage with the same fingerprint.
        self.fingerprint = crc32(text.encode()) & _FINGERPRINT_MASK
        self.travel = 0  # from home to the far end
        self.near_home = 0  # further from home than this, a stop or a closed switch is not drift
        self.pulses_per_deg = 0.0  # on average

    @seldom("setup")
    def _set_travel(self, travel: int) -> None:
        """Call once `angle` and `pulses` work."""
        self.travel = travel
        self.near_home = self.pulses(self.angle(0) + self.sign * _DRIFT_DEG)
        self.pulses_per_deg = travel / abs(self.angle(travel) - self.angle(0))

    def angle(self, pulses: float) -> float:
        raise NotImplementedError

    def pulses(self, angle: float) -> int:
        raise NotImplementedError


class Slew(Linkage):
    """A drive with a constant ratio."""

    @seldom("setup")
    def __init__(self, values: "Values", axis: str) -> None:
        super().__init__(values, axis, "deg")
        home = values[axis + ".home_deg"]
        low, high = values[axis + ".min_deg"], values[axis + ".max_deg"]
        near, far = (low, high) if self.sign > 0 else (high, low)
        gap = self.sign * (near - home) % 360  # home is a bearing too
        if not _HOME_GAP_DEG[0] <= gap <= _HOME_GAP_DEG[1]:
            raise SettingError(
                "%s.home_deg must be %g to %g deg outside the limit at %g, not %g"
                % (axis, _HOME_GAP_DEG[0], _HOME_GAP_DEG[1], near, home)
            )
        self._home_deg: float = near - self.sign * gap + values[axis + ".zero_deg"]
        self._set_travel(self.pulses(far + self.sign * _PAST_LIMIT_DEG))

    def angle(self, pulses: float) -> float:
        return self._home_deg + self.sign * pulses / self.scale

    def pulses(self, angle: float) -> int:
        return round((angle - self._home_deg) * self.sign * self.scale)


class Linear(Linkage):
    """An actuator as one side of a triangle, opposite the axis: the law of cosines."""

    @seldom("setup")
    def __init__(self, values: "Values", axis: str) -> None:
        super().__init__(values, axis, "mm")
        base, arm = values[axis + ".base_mm"], values[axis + ".arm_mm"]
        self._sum_of_squares_mm2: float = base * base + arm * arm
        self._double_product_mm2: float = 2 * base * arm
        self._retracted_mm: float = values[axis + ".retracted_mm"]
        end = self._retracted_mm + values[axis + ".stroke_mm"]
        reference = values[axis + ".reference_mm"]
        shortest = self._length_mm(_DEAD_CENTRE_DEG)
        longest = self._length_mm(180 - _DEAD_CENTRE_DEG)
        why = "to close a triangle with base_mm (%g) and arm_mm (%g)" % (base, arm)
        _require(values, axis + ".retracted_mm", shortest, longest, why)
        _require(values, axis + ".stroke_mm", 0, longest - self._retracted_mm, why)
        _require(
            values, axis + ".reference_mm", self._retracted_mm, end, "to lie within the stroke"
        )
        self._zero_deg: float = (
            values[axis + ".reference_deg"]
            + values[axis + ".zero_deg"]
            - self.sign * self._opening_deg(reference)
        )
        self._set_travel(round((end - self._retracted_mm) * self.scale))
        # A limit must stop short of an end.
        margin = self.scale * (_END_CLEARANCE_MM + values[axis + ".backlash_mm"]) + self.coast
        low, high = sorted((self.angle(margin), self.angle(self.travel - margin)))
        for limit in (".min_deg", ".max_deg"):
            _require(values, axis + limit, low, high, "for this actuator to reach it")

    def _opening_deg(self, length: float) -> float:
        cosine = (self._sum_of_squares_mm2 - length * length) / self._double_product_mm2
        return degrees(acos(cosine if -1 < cosine < 1 else cosine / abs(cosine)))

    def _length_mm(self, opening: float) -> float:
        return sqrt(self._sum_of_squares_mm2 - self._double_product_mm2 * cos(radians(opening)))

    def angle(self, pulses: float) -> float:
        length_mm = self._retracted_mm + pulses / self.scale
        return self._zero_deg + self.sign * self._opening_deg(length_mm)

    def pulses(self, angle: float) -> int:
        length_mm = self._length_mm((angle - self._zero_deg) * self.sign)
        return round((length_mm - self._retracted_mm) * self.scale)


def _require(values: "Values", name: str, low: float, high: float, why: str) -> None:
    if not low <= values[name] <= high:
        raise SettingError(
            "%s must be from %.1f to %.1f %s, not %g" % (name, low, high, why, values[name])
        )


def make_linkage(values: "Values", axis: str) -> Linkage:
    """The linkage of `axis1` or `axis2`; a SettingError if it cannot be built."""
    if values[axis + ".encoder"] == "inclinometer":
        return Slew(borrow("sunward.geometry.unmeasured").as_slew(values, axis), axis)
    return (Linear if values[axis + ".linkage"] == "linear" else Slew)(values, axis)
