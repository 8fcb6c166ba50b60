"""Fill in and check the settings that depend on an axis's kind of feedback.

A board keeps the names in every module that it has ever loaded, so it loads this only if need be.
"""

from sunward.compat import const
from sunward.settings.pulses import PULSE_RATES
from sunward.values import SettingError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

# With nothing to count, positions are in units of our own choosing.
_UNCOUNTED_SCALE = 400.0
_USUAL_REED_HZ = const(8)
_LEAST_POT_SWING_V = 0.5
_STEEPEST_SEEN_AXIS_DEG = const(60)  # an axis any nearer to upright hardly changes the tilt
_WIDEST_SEEN_ROLL_DEG = const(75)  # rolled any further, the second axis is nearly upright
_MPU6050_ADDRESSES = (0x68, 0x69)
_SKEW = 0.1  # in the lengths of an orientation's directions, and between them


def fill(values: "Values", axis: str) -> None:
    """Call once the limits are known."""
    kind, linear = values[axis + ".encoder"], values[axis + ".linkage"] == "linear"
    unit = "mm" if linear else "deg"
    if kind not in PULSE_RATES:
        values[axis + ".pulses_per_" + unit] = _UNCOUNTED_SCALE
    stroke_s = values.get(axis + ".stroke_s")
    if stroke_s:
        span_deg = values[axis + ".max_deg"] - values[axis + ".min_deg"]
        stroke = values[axis + ".stroke_mm"] if linear else span_deg
        values[axis + ".speed_" + unit + "_s"] = stroke / stroke_s
    if kind == "reed" and not values[axis + ".measured"]:  # the default scale is a Hall sensor's
        scale, speed = axis + ".pulses_per_" + unit, values[axis + ".speed_" + unit + "_s"]
        if values[scale] * speed > PULSE_RATES[kind][1]:
            values[scale] = _USUAL_REED_HZ / speed
    if kind == "none" and not linear and not values.get(axis + ".far_switch"):
        values[axis + ".far_switch"] = "normally-open"


def check(values: "Values", axis: str) -> None:
    """For a kind that does not count pulses."""
    kind = values[axis + ".encoder"]
    if kind == "none":
        _check_timed(values, axis)
    elif kind == "potentiometer":
        _check_potentiometer(values, axis)
    else:
        _check_visible(values, axis)
        _check_inclinometer(values)


def _check_timed(values: "Values", axis: str) -> None:
    switched = values[axis + ".homing"] == "switch" and values.get(axis + ".far_switch") != "none"
    if values[axis + ".linkage"] == "slew" and not switched:
        raise SettingError(
            "%s is a slew drive with no feedback, so nothing would stop it at its ends; fit a "
            "switch at each, and set %s.homing = switch and %s.far_switch" % (axis, axis, axis)
        )
    if values.get(axis + ".return_s") and not values.get(axis + ".stroke_s"):
        raise SettingError("%s.return_s needs %s.stroke_s as well" % (axis, axis))


def _check_potentiometer(values: "Values", axis: str) -> None:
    home_v, far_v = values.get(axis + ".pot_home_v"), values.get(axis + ".pot_far_v")
    if (home_v is None) != (far_v is None):
        raise SettingError("%s.pot_home_v and %s.pot_far_v must be given together" % (axis, axis))
    if home_v and far_v and abs(far_v - home_v) < _LEAST_POT_SWING_V:
        raise SettingError(
            "%s.pot_far_v must be at least %g V from %s.pot_home_v"
            % (axis, _LEAST_POT_SWING_V, axis)
        )


def _check_visible(values: "Values", axis: str) -> None:
    """Gravity says nothing of a turn about the vertical."""
    mount, why = values["mount.type"], ""
    roll_deg = max(-values["axis1.min_deg"], values["axis1.max_deg"])
    if mount in ("az-el", "vertical"):
        why = "turns about the vertical" if axis == "axis1" else ""
    elif mount != "inclination" and abs(values["mount.tilt_deg"]) > _STEEPEST_SEEN_AXIS_DEG:
        why = "is on a mount that slopes more than %d deg" % _STEEPEST_SEEN_AXIS_DEG
    elif mount == "tip-tilt" and roll_deg > _WIDEST_SEEN_ROLL_DEG:
        why = "is on a mount that rolls more than %d deg" % _WIDEST_SEEN_ROLL_DEG
    if why:
        raise SettingError(
            "%s %s, which an inclinometer cannot follow; choose another %s.encoder"
            % (axis, why, axis)
        )


def _check_inclinometer(values: "Values") -> None:
    address = values.get("inclinometer.address")
    if address and values.get("inclinometer.sensor") != "witmotion":
        if address not in _MPU6050_ADDRESSES:
            raise SettingError("inclinometer.address must be 104 or 105 for an mpu6050")
        if address == _MPU6050_ADDRESSES[0] and values["clock.chip"] == "ds3231":
            raise SettingError(
                "the DS3231 has the address 104 too; wire the MPU6050's AD0 to 3.3 V, and "
                "set inclinometer.address = 105"
            )
    numbers = values.get("inclinometer.orientation")
    if numbers:
        normal, side = numbers[:3], numbers[3:]
        for a, b, product in ((normal, normal, 1), (side, side, 1), (normal, side, 0)):
            if abs(sum([x * y for x, y in zip(a, b)]) - product) > _SKEW:
                raise SettingError(
                    "inclinometer.orientation must be two directions of length 1, at right angles"
                )
