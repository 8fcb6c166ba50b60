"""The jobs of an axis whose sensor measures its position."""

from sunward.axes import (
    DIRECTLY,
    ENCODER_NOISE,
    FAR_SWITCH,
    MOTOR_REVERSED,
    OVER_CURRENT,
    SEEKING,
    STALL,
    SWITCH,
    DriveFault,
    Leg,
    failed,
)
from sunward.axes.measured.drive import BLIND, LOOKING
from sunward.compat import const
from sunward.vocabulary import BLINDED, MOVE_BY_TIMING, REVERSED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from sunward.axes import Job
    from sunward.axes.heat import Heat
    from sunward.axes.measured.drive import MeasuredDrive

_APPROACHES = const(4)  # noise can leave it short, but it must not hunt
_NEAR_ENOUGH_DEG = 0.3
_NEAR_ERRORS = 1.5
_BLIND_TRAVELS = 1.3  # a timed run this long is sure to reach home
_OFF_THE_SPOT_DEG = 4.0
_SENSOR_ERROR_DEG = 4.0
# A miswired axis is never tried again, so the proof must be beyond any noise:
_WRONG_WAYS = const(2)  # this many runs in a row, as one may be a sensor that has just come back,
_WRONG_WAY_STEPS = const(4)  # and in all this many times the least that the sensor shows
_LOOKS_FOR_A_CREEP = const(4)


def home(drive: "MeasuredDrive", leeway_deg: float) -> "Generator[Leg, str, None]":
    """There is no home to find. A wiper that rests on a worn spot is moved off it, and back."""
    position, sensor = drive.position, drive.sensor
    yield from _look(drive)
    pulses = int(_OFF_THE_SPOT_DEG * position.linkage.pulses_per_deg)
    way = 1 if 2 * position.count < position.linkage.travel and not position.lost else -1
    for direction in (way, -way):
        if not sensor.believed:
            end = yield from _run(
                drive, Leg(direction, position.count + direction * pulses, SEEKING)
            )
            if end == OVER_CURRENT:
                raise failed(end, "")
    if not sensor.believed:
        raise _blinded(drive)


def move(drive: "MeasuredDrive", angle: float, kind: str, storm: bool, heat: "Heat") -> "Job":
    """In a storm, a labouring motor goes on for as long as it gains."""
    position, sensor = drive.position, drive.sensor
    linkage = position.linkage
    yield from _look(drive)
    if position.lost:
        yield from _run_home_blind(drive)
    wanted, approaches, wrong_ways = linkage.pulses(angle), _APPROACHES, 0
    near = _NEAR_ENOUGH_DEG * linkage.pulses_per_deg
    haste = 1.0  # near its dead centre, a linkage turns much faster than on average
    while approaches and abs(wanted - position.count) > near + _NEAR_ERRORS * sensor.error:
        direction, before = 1 if wanted > position.count else -1, position.count
        goal = before + round((wanted - before) / haste)
        if _at_its_switch(drive, direction, wanted):
            return
        end = yield from _run(drive, Leg(direction, goal, DIRECTLY if storm else SEEKING))
        if end in (SWITCH, FAR_SWITCH) and _at_its_switch(drive, direction, wanted):
            return
        gained = (position.count - before) * direction
        haste = max(gained / (abs(goal - before) + near), 1.0)
        if not wrong_ways:
            turned_back_at = before
        wrong_ways = wrong_ways + 1 if end == STALL and gained < -drive.step_pulses() else 0
        lost_steps = (turned_back_at - position.count) * direction / drive.step_pulses()
        if end == BLIND:
            fault = _blinded(drive)
            if kind != MOVE_BY_TIMING:
                raise fault
        elif wrong_ways >= _WRONG_WAYS and lost_steps > _WRONG_WAY_STEPS:
            raise DriveFault(REVERSED, MOTOR_REVERSED, "it turned against the power")
        elif wrong_ways:
            yield from _rule_out_a_creep(drive, -direction)
        elif end == SWITCH:
            raise failed("switch-stuck", "closed inside the limits")
        elif end == FAR_SWITCH:
            raise failed(end, "at %.0f deg" % position.angle())
        elif not end:
            approaches -= 1
        elif not (storm and sensor.believed and gained > drive.step_pulses()):
            raise failed(end, "")


def jog(drive: "MeasuredDrive", degrees: float) -> "Job":
    linkage = drive.position.linkage
    pulses = round(degrees * linkage.sign * linkage.pulses_per_deg)
    yield from _look(drive)
    end = yield from _run(
        drive, Leg(1 if pulses > 0 else -1, drive.position.count + pulses, SEEKING)
    )
    if end == BLIND:
        _blinded(drive)
    if end == OVER_CURRENT:
        raise failed(end, "")


def _at_its_switch(drive: "MeasuredDrive", direction: int, wanted: int) -> bool:
    """A switch just outside a limit may act first, since the sensor can be a little out."""
    position, parts = drive.position, drive.parts
    linkage = position.linkage
    end = linkage.travel if direction > 0 else 0
    most = _SENSOR_ERROR_DEG * linkage.pulses_per_deg
    near = abs(wanted - position.count) < most and abs(end - position.count) < 2 * most
    return near and (parts.at_far() if direction > 0 else parts.at_home())


def _look(drive: "MeasuredDrive") -> "Job":
    if drive.position.shaken or not drive.sensor.settled(drive.position):
        yield Leg(1, drive.position.count, LOOKING)


def _rule_out_a_creep(drive: "MeasuredDrive", direction: int) -> "Job":
    """A motor that went this way against its power is miswired only if it stops without it."""
    before = drive.position.count
    for _ in range(_LOOKS_FOR_A_CREEP):
        yield Leg(1, before, LOOKING)
    if (drive.position.count - before) * direction > drive.step_pulses():
        raise failed("runaway", "it moved with no power")


def _run(drive: "MeasuredDrive", leg: Leg) -> "Generator[Leg, str, str]":
    """Returns why it ended. A sensor that is back by the time the motor rests has not failed."""
    end = yield leg
    return "" if end == BLIND and drive.sensor.believed else end


def _blinded(drive: "MeasuredDrive") -> DriveFault:
    """Own up to the travel that was only timed."""
    pulses = drive.sensor.take_timed_pulses()
    drive.position.shift(-pulses)
    drive.position.add_uncounted_travel(pulses)
    error = int(abs(pulses) * drive.sensor.timing_error)
    drive.position.widen(error, error)
    if drive.sensor.silent:
        return DriveFault(BLINDED, "encoder-dead", "the sensor gives no reading")
    return DriveFault(BLINDED, ENCODER_NOISE, "the sensor's readings disagree")


def _run_home_blind(drive: "MeasuredDrive") -> "Job":
    """From anywhere, the whole travel ends at home."""
    position = drive.position
    linkage = position.linkage
    goal, end = position.count - int(_BLIND_TRAVELS * linkage.travel), BLIND
    while position.lost and end == BLIND and position.count > goal:
        end = yield Leg(-1, goal, SEEKING)
        drive.sensor.take_timed_pulses()
    if end == OVER_CURRENT:
        raise failed(end, "")
    if position.lost:
        position.place(0, linkage.near_home)
        position.widen(0, linkage.travel)  # the motor may never have turned
