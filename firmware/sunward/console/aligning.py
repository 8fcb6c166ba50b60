"""`mark` and `align`."""

from sunward.axes import KNOWN
from sunward.compat import borrow, const
from sunward.console import at_rest, running
from sunward.sun import Sun

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.controller import Controller
    from sunward.runtime import Runtime

_REDO_S = const(300)
_LOWEST_SUN = 0.087  # the sine of 5 degrees
_GOOD_DEG = 0.5
_LIMIT_DEG = 0.15
_FURTHEST_DEG = const(40)
_STOW_MOVE_DEG = const(5)


def do_mark(runtime: "Runtime", words: "list[str]") -> "Reply":
    controller = _alignable(runtime)
    utc, mount = controller.clock.utc(), controller.supervisor.mount
    if utc is None:
        raise ValueError("the time is not known; set it with time")
    if [axis for axis in controller.axes if axis.trust != KNOWN]:
        raise ValueError("the position is not known; type home first")
    if controller.motion.busy:
        raise ValueError("the array is moving; wait until it has stopped")
    sun = Sun(controller.values["site.latitude"], controller.values["site.longitude"]).apparent(utc)
    if sun[2] < _LOWEST_SUN:
        raise ValueError("by this clock the sun is less than 5 deg up")
    angles = controller.supervisor.angles()
    for axis, angle, (low, high) in zip(controller.axes, angles, mount.limits):
        if not low + _LIMIT_DEG < angle < high - _LIMIT_DEG:
            raise ValueError(axis.name + " is at its limit; wait until the sun is within reach")
    off = borrow("sunward.geometry.panel").apart(
        mount.normal(mount.angles(sun, angles)), mount.normal(angles)
    )
    if off > _FURTHEST_DEG:
        raise ValueError("the array is far from the sun; check the clock, the site and the mount")
    record = borrow("sunward.alignment.record").Record(controller)
    record.rows = [row for row in record.rows if record.marked and abs(row[0] - utc) > _REDO_S]
    record.marked = True
    if not record.add(utc, 0.0, 0.0, angles):
        raise ValueError("the flash cannot be written")
    yield "sighting %d, %.2f deg from the computed sun" % (len(record.rows), off)


def do_align(runtime: "Runtime", words: "list[str]") -> "Reply":
    word = words[0].lower() if words else ""
    if word not in ("", "check", "forget"):
        raise ValueError("usage: align [check|forget]")
    controller = _alignable(runtime)
    if word == "forget":
        yield from at_rest(controller)
        borrow("sunward.alignment.record").Record(controller).forget()
        return
    yield from at_rest(controller)  # loading the solver is slow
    survey = borrow("sunward.alignment.survey").Survey(controller)
    for _ in survey.run():
        yield None
        yield from at_rest(controller)  # a stow ends it, and any other move waits
    yield "sightings %d" % survey.used
    if survey.left_out:
        yield "left_out " + survey.left_out
    yield "residual_deg %.2f" % survey.residual_deg
    yield "expected_error_deg %.2f" % survey.expected_deg
    if survey.expected_deg > _GOOD_DEG:
        yield "note more marks, earlier and later or in another season, would lower that"
    for name in sorted(survey.changes):
        yield "%s = %.2f" % (name, survey.changes[name] + 0.0)
    yield from at_rest(controller)
    survey.check(controller.values, _STOW_MOVE_DEG)
    if not word:
        survey.apply()


def _alignable(runtime: "Runtime") -> "Controller":
    controller = running(runtime)
    if not controller.axes:
        raise ValueError("a fixed mount has nothing to align")
    if controller.values["site.latitude"] is None:
        raise ValueError("the site is not set")
    return controller
