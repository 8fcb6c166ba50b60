"""What a first power-up on the virtual tracker needs: mistakes to find, and eyes to see it."""

from collections.abc import Callable

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.hardware.sights import Sights
from sunward_sim.pv.orientation import tilt_azimuth
from sunward_sim.run.rig import Rig

MISTAKES = ("motor", "channels", "axes", "anemometer")
_WARNING_S = 5.0  # before a slew drive's limit
_LEAST_SEEN_DEG = 0.02


def miswire(rig: Rig, mistake: str) -> None:
    """Call before the board starts. A drive's mistakes are made on the first axis."""
    plant, motors = rig.plant, rig.plant.motors
    if mistake == "motor" and motors:
        motors[0].polarity = motors[0].rewired_polarity = -1
    elif mistake == "channels" and motors and motors[0].quadrature:
        count = plant.sensors.counts["axis1_hall_a"]
        plant.sensors.counts["axis1_hall_a"] = lambda: -count()
    elif mistake == "axes" and len(motors) == 2:
        roles = set(plant.roles.values())
        for pin, role in list(plant.roles.items()):
            other = (
                role.replace("axis1", "axis2")
                if "axis1" in role
                else role.replace("axis2", "axis1")
            )
            plant.roles[pin] = other if other in roles else role
    elif mistake == "anemometer" and rig.values["wind.sensor"] != "none":
        rig.at(0, lambda: plant.sensors.cut_anemometer(True))
    elif mistake in MISTAKES:
        raise InputError(f"--miswire {mistake}: this tracker has no such wires")
    else:
        raise InputError(f"--miswire takes one of {', '.join(MISTAKES)}, not {mistake!r}")


class Onlooker:
    """Tells what somebody beside the tracker would see."""

    def __init__(self, rig: Rig, tell: Callable[[str], None]) -> None:
        self._rig, self._tell = rig, tell
        self._sights = Sights(rig.plant, rig.values)
        self._shafts = [motor.shaft for motor in rig.plant.motors]
        self._warning = ""

    def look(self) -> bool:
        """True while the owner's key is due, so that time should pass no faster than life."""
        sights, motors = self._sights, self._rig.plant.motors
        sights.angles()
        warning = ""
        for index, motor in enumerate(motors):
            if not self._calibrating():
                break
            if sights.rod_has_stopped(index):
                warning = f"{motor.axis} has stopped, with its power still on"
            elif not motor.gearing.linear and sights.seconds_to_limit(index) < _WARNING_S:
                warning = f"{motor.axis} is about to reach its limit"
        if warning and warning != self._warning:
            self._tell(warning)
        self._warning = warning
        if not any(motor.duty or motor.speed for motor in motors):
            self._tell_of_moves()
        return bool(warning)

    def _calibrating(self) -> bool:
        controller = self._rig.runtime and self._rig.runtime.services.controller
        return bool(controller and controller.motion.calibration)

    def _tell_of_moves(self) -> None:
        sights, plant, moves = self._sights, self._rig.plant, []
        for index, (motor, before) in enumerate(zip(plant.motors, self._shafts, strict=True)):
            if (
                abs(motor.gearing.angle(motor.shaft) - motor.gearing.angle(before))
                > _LEAST_SEEN_DEG
            ):
                size, side = sights.reading(index)
                way = "out" if motor.shaft > before else "in"
                moves.append(
                    f"{motor.axis} moved {way}, and reads {f'{size:.0f} {side}'.strip()}; "
                    f"it rocks by {sights.play_deg(index):.1f}"
                )
                self._shafts[index] = motor.shaft
        if moves:
            tilt, azimuth = tilt_azimuth(np.array(plant.frame.normal(sights.angles())))
            self._tell(
                f"{'; '.join(moves)}. The panel is tilted {tilt:.0f}°, toward {azimuth:.0f}°"
            )
