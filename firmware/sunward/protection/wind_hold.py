"""The wind stow: on at either limit, and off after a hold below a share of both."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

_GUST_S = const(3)
_MEAN_S = const(60)
_STORED_STEP_S = const(120)
_NEAR_SHARE = 0.9  # of a limit
_STILL_SHARE = 0.5  # of the mean limit


class WindHold:
    """It is either free or holding. By the wind's share of the nearer limit:

                   at the limit       above the release     below it
        free       hold               stay free             stay free
        holding    start again        start again           count down, then go free

    Nothing else ends or shortens a hold. A reset starts it again, since nobody knows what the wind
    did meanwhile, unless it was only a starting motor's dip: those would keep it going for ever.
    """

    @seldom("start")
    def __init__(self, stored: "Values", only_a_dip: bool) -> None:
        self.holding: bool = stored["wind"]
        self.calm_ms: int = 1000 * stored["wind.calm_s"] if only_a_dip else 0  # so far
        self.hold_ms = 0
        self.share_of_limit = 0.0
        self._gust_limit_m_s = self._mean_limit_m_s = self._release_share = 1.0

    @seldom("setup")
    def configure(self, values: "Values", metres_per_pulse: float) -> None:
        # A count can be a pulse short, and must not make the stow late.
        self._gust_limit_m_s = values["wind.gust_m_s"] - metres_per_pulse / _GUST_S
        self._mean_limit_m_s = values["wind.mean_m_s"] - metres_per_pulse / _MEAN_S
        self._release_share = values["wind.release_percent"] / 100
        self.hold_ms = values["wind.hold_s"] * 1000

    def memory(self) -> "Values":
        calm_s = self.calm_ms // 1000 if self.holding else 0
        return {"wind": self.holding, "wind.calm_s": calm_s - calm_s % _STORED_STEP_S}

    def update(self, ms: int, gust_m_s: float, mean_m_s: float) -> None:
        share, of_mean = gust_m_s / self._gust_limit_m_s, mean_m_s / self._mean_limit_m_s
        self.share_of_limit = share = of_mean if share < of_mean else share
        if share >= 1.0 or (self.holding and share >= self._release_share):
            self.holding, self.calm_ms = True, 0
        elif self.holding:
            self.calm_ms += ms
            self.holding = self.calm_ms < self.hold_ms

    def hold_for(self, ms: int) -> None:
        """Hold for at least this long, up to a whole hold."""
        calm_ms = max(self.hold_ms - ms, 0)
        self.calm_ms = min(self.calm_ms, calm_ms) if self.holding else calm_ms
        self.holding = True

    def near(self, latest_m_s: float) -> bool:
        """Whether a stow may be moments away."""
        return not self.holding and (
            self.share_of_limit > _NEAR_SHARE or latest_m_s > self._gust_limit_m_s
        )

    def still(self, mean_m_s: float) -> bool:
        """Whether it is calm enough to take the array to its end stops."""
        return mean_m_s < _STILL_SHARE * self._mean_limit_m_s
