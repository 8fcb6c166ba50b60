"""Early flattening: as the gusts near their limit, the array keeps nearer to its wind stow.

Above 30 degrees the load hardly depends on the tilt. So the first stages gain little by
themselves, but they shorten the way to the stow.
"""

from sunward.compat import const
from sunward.geometry import poses
from sunward.protection.priorities import AS_AIMED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.geometry import Target
    from sunward.geometry.mount import Mount
    from sunward.values import Values

# How much steeper than its stow the array may stand. The stages begin at equal steps of the
# gust, from `wind.flatten_from_m_s` to one step short of `wind.gust_m_s`.
STAGES_DEG = (40.0, 30.0, 20.0, 10.0)
_STAGE_HOLD_MS = const(600000)  # without a gust of its own, a stage gives way to the one before
_LEAST_MOVE_DEG = 5.0  # along the limit, where following the sun gains little
_OVERSHOOT_DEG = 1.5  # past the limit, that is not worth a move
_LIMITED_POSES = (AS_AIMED, "night.tilt_deg", "rain.tilt_deg")  # never a stow or a manual move


class Flattening:
    """`stage` is 0 in a light wind, and otherwise counts from 1 along STAGES_DEG."""

    def __init__(self) -> None:
        self.stage = 0
        self._calm_ms = 0
        self._announced_stage = 0
        self._coming_down = False  # its last move does nothing but lessen the tilt
        self._from_m_s = self._step_m_s = self._stow_tilt_deg = 0.0
        self._flat: Target = ()

    def configure(self, values: "Values", mount: "Mount") -> None:
        self._from_m_s = values["wind.flatten_from_m_s"]
        self._step_m_s = max(values["wind.gust_m_s"] - self._from_m_s, 0) / len(STAGES_DEG)
        self._stow_tilt_deg = values["wind.stow_tilt_deg"]
        self._flat = poses.tilted(mount, [low for low, _ in mount.limits], 0)

    def update(self, ms: int, gust_m_s: float, moving: bool) -> bool:
        """True if it is time to act on a new stage.

        A higher one waits while the array is coming down already: a new goal would stop the
        motors for a second, at each of the stages that a squall runs through.
        """
        before, reached = self.stage, 0
        while reached < len(STAGES_DEG) and gust_m_s >= self._from_m_s + reached * self._step_m_s:
            reached += 1
        if reached >= before:
            self.stage, self._calm_ms = reached, 0
        else:
            ended, self._calm_ms = divmod(self._calm_ms + ms, _STAGE_HOLD_MS)
            self.stage = max(before - ended, reached)
        self._coming_down = self._coming_down and moving and self.stage >= self._announced_stage
        if self._coming_down or self.stage == self._announced_stage:
            return False
        self._announced_stage = self.stage
        return True

    def most_deg(self) -> "float | None":
        """How far from flat the array may turn now; None is any way."""
        return self._stow_tilt_deg + STAGES_DEG[self.stage - 1] if self.stage else None

    def limits(self, pose: str) -> bool:
        return self.stage > 0 and pose in _LIMITED_POSES

    def limited(self, target: "Target | None", now: "Sequence[float]") -> "Target | None":
        """The target, drawn toward flat as far as need be. None if the array may as well stay."""
        most_deg, has_aim = self.most_deg(), bool(target)
        self._coming_down = False
        if most_deg is None:
            return target
        target = target or [None] * len(now)
        wanted = [here if angle is None else angle for angle, here in zip(target, now)]
        wanted_deg = _apart_deg(wanted, self._flat)
        if wanted_deg <= most_deg:
            return target
        share = most_deg / wanted_deg
        drawn_in = [
            asked if flat is None else flat + share * (angle - flat)
            for asked, angle, flat in zip(target, wanted, self._flat)
        ]
        too_steep = _apart_deg(now, self._flat) > most_deg + _OVERSHOOT_DEG
        self._coming_down = too_steep and not has_aim
        return drawn_in if too_steep or _apart_deg(now, drawn_in) > _LEAST_MOVE_DEG else None


def _apart_deg(angles: "Sequence[float]", others: "Target") -> float:
    """Of all axes together. From flat, this is the tilt, or for two axes a little more."""
    squares = [(a - b) * (a - b) for a, b in zip(angles, others) if b is not None]
    return float(sum(squares) ** 0.5)
