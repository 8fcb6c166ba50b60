"""Which axes the settings leave to `calibrate`."""

from sunward.values import axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

# What a kind of feedback cannot do without.
_NEEDED = {
    "none": "%s.return_s",
    "potentiometer": "%s.pot_far_v",
    "inclinometer": "inclinometer.orientation",
}


def left_to_calibrate(values: "Values") -> "list[str]":
    found = []
    for axis in axis_names(values):
        needed = _NEEDED.get(values[axis + ".encoder"], "%s.measured").replace("%s", axis)
        if not (values[axis + ".measured"] and values.get(needed)):
            found.append(axis)
    return found
