"""Turn the settings an owner gave into a full, consistent set."""

from sunward.compat import borrow, const
from sunward.geometry.linkage import make_linkage
from sunward.settings import schema
from sunward.settings.pulses import PULSE_RATES
from sunward.values import SettingError
from sunward.values import axis_names as axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from sunward.settings.tables import Row
    from sunward.values import Values

# For each axis of a mount: its limits, and the default actuator's length at angle 0.
# No length means a vertical axis, whose limits count from the bearing that the frame faces.
_ROLL = (-60.0, 60.0, 930.0)
_TIP = (-35.0, 80.0, 840.0)
_TURN = (-175.0, 175.0, None)
_AXES: "dict[str, tuple[tuple[float, float, float | None], ...]]" = {
    "tip-tilt": (_ROLL, _TIP),
    "az-el": (_TURN, (0.0, 85.0, 720.0)),
    "horizontal": (_ROLL,),
    "polar": (_ROLL,),
    "vertical": (_TURN,),
    "inclination": (_TIP,),
    "fixed": (),
}
_LEAST_FIXED_TILT_DEG = 10.0  # between these, a fixed tilt is the latitude
_MOST_FIXED_TILT_DEG = 60.0
_UPRIGHT_DEG = const(90)
_HOME_GAP_DEG = const(2)  # from a limit to the default home
_LEAST_TRAVEL_DEG = const(1)
_MOST_TRAVEL_DEG = const(360)
_HOMING_DAYS = const(7)
_COARSE_HOMING_DAYS = const(1)  # each stray pulse counts for more
_COARSE_PULSES = const(180)  # in the three degrees from home
_FEEDBACK = "sunward.settings.feedback"
_LEAST_WET_SWING_V = 0.1


def resolve(given: "Values", table: "Iterable[Row] | None" = None) -> "Values":
    """Every setting's value, or a SettingError. The site and monthly lists may stay None."""
    values = {}
    for row in table or schema.rows(given):
        name = row[0]
        values[name] = schema.check(row, given[name]) if name in given else row[3]
    for name in given:
        if name not in values:
            schema.find(name, table or schema.rows())
    _fill_mount(values)
    for axis, preset in zip(axis_names(values), _AXES[values["mount.type"]]):
        _fill_axis(values, axis, *preset)
        _check_axis(values, axis)
    _fill(values, "homing.every_days", _HOMING_DAYS)
    _check_pairs(values)
    _check_aiming(values)
    floats: dict[float, float] = {}  # on a board each takes heap, so equal ones are shared
    for name, value in values.items():
        if isinstance(value, float):
            values[name] = floats.setdefault(value, value)
    return values


def _fill(values: "Values", name: str, default: object) -> None:
    if values[name] is None:
        values[name] = default


def _fill_mount(values: "Values") -> None:
    latitude = values["site.latitude"] or 0.0
    kind = values["mount.type"]
    tilt = 0.0
    if kind == "polar":
        tilt = abs(latitude)
    elif kind in ("vertical", "fixed"):
        tilt = min(max(abs(latitude), _LEAST_FIXED_TILT_DEG), _MOST_FIXED_TILT_DEG)
    _fill(values, "mount.azimuth_deg", 0.0 if latitude < 0 else 180.0)
    _fill(values, "mount.tilt_deg", tilt)


