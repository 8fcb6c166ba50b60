"""What has been measured of an axis, as its settings."""

from math import ceil, floor

from sunward.calibration import Ended
from sunward.compat import const
from sunward.settings.pulses import PULSE_RATES
from sunward.settings.tables.axes import ROWS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.calibration.fit import Triangle
    from sunward.calibration.mover import Mover
    from sunward.calibration.survey import Survey
    from sunward.values import Values

SWAPS = ("none", "motor", "encoder", "both")
_BOUNDS: "Values" = {row[0][len("axis.") :]: row[4] for row in ROWS}
_LEAST_PLAY_DEG = 0.1  # a phone shows no less, and every drive has some
_FEWEST_COAST_PULSES = const(2)
_RATE_MARGIN = 1.01
_LEARNT_SHARE = 0.3
_END_CLEARANCE_MM = 2.0
_MISCOUNT_SHARE = 0.015  # of a stroke, on one channel; it must not carry the axis into its end
_END_CLEARANCE_DEG = 1.0
_PAST_LIMIT_DEG = const(1)  # where a slew drive's travel ends


def wiring_of(mover: "Mover", values: "Values") -> "Values":
    """Nothing, if the settings are right as they are."""
    name = mover.name + ".swapped"
    swaps = (mover.motor_sign < 0) + 2 * (mover.count_sign < 0)
    return {name: SWAPS[SWAPS.index(values.get(name, "none")) ^ swaps]} if swaps else {}


def settings_of(
    survey: "Survey", values: "Values", is_bearing: bool, supply_v: "float | None"
) -> "Values":
    travel, curve, axis = survey.travel, survey.curve, survey.travel.mover.name
    encoder = travel.mover.parts.encoder
    limits = values[axis + ".min_deg"], values[axis + ".max_deg"]
    # A bearing is known only to a whole turn. The travel is laid over the limits.
    turns_deg = 360 * round((sum(limits) / 2 - curve.angle(0.5)) / 360) * is_bearing
    home_deg = curve.angle(0) + turns_deg
    own: Values = {"measured": True, "inverted": curve.swing_deg < 0, "zero_deg": 0.0}
    clearance = _END_CLEARANCE_DEG / abs(curve.swing_deg)
    triangle = curve.as_triangle()
    if triangle:
        own.update(_triangle(survey, triangle, values[axis + ".stroke_mm"]))
        own["reference_deg"] = _within_a_turn(curve.angle(0.5) + turns_deg)
        own.update(_drive(survey, "mm", own["stroke_mm"]))
        coast_mm = own.get("coast_mm", values[axis + ".coast_mm"])
        clearance = (_END_CLEARANCE_MM + own["backlash_mm"] + coast_mm) / own["stroke_mm"]
    elif encoder != "inclinometer":
        own.update(_drive(survey, "deg", abs(curve.swing_deg)))
        own["home_deg"] = _within_a_turn(home_deg)
    # The limits only ever narrow: to where the axis has been, and short of its ends.
    far = 1 - clearance - _MISCOUNT_SHARE * (encoder in ("hall", "reed"))
    reach = sorted([curve.angle(share) + turns_deg for share in (clearance, far)])
    low, high = max(limits[0], ceil(reach[0])), min(limits[1], floor(reach[1]))
    if high <= low:
        raise Ended(
            "%s goes from %.0f to %.0f deg, which is outside its limits; correct %s.min_deg and "
            "%s.max_deg" % (axis, reach[0], reach[1], axis, axis)
        )
    for key, limit, before in (("min_deg", low, limits[0]), ("max_deg", high, limits[1])):
        if limit != before:
            own[key] = _within_a_turn(float(limit))
    whole = bool(triangle)  # else a stroke is from limit to limit
    share = 1.0 if whole else (high - low) / abs(curve.swing_deg)
    own["stroke_s"] = share * travel.out_ms / 1000
    if encoder in PULSE_RATES:
        own["stroke_s"] = _within_rates(own["stroke_s"], share * survey.travel.pulses(), encoder)
    elif encoder == "none":
        own["return_s"] = share * travel.back_ms / 1000
        if supply_v:
            own["timed_at_v"] = supply_v
    elif encoder == "potentiometer":
        far_deg = low - _PAST_LIMIT_DEG if own["inverted"] else high + _PAST_LIMIT_DEG
        share = 1.0 if whole else (far_deg - home_deg) / curve.swing_deg
        own["pot_home_v"] = travel.home[0]
        own["pot_far_v"] = travel.home[0] + share * (travel.far[0] - travel.home[0])
    return {axis + "." + key: _rounded(value) for key, value in own.items()}


def _triangle(survey: "Survey", curve: "Triangle", nominal_mm: float) -> "Values":
    """Angles say nothing of a triangle's size, so the stroke stays, if the bounds allow."""
    longest_mm = _BOUNDS["base_mm"][1] / 2  # the actuator may be nearly twice the base
    stroke_mm = min(nominal_mm, floor(longest_mm * curve.stroke))
    pulses = survey.travel.pulses()
    if pulses:
        fewest, most = _BOUNDS["pulses_per_mm"]
        stroke_mm = min(max(stroke_mm, ceil(pulses / most)), floor(pulses / fewest))
    base_mm = stroke_mm / curve.stroke
    return {
        "base_mm": base_mm,
        "arm_mm": base_mm * curve.ratio,
        "retracted_mm": base_mm * curve.retracted,
        "stroke_mm": float(stroke_mm),
        "reference_mm": base_mm * curve.retracted + stroke_mm / 2,
    }


def _drive(survey: "Survey", unit: str, stroke: float) -> "Values":
    """The scale, the coast and the backlash, for a stroke of this many of the unit."""
    curve, pulses = survey.curve, survey.travel.pulses()
    swing_deg = 2 * abs(curve.angle(0.75) - curve.angle(0.25))  # at the rate of the middle
    backlash = stroke * max(survey.play_deg, _LEAST_PLAY_DEG) / swing_deg
    own = {"backlash_" + unit: min(backlash, _BOUNDS["backlash_" + unit][1])}
    if pulses:
        own["pulses_per_" + unit] = pulses / stroke
        if survey.coast >= _FEWEST_COAST_PULSES:
            own["coast_" + unit] = min(stroke * survey.coast / pulses, _BOUNDS["coast_" + unit][1])
    return own


def _within_rates(stroke_s: float, pulses: float, encoder: str) -> float:
    """A counted drive learns its true pace, so one just outside the allowed rates is let in."""
    fewest, most = PULSE_RATES[encoder]
    allowed_s = min(max(stroke_s, _RATE_MARGIN * pulses / most), pulses / fewest / _RATE_MARGIN)
    return allowed_s if abs(allowed_s / stroke_s - 1) < _LEARNT_SHARE else stroke_s


def _within_a_turn(angle: float) -> float:
    return angle - 360 if angle > 360 else angle + 360 if angle < -360 else angle


def _rounded(value: object) -> object:
    return float("%.5g" % value) if isinstance(value, float) else value
