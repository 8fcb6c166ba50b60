"""An inclinometer gives angles, so its axis needs no linkage. Only a rough speed is wanted."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

_HOME_GAP_DEG = 2.0
_PULSES_PER_DEG = 400.0


def as_slew(values: "Values", axis: str) -> "Values":
    """The settings of a slew drive that crosses these limits in the time of one stroke."""
    own = {name: value for name, value in values.items() if name.startswith(axis)}
    low, high = own[axis + ".min_deg"], own[axis + ".max_deg"]
    own[axis + ".home_deg"] = (
        high + _HOME_GAP_DEG if own[axis + ".inverted"] else low - _HOME_GAP_DEG
    )
    own[axis + ".pulses_per_deg"] = _PULSES_PER_DEG
    if own[axis + ".linkage"] == "linear":
        stroke_s = own[axis + ".stroke_mm"] / own[axis + ".speed_mm_s"]
        own[axis + ".speed_deg_s"] = (high - low + 2 * _HOME_GAP_DEG) / stroke_s
    return own
