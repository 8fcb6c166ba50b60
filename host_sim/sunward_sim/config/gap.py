"""Where a slow vertical axis should have the gap in its travel.

The default gap faces the pole. Near the equator the noon sun passes through it for half the year,
and a slow drive cannot get round the other way in time. The sun seldom crosses a gap in the east.
"""

from collections.abc import Mapping
from typing import Any

from sunward.drive_speed import DriveSpeed

GAP_IN_THE_EAST = {"axis1.min_deg": 95, "axis1.max_deg": 85, "axis1.home_deg": 93}
_NEAR_THE_EQUATOR_DEG = 15  # further out, the gap costs a 0.2 deg/s drive under 0.5% on any day
_NEARLY_A_TURN_DEG = 330  # a drive with less travel has no choice of gap


def gap_meets_the_noon_sun(values: Mapping[str, Any]) -> bool:
    latitude = values["site.latitude"]
    if values["mount.type"] != "az-el" or latitude is None:
        return False
    low, high = values["axis1.min_deg"], values["axis1.max_deg"]
    return (
        abs(latitude) < _NEAR_THE_EQUATOR_DEG
        and high - low > _NEARLY_A_TURN_DEG
        and any((noon_deg - low) % 360 > high - low for noon_deg in (0, 180))
        and values["axis2.min_deg"] >= 0  # else it leans over backwards instead
        and DriveSpeed(dict(values), "axis1").slow
    )
