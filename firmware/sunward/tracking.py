"""Ask the strategy where to face, and apply the dead band."""

from math import radians

from sunward import strategies
from sunward.compat import load, seldom
from sunward.faults import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.conditions import Conditions
    from sunward.faults import Faults
    from sunward.geometry import Direction, Target
    from sunward.geometry.mount import Mount
    from sunward.settings.tables import Values

_AT_LIMIT_DEG = 0.5


class Tracking:
    """A strategy that fails is replaced by plain sun tracking until `clear`."""

    @seldom("setup")
    def __init__(self, values: "Values", mount: "Mount", faults: "Faults") -> None:
        self._values = values
        self._mount = mount
        self._faults = faults
        self._view = strategies.View()
        self._view.angles = []
        self._view.facing = (0.0, 0.0, 1.0)
        try:
            name = values["strategy.name"]
            files = (faults.log.files,) if name == "custom" else ()
            kind = load("sunward.strategies." + name).Strategy
            self.strategy: strategies.Strategy = kind(values, mount, *files)
            faults.set("strategy-error", False)
        except Exception as error:
            self._give_up(error)

    def stand_at(self, angles: "list[float]") -> None:
        self._view.angles = angles
        self._view.facing = self._mount.normal(angles)

    def target(self, conditions: "Conditions") -> "Target | None":
        """Where to move now, if anywhere. Call by day, with a trusted time."""
        view = self._view
        assert conditions.sun and conditions.utc is not None
        view.now, view.utc, view.sun = conditions.now, conditions.utc, conditions.sun
        view.ghi, view.poa = conditions.ghi, conditions.poa
        try:
            view.head = conditions.head and conditions.head.look(self._mount, view)
            direction = self.strategy.aim(view)
            band = self.strategy.dead_band_deg
            if direction is None or _within(direction, view.facing, band):
                return None
            east, north, up = direction
            length = (east * east + north * north + up * up) ** 0.5
            if not 1e-6 < length < 1e6:  # false for NaN
                raise ValueError("aim() must return a direction")
            angles = self._mount.angles((east / length, north / length, up / length), view.angles)
        except Exception as error:
            self._give_up(error)
            return None
        # Beyond a limit the sun strikes at a slant, where the last degrees of travel are dear.
        for angle, now, limits in zip(angles, view.angles, self._mount.limits):
            if angle in limits and _AT_LIMIT_DEG < abs(angle - now) <= band:
                return angles
        if _within(self._mount.normal(angles), view.facing, band):  # the best within reach
            return None
        return [a if abs(a - now) > band / 2 else None for a, now in zip(angles, view.angles)]

    def _give_up(self, error: Exception) -> None:
        self._faults.set("strategy-error", True, describe(error))
        self.strategy = strategies.Strategy(self._values, self._mount)


def _within(a: "Direction", b: "Direction", degrees: float) -> bool:
    """By the chord, which 32-bit floats resolve where a cosine would round to 1."""
    east, north, up = a[0] - b[0], a[1] - b[1], a[2] - b[2]
    chord = radians(degrees)
    return east * east + north * north + up * up <= chord * chord
