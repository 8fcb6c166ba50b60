"""Face the most light, and move only when the gain repays the motor's energy and its wear.

Powers here are in W/m2 on the panel, and costs in the J/m2 that the array needs to repay them.
"""

from math import cos, radians, sin, sqrt

from sunward import strategies
from sunward.compat import const, seldom
from sunward.geometry.linkage import make_linkage
from sunward.strategies.light import Light
from sunward.values import axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry import Direction
    from sunward.geometry.mount import Mount
    from sunward.values import Values

_TURN_PER_S = 7.272e-5  # radians; a turn a day
_AC_PER_RATED = 0.85
_LOOK_S = const(240)  # a degree of the sun's path
_SOONEST_S = const(60)  # by when the panel's sensor has settled after a move
_JUMP = 1.15  # a change of light by this factor is worth an early look
_JUMP_W_M2 = const(5)  # and by this much more, so that noise at dusk is not
_RECENT_S = const(300)  # the recent light is a mean over so long
_WEATHER_S = const(2000)  # how long a sky is remembered
_TRUSTED_S = const(880)  # the longest that a move is given to repay itself
_LONGEST_S = const(3600)  # between steps
_SWING_S = const(1200)  # a sky is half restless if its light changes by its mean in this time
_DIM_W_M2 = const(15)  # swings of less light than this hardly matter
_THIN_CLOUD = 0.65  # the clearness from which the sun may be back at any moment
_EXTRA_TRAVEL = 0.5  # of a move; the rest would be travelled later anyway
_RESTLESS_TRAVEL = const(2)  # and up to so many moves more, since restless clouds soon undo it
_BEAM_WORTH = 1.07  # over diffuse light, more of which the glass reflects
_LEAD_STEPS = 0.63  # how far ahead of the sun to aim; over half, as a step must first repay itself
_WRAP_DEG = const(90)  # a larger drift of an axis is a wrap
_DISPLACED_COSINE = 0.99  # 8 degrees
_REST_SHARE = 0.3  # of the direct light; an upward pull of the sky above this is `low_radiation`
_WAKE_SHARE = 0.1
_FLAT_PULL = 0.2  # of the sky's; a weaker pull of the sun is as likely an error, so lie flat
_TINY = 1e-3  # keeps a direction from being nil


