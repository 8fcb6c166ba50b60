"""The jobs of an axis with no feedback.

The actuator's own end switches make it harmless to run too long. So to find home, the axis runs
until even the slowest motor would be there.
"""

from sunward.axes import BY_TIMING, DONE, FAR_SWITCH, OVER_CURRENT, SWITCH, Leg, failed
from sunward.axes.timed.guards import NO_CURRENT
from sunward.vocabulary import TRACK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from sunward.axes import Job
    from sunward.axes.heat import Heat
    from sunward.axes.timed.drive import TimedDrive

_OVERRUN = 1.2  # times the furthest that it may be from home
_BLIND_TRAVELS = 1.5  # from anywhere, in a frost, on a low battery
_NEAR_ENOUGH_DEG = 0.5
_BACK_OFF_DEG = 1.5
_SWITCH_OPENS_DEG = 4.0
# While it tracks, it goes by way of home when it may be this many degrees out:
_PASSING_DOUBT_DEG = 8.0  # if it is going near there anyway,
_CALM_DOUBT_DEG = 20.0  # in a light wind,
_MOST_DOUBT_DEG = 30.0  # and in any wind that it may track in.
_PASSING_DEG = 12.0
_CALM_SHARE = 0.6  # of the limit on the mean wind


def home(drive: "TimedDrive", leeway_deg: float) -> "Generator[Leg, str, None]":
    """From anywhere, since ice may have held it unseen. No drift can be measured."""
    drive.expect_storm(not drive.pace.in_light_wind())
    yield from _go_home(drive, int(_BLIND_TRAVELS * drive.position.linkage.travel))


def move(drive: "TimedDrive", angle: float, kind: str, storm: bool, heat: "Heat") -> "Job":
    position = drive.position
    linkage = position.linkage
    position.keep_within_the_ends()
    drive.expect_storm(storm)
    if position.lost:
        yield from home(drive, 0.0)
    wanted = linkage.pulses(angle)
    to_home = int(_OVERRUN * position.span()[1]) + linkage.near_home
    trip_ms = 1000 * (to_home + wanted) / linkage.pulses_per_s / drive.pace.expected(1)
    # To cool down on the way would leave the array steep, and facing away from the sun.
    if kind == TRACK and _home_is_due(drive, wanted) and trip_ms < heat.spare_ms():
        yield from _go_home(drive, to_home)
    if abs(wanted - position.settle()) > _NEAR_ENOUGH_DEG * linkage.pulses_per_deg:
        outward = wanted > position.array
        yield from _run_to(drive, wanted + linkage.backlash * outward)


def jog(drive: "TimedDrive", degrees: float) -> "Job":
    linkage = drive.position.linkage
    pulses = round(degrees * linkage.sign * linkage.pulses_per_deg)
    drive.expect_storm(False)
    yield from _run(drive, 1 if pulses > 0 else -1, abs(pulses))


def _home_is_due(drive: "TimedDrive", wanted: int) -> bool:
    position = drive.position
    per_deg = position.linkage.pulses_per_deg
    lowest, highest = position.span()
    doubt_deg = max(position.count - lowest, highest - position.count) / per_deg
    if wanted < _PASSING_DEG * per_deg:
        return doubt_deg > _PASSING_DOUBT_DEG and wanted < position.count
    calm = drive.pace.wind_m_s < _CALM_SHARE * drive.settings["wind.mean_m_s"]
    return doubt_deg > (_CALM_DOUBT_DEG if calm else _MOST_DOUBT_DEG)


def _run(drive: "TimedDrive", direction: int, pulses: int) -> "Generator[Leg, str, str]":
    end = yield Leg(direction, drive.position.count + direction * pulses, BY_TIMING)
    if end == OVER_CURRENT:
        raise failed(end, "")
    return end


def _run_to(drive: "TimedDrive", goal: int) -> "Job":
    """An end that comes early shows where it really is. It goes on from there."""
    position = drive.position
    for _ in range(2):
        direction = 1 if goal > position.count else -1
        end = yield from _run(drive, direction, abs(goal - position.count))
        if end == FAR_SWITCH:
            _take_far_switch(drive)
        elif end == SWITCH:
            position.place(0, 0)
        elif end == NO_CURRENT:
            yield from _take_end(drive, direction)
        if end in (DONE, FAR_SWITCH):
            break
    position.keep_within_the_ends()


def _go_home(drive: "TimedDrive", pulses: int) -> "Job":
    parts, position = drive.parts, drive.position
    if parts.at_home():  # a stuck switch looks the same
        yield from _run(drive, 1, int(_SWITCH_OPENS_DEG * position.linkage.pulses_per_deg))
    stuck = parts.at_home()
    end = yield Leg(-1, position.count - pulses, BY_TIMING, not stuck)
    if end == NO_CURRENT:
        yield from _take_end(drive, -1)
    elif end == OVER_CURRENT and (not parts.switch or position.away_from_home()):
        raise failed(end, "while homing")
    else:
        position.place(0, 0)
    if parts.switch and (stuck or end != SWITCH):
        raise failed("switch-stuck", "it does not %s" % ("open" if stuck else "close"))


def _take_end(drive: "TimedDrive", direction: int) -> "Job":
    """An end switch lets the current flow the other way. A broken wire does not."""
    position = drive.position
    linkage, stopped = position.linkage, position.count
    if (yield from _run(drive, -direction, int(_BACK_OFF_DEG * linkage.pulses_per_deg))):
        raise failed(NO_CURRENT, "either way")
    position.place(position.count - stopped + linkage.travel * (direction > 0), 0)


def _take_far_switch(drive: "TimedDrive") -> None:
    """The switch is just past the far limit. The range stays, in case it has only stuck."""
    position, settings, name = drive.position, drive.settings, drive.parts.name
    linkage = position.linkage
    limit = linkage.pulses(settings[name + (".max_deg" if linkage.sign > 0 else ".min_deg")])
    ahead = max(limit + linkage.backlash - position.count, 0)
    if ahead > position.doubt_above + linkage.near_home:
        raise failed(FAR_SWITCH, "at %.0f deg" % position.angle())
    position.shift(ahead)
    position.widen(ahead, 0)
