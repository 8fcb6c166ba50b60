"""A strategy of your own: follow the sun in long steps, and lie flat under heavy cloud.

    sunward sim --set strategy.name=custom --set strategy.file=examples/lazy.py

docs/strategies.md describes what `view` holds and what `aim` may return.
"""

from sunward import strategies

UP = (0.0, 0.0, 1.0)  # east, north, up
PAUSE_S = 900


class Strategy(strategies.Strategy):
    due = 0

    def aim(self, view: strategies.View) -> "tuple[float, float, float] | None":
        if view.now < self.due:
            return None  # stay
        self.due = view.now + PAUSE_S
        in_space = 1361 * view.sun[2]  # W/m2 on level ground, were there no air
        self.resting = view.ghi is not None and view.ghi < 0.25 * in_space
        return UP if self.resting else view.sun
