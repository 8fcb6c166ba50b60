"""Follow the computed sun, whatever the sky."""

from sunward import strategies


class Strategy(strategies.Strategy):
    pass
