"""The true linkage of an axis whose settings leave that to `calibrate`. The seed draws it."""

from collections.abc import Mapping
from math import cos, radians, sqrt
from random import Random
from typing import Any

_BEYOND_LIMIT_DEG = (3.0, 9.0)  # from a limit to the actuator's end
_DEAD_CENTRE_DEG = 10.0
_ARM_SHARES = (0.2, 0.6)  # of the base
_SCALES = (1.0, 1.3)  # of the nominal pulses, which may be as few as are allowed
_HOME_GAPS_DEG = (1.5, 4.0)


def as_built(own: Mapping[str, Any], seed: str) -> dict[str, Any]:
    """An axis's settings, without its name. The stroke and the limits stay as they are given."""
    if own["measured"]:
        return dict(own)
    draw = Random(f"{seed} linkage").uniform
    sign = -1 if own["inverted"] else 1
    near, far = (own["min_deg"], own["max_deg"])[::sign]
    scale = draw(*_SCALES) if own["encoder"] in ("quadrature", "hall", "reed") else 1.0
    if own["linkage"] == "slew":
        home_deg = near - sign * draw(*_HOME_GAPS_DEG)
        return {**own, "pulses_per_deg": own["pulses_per_deg"] * scale, "home_deg": home_deg}
    before_deg, after_deg = draw(*_BEYOND_LIMIT_DEG), draw(*_BEYOND_LIMIT_DEG)
    widest_deg = 180 - 2 * _DEAD_CENTRE_DEG
    swing_deg = min(before_deg + abs(far - near) + after_deg, widest_deg)
    closed_deg = _DEAD_CENTRE_DEG + draw(0, 1) * (widest_deg - swing_deg)
    arm = draw(*_ARM_SHARES)
    shortest, longest = (
        sqrt(1 + arm * arm - 2 * arm * cos(radians(opening_deg)))
        for opening_deg in (closed_deg, closed_deg + swing_deg)
    )
    base_mm = own["stroke_mm"] / (longest - shortest)
    return {
        **own,
        "base_mm": base_mm,
        "arm_mm": base_mm * arm,
        "retracted_mm": base_mm * shortest,
        "reference_mm": base_mm * shortest,
        "reference_deg": near - sign * before_deg,
        "pulses_per_mm": own["pulses_per_mm"] * scale,
    }