class Strategy(strategies.Strategy):
    @seldom("costs")
    def __init__(self, values: "Values", mount: "Mount") -> None:
        super().__init__(values, mount)
        area = values["optimal.array_w"] * _AC_PER_RATED / 1000
        self._start_cost: float = values["optimal.start_wh"] * 3600 / area
        self._degree_costs: list[float] = []
        for axis, (low, high) in zip(axis_names(values), mount.limits):
            linkage = make_linkage(values, axis)
            seconds = abs(linkage.pulses(high) - linkage.pulses(low)) / linkage.pulses_per_s
            self._degree_costs.append(values["optimal.motor_w"] * seconds / (high - low) / area)
        latitude = radians(values["site.latitude"] or 0.0)
        self._pole = cos(latitude), sin(latitude)
        self._light = Light()
        self._looked = -_LONGEST_S
        self._left = self._stood = (0.0, 0.0, 1.0)
        self._seen_w_m2 = 0.0  # at the last look
        self._direct = self._upward = self._band = self._change = 0.0
        self._recent, self._mean = [0.0] * 3, [0.0] * 3  # of direct, upward and band

    def aim(self, view: strategies.View) -> "Direction | None":
        seconds = view.now - self._looked
        reading, seen = view.ghi or view.poa or 0.0, self._seen_w_m2
        steady = seen / _JUMP - _JUMP_W_M2 < reading < seen * _JUMP + _JUMP_W_M2
        if seconds < (_LOOK_S if steady else _SOONEST_S) and not self._displaced(view.facing):
            return None
        self._looked, self._left, self._stood = view.now, view.facing, view.facing
        self._seen_w_m2 = reading
        restless = self._forecast(view, seconds)
        direct = self._direct
        self.resting = self._upward > direct * (_WAKE_SHARE if self.resting else _REST_SHARE)
        # Steps this far apart make the least sum of pointing loss and wear: finer in strong light.
        period = (12 * self._start_cost / (direct + 1)) ** (1 / 3) / _TURN_PER_S ** (2 / 3)
        if period > _LONGEST_S:
            period = _LONGEST_S
        # The brightest plane faces the sun's pull plus the sky's.
        east, north, up = view.sun
        level = direct + self._band / (sqrt(east * east + north * north) + _TINY)
        if level < max(_FLAT_PULL * self._upward, _TINY):
            level = _TINY
        pull = east * level, north * level, max(direct * up + self._upward, _TINY)
        repay_s = min(period, _TRUSTED_S) / (1 + restless)
        best = self._worthwhile(view, pull, repay_s, _EXTRA_TRAVEL + _RESTLESS_TRAVEL * restless)
        if best is None:
            return None
        pole_north, pole_up = self._pole
        turn = _TURN_PER_S * period * _LEAD_STEPS
        later = (
            pull[0] + level * turn * (north * pole_up - up * pole_north),
            pull[1] - level * turn * east * pole_up,
            pull[2] + direct * turn * east * pole_north,
        )
        self._left = self._lead(view.angles, best, self.mount.angles(later, best))
        return self._left

    def _displaced(self, facing: "Direction") -> bool:
        """Whether something else has just moved the array, such as the owner or homing."""
        if facing is self._stood:
            return False
        self._stood = facing
        return _cosine(facing, self._left) < _DISPLACED_COSINE

    def _forecast(self, view: strategies.View, seconds: int) -> float:
        """The light to expect until the next move: the recent light under a steady sky, and the
        mean of sun and shade under clouds that pass too fast to follow. Returns how
        restless the sky is, from 0 to 1."""
        light, recent, mean = self._light, self._recent, self._mean
        before = light.direct
        light.read(view, seconds)
        fast = seconds / (seconds + _RECENT_S)
        slow = seconds / _WEATHER_S if seconds < _WEATHER_S else 1.0
        for index, value in enumerate((light.direct, light.upward, light.band)):
            recent[index] += (value - recent[index]) * fast
            mean[index] += (value - mean[index]) * slow
        change = abs(light.direct - before) / _WEATHER_S if slow < 1 else 0.0
        self._change = self._change * (1 - slow) + change  # W/m2 a second, as a running mean
        swing = self._change * _SWING_S
        restless = swing / (swing + max(mean[0] + 2 * mean[1], 0) + _DIM_W_M2)
        direct = recent[0] + (mean[0] - recent[0]) * restless
        if direct > light.direct and light.clearness < _THIN_CLOUD:
            # The sun is unlikely to be back soon from behind a thick cloud, unless the sky is wild.
            hope = (light.clearness / _THIN_CLOUD) ** 2
            hope += (1 - hope) * restless * restless
            direct = light.direct + (direct - light.direct) * hope
        self._direct = direct * _BEAM_WORTH
        self._upward = recent[1] + (mean[1] - recent[1]) * restless
        self._band = recent[2] + (mean[2] - recent[2]) * restless
        return restless

    def _worthwhile(
        self, view: strategies.View, pull: "Direction", seconds: float, travel: float
    ) -> "list[float] | None":
        """The move, of both axes or of one, that most outweighs its cost in that time, if any.
        Each degree is charged `travel` times."""
        sun, now, mount = view.sun, view.angles, self.mount
        have = self._power(sun, view.facing)
        best = mount.angles(pull, now)
        moves = [best, [best[0], now[1]], [now[0], best[1]]] if len(now) == 2 else [best]
        chosen, most = None, 0.0
        for move in moves:
            profit = (self._power(sun, mount.normal(move)) - have) * seconds
            if move is best and profit < self._start_cost:
                break
            for new, old, cost in zip(move, now, self._degree_costs):
                if new != old:
                    profit -= self._start_cost + cost * abs(new - old) * travel
            if profit > most:
                chosen, most = move, profit
        return chosen

    def _power(self, sun: "Direction", facing: "Direction") -> float:
        x, y, z = facing
        incidence = _cosine(sun, facing)
        sky = self._upward * z + self._band * sqrt(x * x + y * y)
        return sky + self._direct * incidence if incidence > 0 else sky

    def _lead(self, now: "list[float]", best: "list[float]", later: "list[float]") -> "Direction":
        """Overshoot with each axis that moves, so that the sun passes through the middle of the
        step."""
        for index, angle in enumerate(later):
            if best[index] != now[index] and abs(angle - best[index]) < _WRAP_DEG:
                best[index] = angle
        return self.mount.normal(best)


def _cosine(one: "Direction", other: "Direction") -> float:
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
