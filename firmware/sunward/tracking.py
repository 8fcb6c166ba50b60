"""Ask the strategy where to face, and apply the dead band."""

from math import radians

from sunward.compat import seldom
from sunward.values import axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry import Direction, Target
    from sunward.geometry.mount import Mount
    from sunward.strategies import Strategy, View
    from sunward.values import Values

_AT_LIMIT_DEG = 0.5
_LEAST_AXIS_SHARE = 0.5  # of the dead band: an axis with less to go sits a move out
# A relay wears out by its starts, and a noisy sensor cannot place a small move.
_LEAST_BANDS_DEG = {"none": 4.0, "potentiometer": 1.0, "inclinometer": 1.5}
_SHORTEST_AIM = 1e-6
_LONGEST_AIM = 1e6


class Tracking:
    @seldom("setup")
    def __init__(self, values: "Values", mount: "Mount", strategy: "Strategy") -> None:
        self.strategy = strategy
        self.resting = False  # shown as the state `low_radiation`
        self._mount = mount
        bands = [
            _LEAST_BANDS_DEG.get(values[axis + ".encoder"], 0.0) for axis in axis_names(values)
        ]
        self._least_band_deg = max(bands + [0.0])

    def target(self, view: "View") -> "Target | None":
        """Where to move now, if anywhere. Raises whatever the strategy does."""
        strategy, mount = self.strategy, self._mount
        direction = strategy.aim(view)
        band_deg, self.resting = max(strategy.dead_band_deg, self._least_band_deg), strategy.resting
        if direction is None or _within(direction, view.facing, band_deg):
            return None
        east, north, up = direction
        length = (east * east + north * north + up * up) ** 0.5
        if not _SHORTEST_AIM < length < _LONGEST_AIM:  # false for NaN
            raise ValueError("aim() must return a direction")
        angles = mount.angles((east / length, north / length, up / length), view.angles)
        # Beyond a limit the sun strikes at a slant, where the last degrees of travel are dear.
        for angle, now, limits in zip(angles, view.angles, mount.limits):
            if angle in limits and _AT_LIMIT_DEG < abs(angle - now) <= band_deg:
                return angles
        if _within(mount.normal(angles), view.facing, band_deg):  # the best within reach
            return None
        least_deg = band_deg * _LEAST_AXIS_SHARE
        return [a if abs(a - now) > least_deg else None for a, now in zip(angles, view.angles)]


def _within(a: "Direction", b: "Direction", degrees: float) -> bool:
    """By the chord, which 32-bit floats resolve where a cosine would round to 1."""
    east, north, up = a[0] - b[0], a[1] - b[1], a[2] - b[2]
    chord = radians(degrees)
    return east * east + north * north + up * up <= chord * chord
