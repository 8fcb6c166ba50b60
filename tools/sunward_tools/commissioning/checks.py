"""The steps in which nothing moves. Each raises InputError to name what is wrong."""

import time
from datetime import UTC, datetime

from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_tools.commissioning import talk
from sunward_tools.commissioning.tracker import Tracker
from sunward_tools.device.calibration import say
from sunward_tools.reports.words import place

_WIRING_KEYS = ("type", "sensor", "current_sensor", "encoder", "bridge", "homing", "fitted", "chip")
_CLOCK_ERROR_S = 60
_TURNING_M_S = 0.5
_POINTS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
# By a reading's name: the part, and the setting that says that it is fitted.
_PARTS = {
    "ghi": ("the level light sensor", "ghi.sensor"),
    "poa": ("the panel's light sensor", "poa.sensor"),
    "photo": ("the sensor head", "photo.sensor"),
    "wind": ("the anemometer", "wind.sensor"),
    "temperature": ("the temperature sensor", "temperature.sensor"),
    "supply": ("the battery divider", "supply.sensor"),
    "axis1_a": ("the current sensor of axis1", "axis1.current_sensor"),
    "axis2_a": ("the current sensor of axis2", "axis2.current_sensor"),
    "axis1_pot_v": ("the potentiometer of axis1", "axis1.encoder"),
    "axis2_pot_v": ("the potentiometer of axis2", "axis2.encoder"),
    "clock-chip": ("the DS3231 clock", "clock.chip"),
    "rain-sensor": ("the rain sensor", "rain.sensor"),
    "snow-sensor": ("the snow sensor", "snow.sensor"),
}


def compass_point(bearing_deg: float) -> str:
    return _POINTS[round(bearing_deg / 45) % len(_POINTS)]


def require_flashed(tracker: Tracker, config: Config) -> None:
    """The file is about to be written to, so it must describe this tracker."""
    for name, value in tracker.settings().items():
        wanted = config.values[name]
        if name.partition(".")[2] in _WIRING_KEYS and value != wanted:
            raise InputError(
                f"{name} is {str(value).lower()} on the board, but {str(wanted).lower()} in "
                f"{config.path}; run `sunward flash` first"
            )


def check_site(tracker: Tracker) -> None:
    values = tracker.settings()
    if "site.latitude" not in values:
        raise InputError(
            "the board has no site; wait for its GPS to find one, or put site.latitude and "
            "site.longitude in your settings and run `sunward flash`"
        )
    _set_clock(tracker)
    for name, question, signs in (
        ("site.latitude", "Is the tracker north or south of the equator?", ("north", "south")),
        (
            "site.longitude",
            "Is it east or west of Greenwich, in London? All of the Americas are west.",
            ("east", "west"),
        ),
    ):
        side = talk.choose(question, *signs)
        if values[name] and (values[name] < 0) != (side == signs[1]):
            values[name] = -values[name]
            tracker.change({name: values[name]})
            say(f"The settings had the wrong hemisphere. {name} is now {values[name]:g}.")
    sun = dict(line.split(maxsplit=1) for line in tracker.do("sun"))
    elevation, site = (
        float(sun["elevation"]),
        place(values["site.latitude"], values["site.longitude"]),
    )
    where = f"in the {compass_point(float(sun['azimuth']))}, {elevation:.0f}° above the horizon"
    if not talk.agrees(
        f"At {site}, the sun should now be {where if elevation > 0 else 'below the horizon'}. "
        "Is that about right?"
    ):
        raise InputError(
            f"the site or the time is wrong. The board has {site} and {sun['time']}, which is "
            "UTC. Correct site.latitude and site.longitude, or this computer's clock, and run "
            "`sunward flash`"
        )


def check_sensors(tracker: Tracker) -> None:
    values, readings = tracker.settings(), tracker.sensors()
    failed = [name for name, value in readings.items() if value is None]
    for name in failed + tracker.console.status()["faults"]:
        if part := _PARTS.get(name) or name in failed and _PARTS.get(name.partition("_")[0]):
            raise _missing(*part)
    for name, value in readings.items():
        print(f"  {name} {'yes' if value is True else 'no' if value is False else value}")
    if readings.get("supply_v", values["supply.low_v"]) < values["supply.low_v"]:
        raise InputError(
            f"the supply reads {readings['supply_v']:.1f} V, and the array would stay stowed below "
            f"{values['supply.low_v']:g} V. Charge the battery, or correct supply.low_v and "
            "supply.resume_v. If a meter shows more, correct supply.scale_v_per_v"
        )
    for kind in ("rain", "snow"):
        if readings.get(kind) and not talk.agrees(f"The {kind} sensor reads wet. Is it?"):
            raise InputError(f"the {kind} sensor is shorted, or {kind}.sensor names another kind")
        if readings.get(kind) is False:
            say(f"A missing {kind} sensor also reads dry, so check it when it is next wet.")
    _check_anemometer(tracker, readings.get("wind_gust_m_s"))


def check_stop(tracker: Tracker) -> None:
    def is_open() -> bool:
        return bool(tracker.sensors()["estop_open"])

    if "estop_open" not in tracker.sensors():
        if not talk.agrees(
            "No emergency stop is fitted. Ctrl-C here stops the motors, but only while the board "
            "works. Can you reach a switch or a plug that cuts the motors' supply?"
        ):
            raise InputError("fit a switch in the motors' supply before any motor runs")
        return
    if is_open():
        _await_release(tracker, "The emergency stop reads as pressed. Release it.")
    pressed = talk.await_or_give_up("Press the emergency stop.", is_open)
    if pressed == "failed":
        raise InputError(
            "the board does not see the emergency stop. Its pin may be joined straight to GND, "
            "or to the wrong contact; use a normally closed (NC) one"
        )
    if pressed == "happened":
        _await_release(tracker, "The board has seen it. Now release it.")


def _await_release(tracker: Tracker, request: str) -> None:
    outcome = talk.await_or_give_up(
        request, lambda: not tracker.sensors()["estop_open"], may_skip=False
    )
    if outcome == "failed":
        raise InputError(
            "the emergency stop's circuit is open. It needs a normally closed (NC) contact between "
            "its pin and GND. If you have none, set estop.fitted = false and run `sunward flash`"
        )


def _check_anemometer(tracker: Tracker, gust_m_s: float | None) -> None:
    def turns() -> bool:
        return (tracker.sensors()["wind_gust_m_s"] or 0) > _TURNING_M_S

    if gust_m_s is None:
        say("No anemometer is fitted, so the tracker will not notice wind by itself.")
    elif gust_m_s <= _TURNING_M_S:
        request = "Turn the anemometer's cups gently. A hard spin would count as a storm."
        if talk.await_or_give_up(request, turns) == "failed":
            raise _missing(*_PARTS["wind"])
    elif not talk.agrees(f"The anemometer reads {gust_m_s:.1f} m/s. Are its cups turning?"):
        raise InputError(
            "the anemometer shows wind while its cups stand; its signal wire is loose, or "
            "wind.zero_v is too low"
        )


def _missing(part: str, setting: str) -> InputError:
    return InputError(
        f"{part} is missing, or gives no reading. Compare its wires with `sunward check --wiring`. "
        f'If it is not fitted, set {setting} = "none" and run `sunward flash`'
    )


def _set_clock(tracker: Tracker) -> None:
    shown = tracker.console.status()["time"]
    error_s = abs(datetime.fromisoformat(shown).timestamp() - time.time()) if shown else None
    if error_s is None or error_s > _CLOCK_ERROR_S and not tracker.is_virtual:
        tracker.do(f"time {datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}")
        say("The board's clock has been set from this computer's.")
