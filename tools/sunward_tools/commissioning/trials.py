"""The steps in which the array moves. Each raises InputError to name what is wrong."""

import sys
import time
from contextlib import suppress
from datetime import datetime
from typing import Any

from sunward.settings.unmeasured import left_to_calibrate
from sunward.values import axis_names
from sunward_sim.errors import InputError
from sunward_tools.commissioning import talk
from sunward_tools.commissioning.checks import compass_point
from sunward_tools.commissioning.tracker import Tracker
from sunward_tools.device import calibration, keyboard
from sunward_tools.device.calibration import say

_BACK_FROM_STOP_DEG = 3
_AGREES_DEG, _TIMED_AGREES_DEG = 4, 8
_NEARLY_FLAT_DEG = 10
_COOLING_LOOKS = 20
_SLEW_STROKE_SETTINGS = ("stroke_s", "return_s")  # which are timed from limit to limit
_WAITING_STATES = {
    "night": "It is night, so it will start at sunrise.",
    "wind": "It is stowed for wind, and will start when that has been calm for a while.",
    "low_radiation": "The light is weak, so it rests until the sky brightens.",
    "rain": "It is raining, so it will start afterwards.",
    "snow": "It is stowed for snow, and will start afterwards.",
    "tracking": "It is tracking, but a motor that must cool first may start late.",
}


class Mismeasured(InputError):
    """The panel is not where the board has it, so the axes must be measured again."""


def measure(tracker: Tracker) -> None:
    values = tracker.settings()
    if not axis_names(values):
        return
    _end_halt(tracker)
    if left_to_calibrate(values) or talk.agrees(
        "The board already has measurements of the axes. Measure them now all the same? Answer "
        "yes unless you entered your own lengths, or have just run calibrate."
    ):
        say("Have a phone with a level app at hand. Ctrl-C stops the motors at any time.")
        calibration.follow(tracker.console, "calibrate")
        say("The axes are measured, and from now on the array stows in wind.")
    else:
        say(calibration.follow(tracker.console, "calibrate wiring"))


def try_limits(tracker: Tracker) -> None:
    axes = axis_names(tracker.settings())
    if not axes:
        return
    _find_home(tracker)
    choice = talk.choose(
        "The array will now go to each of its limits, an axis at a time. Watch the cables and the "
        "frame, and press Enter at once if anything is about to touch. Stand clear.",
        "go",
        "skip",
    )
    if choice == "skip":
        return
    rounds = [[(axis, end) for axis in axes] for end in ("min", "max")]
    for moves in rounds:
        for axis, end in moves:
            _try_limit(tracker, axis, end)
        _compare_angles(tracker)
        if moves is rounds[0] or len(axes) == 2:
            talk.choose("Stand clear again.", "go")
    if tracker.settings()["mount.type"] == "tip-tilt":  # the fourth corner
        _try_limit(tracker, "axis1", "min")


def try_stow(tracker: Tracker) -> None:
    if not axis_names(tracker.settings()):
        return
    _find_home(tracker)
    talk.choose("The array will now stow, as it does in a storm. Stand clear.", "go")
    began = tracker.console.status()["time"]
    tracker.do("stow wind")
    _await_rest(tracker, "wind")
    status = tracker.console.status()
    took = datetime.fromisoformat(status["time"]) - datetime.fromisoformat(began)
    say(f"The stow took {took.total_seconds():.0f} s.")
    _compare_angles(tracker)


def track(tracker: Tracker) -> None:
    if not talk.agrees("Everything has been checked. Start tracking now? Stand clear if so."):
        raise InputError("the array stays stowed until you run this again")
    tracker.do("auto")
    while (status := tracker.console.status())["state"] == "homing":
        time.sleep(talk.POLL_S)
    if status["state"] not in _WAITING_STATES:
        raise _upset(status)
    say(f"The tracker is commissioned. {_WAITING_STATES[status['state']]}")


def _end_halt(tracker: Tracker) -> None:
    """On a new board `calibrate` does this, as `auto` would start unproven motors."""
    if tracker.is_commissioned() and tracker.console.status()["state"] != "manual":
        talk.choose("The array may move for a moment as it changes to manual control.", "go")
        tracker.do("auto")
        tracker.console.ask("stop")  # refused in a stow, which the next command then reports