def _fill_axis(
    values: "Values", axis: str, low: float, high: float, length: "float | None"
) -> None:
    facing = 0.0 if length else values["mount.azimuth_deg"]
    limited = values[axis + (".max_deg" if values[axis + ".inverted"] else ".min_deg")] is not None
    _fill(values, axis + ".min_deg", facing + low)
    _fill(values, axis + ".max_deg", facing + high)
    _fill(values, axis + ".linkage", "linear" if length else "slew")
    _fill(values, axis + ".reference_mm", length or _ROLL[2])
    slew = values[axis + ".linkage"] == "slew"
    measured = values[axis + ".encoder"] in ("potentiometer", "inclinometer")
    _fill(values, axis + ".homing", "switch" if slew and not measured else "end-stop")
    low, high = values[axis + ".min_deg"], values[axis + ".max_deg"]
    if length is None:
        if high <= low:  # through north
            high = values[axis + ".max_deg"] = high + 360
    elif low < -_UPRIGHT_DEG or high > _UPRIGHT_DEG:
        raise SettingError("%s.min_deg and %s.max_deg must be from -90 to 90 deg" % (axis, axis))
    if values[axis + ".encoder"] != "quadrature" or values.get(axis + ".stroke_s"):
        borrow(_FEEDBACK).fill(values, axis)
    limited = limited and values[axis + ".encoder"] != "inclinometer"
    if slew and limited and values[axis + ".home_deg"] is None:  # a limit does not move the switch
        raise SettingError(
            "%s.home_deg must be given with its limits: the angle at the home switch" % axis
        )
    home_deg = high + _HOME_GAP_DEG if values[axis + ".inverted"] else low - _HOME_GAP_DEG
    _fill(values, axis + ".home_deg", home_deg)


def _check_axis(values: "Values", axis: str) -> None:
    low, high = values[axis + ".min_deg"], values[axis + ".max_deg"]
    if not _LEAST_TRAVEL_DEG <= high - low <= _MOST_TRAVEL_DEG:
        raise SettingError(
            "%s.max_deg must be %d to %d deg above %s.min_deg (%g), not %g"
            % (axis, _LEAST_TRAVEL_DEG, _MOST_TRAVEL_DEG, axis, low, high)
        )
    linkage = make_linkage(values, axis)
    encoder = values[axis + ".encoder"]
    if encoder in PULSE_RATES:
        _check_rate(values, axis, linkage.pulses_per_s)
    else:
        borrow(_FEEDBACK).check(values, axis)
    if encoder == "none" or encoder in ("hall", "reed") and linkage.near_home < _COARSE_PULSES:
        _fill(values, "homing.every_days", _COARSE_HOMING_DAYS)


def _check_rate(values: "Values", axis: str, rate: float) -> None:
    encoder = values[axis + ".encoder"]
    fewest, most = PULSE_RATES[encoder]
    if not fewest <= rate <= most:
        unit = "mm" if values[axis + ".linkage"] == "linear" else "deg"
        raise SettingError(
            "%s.pulses_per_%s times %s.speed_%s_s must be from %d to %d pulses a second for a %s "
            "encoder, not %g" % (axis, unit, axis, unit, fewest, most, encoder, rate)
        )


def _check_aiming(values: "Values") -> None:
    needs_head = values["strategy.name"] in ("sensor", "hybrid") or values["photo.align"]
    _fill(values, "photo.sensor", "adc" if needs_head else "none")
    if needs_head and values["photo.sensor"] == "none":
        raise SettingError("photo.sensor must be adc for sensor, hybrid and photo.align")
    if values["rows.ground_cover"] and values["mount.type"] not in ("horizontal", "polar"):
        raise SettingError("rows.ground_cover needs a horizontal or polar mount.type")


def _check_pairs(values: "Values") -> None:
    if (values["site.latitude"] is None) != (values["site.longitude"] is None):
        raise SettingError("site.latitude and site.longitude must be given together")
    for low, high in (("supply.low_v", "supply.resume_v"), ("wind.mean_m_s", "wind.gust_m_s")):
        if values[low] > values[high]:
            raise SettingError(
                "%s (%g) must be at most %s (%g)" % (low, values[low], high, values[high])
            )
    for kind in ("rain", "snow"):
        if abs(values[kind + ".dry_v"] - values[kind + ".wet_v"]) < _LEAST_WET_SWING_V:
            raise SettingError(
                "%s.wet_v must be at least %g V from %s.dry_v" % (kind, _LEAST_WET_SWING_V, kind)
            )
