"""The reasons not to track, a bit each, and their order."""

HALTED = 1
FAULT = 2  # a drive has failed
UNGUARDED = 4  # nothing watches the wind: its sensor or the bus's master is dead, or safe mode
WIND = 8
HAIL = 16
SNOW = 32
LOW_BATTERY = 64
HOMING = 128
MANUAL = 256
NO_CLOCK = 512
NIGHT = 1024
RAIN = 2048
LOW_RADIATION = 4096

STORM = WIND | UNGUARDED  # wind that nobody can measure is taken for a storm
STOWS = FAULT | STORM | HAIL | SNOW | LOW_BATTERY  # they cancel a manual move and a homing

# Where the array goes.
STAY = "stay"
WIND_STOW = "wind.stow_tilt_deg"  # the safest pose, so it serves whenever something is amiss
STEEP_SIDE = "steep side"
STEEPEST = "steepest"
AS_ORDERED = "as ordered"
AS_AIMED = "as aimed"

# The first row whose reason holds gives the state and the pose. A pose may be a tilt's setting.
PRIORITIES = (
    ("halted", HALTED, STAY),
    ("fault", FAULT | UNGUARDED, WIND_STOW),
    ("wind", WIND, WIND_STOW),
    ("hail", HAIL, STEEP_SIDE),
    ("snow", SNOW, STEEPEST),
    ("low_battery", LOW_BATTERY, WIND_STOW),
    ("homing", HOMING, STAY),
    ("manual", MANUAL, AS_ORDERED),
    ("no_clock", NO_CLOCK, WIND_STOW),
    ("night", NIGHT, "night.tilt_deg"),
    ("rain", RAIN, "rain.tilt_deg"),
    ("low_radiation", LOW_RADIATION, AS_AIMED),
    ("tracking", 0, AS_AIMED),
)


def rank(reasons: int) -> "tuple[str, int, str]":
    """The row of the first reason that holds."""
    for row in PRIORITIES:
        if reasons & row[1]:
            break
    return row