def _find_home(tracker: Tracker) -> None:
    _end_halt(tracker)
    positions = [axis["position"] for axis in tracker.console.status()["axes"]]
    if not tracker.is_commissioned() or not set(positions) <= {"known", "timed"}:
        talk.choose("Each axis will now run to its home end. Stand clear.", "go")
        tracker.do("home")
        if _await_rest(tracker, "manual"):
            raise InputError("homing was stopped")


def _try_limit(tracker: Tracker, axis: str, end: str) -> None:
    name, index = f"{axis}.{end}_deg", int(axis[-1]) - 1
    values = tracker.settings()
    say(f"Moving {axis} to its limit at {values[name]:g}°.")
    tracker.do("goto " + "- " * index + f"{values[name]:g}")
    if not _await_rest(tracker, "manual"):
        return
    angle = tracker.console.status()["axes"][index]["angle"]
    if angle is None:
        raise InputError(f"{axis} was stopped, and does not know where")
    limit = round(angle + _BACK_FROM_STOP_DEG * (1 if end == "min" else -1))
    if talk.agrees(f"{axis} has stopped at {angle:.0f}°. Make {limit}° its limit? No goes on."):
        _narrow(tracker, values, axis, name, limit)
    _try_limit(tracker, axis, end)


def _narrow(tracker: Tracker, values: dict[str, Any], axis: str, name: str, limit: int) -> None:
    changes: dict[str, Any] = {name: limit - 360 if limit > 360 else limit}
    encoder = values[f"{axis}.encoder"]
    if values[f"{axis}.linkage"] == "slew" or encoder == "inclinometer":
        span = values[f"{axis}.max_deg"] - values[f"{axis}.min_deg"]
        share = 1 - abs(limit - values[name]) / span
        for timed in (f"{axis}.{key}" for key in _SLEW_STROKE_SETTINGS):
            changes |= {timed: round(values[timed] * share, 2)} if timed in values else {}
    tracker.change(changes)
    if values[f"{axis}.linkage"] == "slew" and encoder == "potentiometer":
        raise Mismeasured(f"{name} is now {limit}, which changes the potentiometer's range")


def _compare_angles(tracker: Tracker) -> None:
    status = tracker.console.status()
    if status["tilt"] is None:
        raise InputError("the board has lost the array's position")
    timed = any(axis["position"] == "timed" for axis in status["axes"])
    facing = f", facing {compass_point(status['azimuth'])}" * (status["tilt"] > _NEARLY_FLAT_DEG)
    if not talk.agrees(
        f"The panel should be tilted {status['tilt']:.0f}°{facing}. Lay the phone flat on the "
        f"glass. Does it agree to within {_TIMED_AGREES_DEG if timed else _AGREES_DEG}°?"
    ):
        raise Mismeasured(
            "the panel is not where the board has it. An angle was misread, or a length or "
            "`inverted` is wrong, or the frame does not face as mount.azimuth_deg says"
        )


def _await_rest(tracker: Tracker, state: str) -> bool:
    """True if the owner stopped the move, which a stow does not allow."""
    try:
        places: list[list[int]] = []
        while _is_moving(status := tracker.console.status()):
            if status["state"] not in (state, "homing"):
                raise _upset(status)
            places.append([axis["pulses"] for axis in status["axes"]])
            if places.count(places[-1]) == _COOLING_LOOKS:
                say("The motor is resting until it has cooled, and will start again by itself.")
            if not sys.stdin.isatty():
                time.sleep(talk.POLL_S)
            elif keyboard.typed_within(talk.POLL_S) is not None and state == "manual":
                tracker.do("stop")
                return True
    except KeyboardInterrupt:
        with suppress(InputError):
            if tracker.console.ask("stop").error:  # only a halt ends a stow
                tracker.do("halt")
                say("The tracker is halted, and will not stow in wind until you run this again.")
        raise
    if status["state"] != state:
        raise _upset(status)
    return False


def _is_moving(status: dict[str, Any]) -> bool:
    return any(axis["moving"] for axis in status["axes"])


def _upset(status: dict[str, Any]) -> InputError:
    faults = f", with {' and '.join(status['faults'])}" if status["faults"] else ""
    advice = "docs/faults.md says what to check" if faults else "wait until that has ended"
    return InputError(f"the tracker's state is {status['state']}{faults}; {advice}")
