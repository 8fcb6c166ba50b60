"""Keeps a plan for the day ahead. It is loaded only for a tracker with a slow drive."""

from sunward.compat import const
from sunward.day_plan.day import Day, noon_to_plan
from sunward.drive_speed import DriveSpeed
from sunward.faults import describe
from sunward.geometry.poses import tilted
from sunward.values import axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.axis import Axis
    from sunward.faults import Faults
    from sunward.geometry import Target
    from sunward.geometry.mount import Mount
    from sunward.sensors.sky import Sky
    from sunward.strategies import View
    from sunward.values import Values

_LOOK_S = const(60)
_SAME_NOON_S = const(3600)
_RETRY_S = const(3600)
_RAIN_STEP_DEG = const(20)
_PACE_TOLERANCE = 0.07


class Planner:
    """Without a plan, as after a failure, the tracker behaves as one with fast drives does."""

    def __init__(self, values: "Values", mount: "Mount", sky: "Sky", faults: "Faults") -> None:
        self._values, self._mount, self._sky, self._faults = values, mount, sky, faults
        self._speeds = [DriveSpeed(values, axis) for axis in axis_names(values)]
        self._day: Day | None = None
        self._looked_utc = self._failed_utc = 0
        self._planned_pace = 1.0  # of the first axis
        self._waiting_pose: Target | None = None  # by night or in rain

    def look_ahead(self, axes: "list[Axis]", state: str) -> bool:
        """Call with the motors at rest. True if the pose in which to wait has changed."""
        utc, before = self._sky.utc, self._waiting_pose
        if utc is None or not self._sky.sun:
            self._day = self._waiting_pose = None
        elif not (self._day and 0 <= utc - self._looked_utc < _LOOK_S):
            self._looked_utc = utc
            self._renew_day(axes, utc)
            self._waiting_pose = self._pose_to_wait_in(axes, state, utc)
        return self._waiting_pose is not None and self._waiting_pose != before

    def amend(self, state: str, pose: "Target") -> "Target":
        """The pose of that state, with what the plan adds to it."""
        day, utc = self._day, self._sky.utc
        if day and utc and state == "night" and utc < day.noon_utc:
            return day.night_pose(utc, pose)
        if state == "rain" and self._waiting_pose and self._mount.upright:
            return [self._waiting_pose[0]] + list(pose[1:])
        return pose

    def steer(
        self, wanted: "Target | None", view: "View", resting: bool, axes: "list[Axis]"
    ) -> "Target | None":
        """By day: the move to make, given the one that the strategy wants."""
        if not (self._day and self._day.steering):
            return wanted
        return self._day.steering.steer(wanted, view, resting, axes[0].heat.stored_ms / 1000)

    def suits_homing(self, utc: int, usually: bool) -> bool:
        return self._day.suits_homing(utc) if self._day else usually

    def _renew_day(self, axes: "list[Axis]", utc: int) -> None:
        noon_utc = noon_to_plan(utc, self._values["site.longitude"], self._sky.night)
        current = self._day and abs(noon_utc - self._day.noon_utc) < _SAME_NOON_S
        misjudged = abs(_pace(axes[0]) / self._planned_pace - 1) > _PACE_TOLERANCE
        if misjudged and axes[0].drive.pace.in_light_wind():  # as before a motor's first run
            current = False
        if current or 0 <= utc - self._failed_utc < _RETRY_S:
            return
        self._day, self._planned_pace = None, _pace(axes[0])
        for speed, axis in zip(self._speeds, axes):
            speed.use_pace(_pace(axis))
        try:
            self._day = Day(self._values, self._mount, self._speeds, noon_utc)
            self._faults.set("planner-error", False)
        except Exception as error:  # the search needs the flash and some heap
            self._failed_utc = utc
            self._faults.set("planner-error", True, describe(error))

    def _pose_to_wait_in(self, axes: "list[Axis]", state: str, utc: int) -> "Target | None":
        day, sun = self._day, self._sky.sun
        angles = [axis.position.angle() for axis in axes]
        if day and state == "night":
            return day.night_pose(utc, tilted(self._mount, angles, self._values["night.tilt_deg"]))
        if day and day.steering and sun and state == "rain":
            bearing, last = day.steering.bearing(utc, sun), self._waiting_pose
            near = last and last[0] is not None and abs(bearing - last[0]) < _RAIN_STEP_DEG
            return last if near else [bearing]
        return None


def _pace(axis: "Axis") -> float:
    """The share of its rated speed that the motor has shown, in its slower direction."""
    return min(axis.drive.pace.expected(1), axis.drive.pace.expected(-1))
