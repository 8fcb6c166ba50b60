"""Changing and saving the settings of a running tracker."""

from sunward.compat import borrow
from sunward.geometry import poses
from sunward.geometry.mount import Mount, tilt_azimuth
from sunward.geometry.steep import steep
from sunward.settings.unmeasured import left_to_calibrate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.controller import Controller
    from sunward.values import Values

# Settings that decide which pins are used. Only the host can check a new use of a pin.
WIRING_SETTINGS = (
    "sensor current_sensor bridge encoder homing cable_loop fitted chip gps enabled type pwm_hz "
    "gps_baud home_switch far_switch address"
)
_NOTABLE_STOW_MOVE_DEG = 1.0


class Tuning:
    """Call with the motors at rest. A ValueError leaves everything as it was."""

    def __init__(self, controller: "Controller") -> None:
        self._controller = controller
        self._settings = controller.settings
        self._vetted: tuple[Values, Values, Values] = {}, {}, {}  # changes, values before and after

    def given(self) -> "Values":
        """What was flashed or set, also for a link that is off."""
        given = self._settings.flashed()
        given.update(self._settings.changes)
        return given

    def changed(self) -> "Values":
        """What has been set, aligned or calibrated since it was flashed."""
        return self._settings.changes.copy()

    def save(self) -> None:
        if not self._settings.save():
            raise ValueError("the flash cannot be written; the stored settings are unchanged")

    def vet(self, changes: "Values") -> "list[str]":
        """Prepare for `apply`. Returns a warning for each stow that these changes move."""
        before = self._settings.values
        after = self._settings.with_changes(changes)
        _refuse_new_wiring(before, after)
        _refuse_new_wiring(before, changes)  # a link that is off has no values
        if self._controller.plan.requests.commissioned and left_to_calibrate(after):
            raise ValueError("that would end its protection; type calibrate to measure it again")
        self._vetted = changes, before, after
        return [
            "the %s is now at a tilt of %.0f deg; it was %.0f" % (stow, new, old)
            for stow, old, new in zip(
                ("wind stow", "snow and hail stow"), _stow_tilts(before), _stow_tilts(after)
            )
            if abs(new - old) > _NOTABLE_STOW_MOVE_DEG
        ]

    def apply(self) -> None:
        """Apart from `vet`, since each takes a board about a second."""
        changes, before, after = self._vetted
        if self._settings.values is not before:
            raise ValueError("another setting was changed meanwhile; try again")
        self._controller.change(changes, after)


def _refuse_new_wiring(before: "Values", after: "Values") -> None:
    wiring = WIRING_SETTINGS.split()
    for name, value in after.items():
        if name.split(".")[1] in wiring and value != before.get(name, False):
            raise ValueError("%s changes the wiring; edit tracker.toml and flash it" % name)


def _stow_tilts(values: "Values") -> "list[float]":
    mount = Mount(values)
    lowest = [low for low, _ in mount.limits]
    tilt = values["wind.stow_tilt_deg"]
    wind_stow = borrow("sunward.geometry.tilted_stow").tilted_stow if tilt else poses.tilted
    stows = wind_stow(mount, lowest, tilt), steep(mount, lowest, True)
    return [tilt_azimuth(mount.normal([angle or 0.0 for angle in stow]))[0] for stow in stows]
