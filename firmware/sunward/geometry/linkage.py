"""Between an axis angle in degrees and a drive position in pulses from home."""

from math import acos, cos, degrees, radians, sqrt

from sunward.compat import seldom
from sunward.settings import SettingError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.settings.tables import Values

_DEAD_CENTRE_DEG = 5.0  # nearer to a straight line than this, an actuator has no leverage
_DRIFT_DEG = 3.0


class Linkage:
    """What every linkage tells its axis, all in pulses."""

    travel: int  # from home to the far end
    near_home: int  # further from home than this, a stop or a closed switch is not drift

    @seldom("setup")
    def __init__(self, values: "Values", axis: str, unit: str) -> None:
        self.scale: float = values[axis + ".pulses_per_" + unit]
        self.rate: float = self.scale * values[axis + ".speed_" + unit + "_s"]  # a second
        self.coast: float = self.scale * values[axis + ".coast_" + unit]
        self.backlash: float = self.scale * values[axis + ".backlash_" + unit]
        self.nudge = round(self.backlash + max(self.rate / 4, 4))  # sure to show pulses
        self.sign = -1 if values[axis + ".inverted"] else 1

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
        if not 0.5 <= gap <= 90:
            raise SettingError(
                "%s.home_deg must be 0.5 to 90 deg outside the limit at %g, not %g"
                % (axis, near, home)
            )
        self._home: float = near - self.sign * gap + values[axis + ".zero_deg"]
        self.travel = self.pulses(far + self.sign)

    def angle(self, pulses: float) -> float:
        return self._home + self.sign * pulses / self.scale

    def pulses(self, angle: float) -> int:
        return round((angle - self._home) * self.sign * self.scale)


class Linear(Linkage):
    """An actuator as one side of a triangle, opposite the axis: the law of cosines."""

    @seldom("setup")
    def __init__(self, values: "Values", axis: str) -> None:
        super().__init__(values, axis, "mm")
        base, arm = values[axis + ".base_mm"], values[axis + ".arm_mm"]
        self._squares: float = base * base + arm * arm
        self._product: float = 2 * base * arm
        self._home: float = values[axis + ".retracted_mm"]
        end = self._home + values[axis + ".stroke_mm"]
        reference = values[axis + ".reference_mm"]
        shortest, longest = self._length(_DEAD_CENTRE_DEG), self._length(180 - _DEAD_CENTRE_DEG)
        why = "to close a triangle with base_mm (%g) and arm_mm (%g)" % (base, arm)
        _require(values, axis + ".retracted_mm", shortest, longest, why)
        _require(values, axis + ".stroke_mm", 0, longest - self._home, why)
        _require(values, axis + ".reference_mm", self._home, end, "to lie within the stroke")
        self._zero: float = (
            values[axis + ".reference_deg"]
            + values[axis + ".zero_deg"]
            - self.sign * self._opening(reference)
        )
        self.travel = round((end - self._home) * self.scale)
        margin = self.scale + self.coast + self.backlash  # a limit must stop short of an end
        low, high = sorted((self.angle(margin), self.angle(self.travel - margin)))
        for limit in (".min_deg", ".max_deg"):
            _require(values, axis + limit, low, high, "for this actuator to reach it")

    def _opening(self, length: float) -> float:
        cosine = (self._squares - length * length) / self._product
        return degrees(acos(cosine if -1 < cosine < 1 else cosine / abs(cosine)))

    def _length(self, opening: float) -> float:
        return sqrt(self._squares - self._product * cos(radians(opening)))

    def angle(self, pulses: float) -> float:
        return self._zero + self.sign * self._opening(self._home + pulses / self.scale)

    def pulses(self, angle: float) -> int:
        return round((self._length((angle - self._zero) * self.sign) - self._home) * self.scale)


def _require(values: "Values", name: str, low: float, high: float, why: str) -> None:
    if not low <= values[name] <= high:
        raise SettingError(
            "%s must be from %.1f to %.1f %s, not %g" % (name, low, high, why, values[name])
        )


@seldom("setup")
def make_linkage(values: "Values", axis: str) -> Linkage:
    """The linkage of `axis1` or `axis2`; a SettingError if it cannot be built."""
    linkage = (Linear if values[axis + ".linkage"] == "linear" else Slew)(values, axis)
    linkage.near_home = linkage.pulses(linkage.angle(0) + linkage.sign * _DRIFT_DEG)
    return linkage
