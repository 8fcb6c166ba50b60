"""A motor's duty cycle: heat builds while it runs, and leaks away at the rated share."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

_COOLED_SHARE = 0.5
_LONGEST_RUN_SHARE = 0.7
_SHORTEST_RUN_MS = const(2000)


class Heat:
    @seldom("start")
    def __init__(self) -> None:
        self.stored_ms = 0.0  # of running that has not leaked away
        self.cooling = False
        self.total_run_ms = 0  # since `take_total`
        self._duty = self._hot_ms = 0.0

    @seldom("setup")
    def configure(self, values: "Values", axis: str) -> None:
        self._duty = values[axis + ".duty_percent"] / 100
        self._hot_ms = max(values[axis + ".max_run_s"] * 1000 * (1 - self._duty), _SHORTEST_RUN_MS)

    @seldom("rare")
    def restore(self, ms: float) -> None:
        self.stored_ms = ms

    def run(self, ms: int) -> None:
        self.stored_ms += ms
        self.total_run_ms += ms

    def leak(self, ms: int) -> bool:
        """True when it has just become too hot."""
        self.stored_ms = max(self.stored_ms - self._duty * ms, 0.0)
        was_cooling = self.cooling
        self.cooling = self.stored_ms > (_COOLED_SHARE if was_cooling else 1) * self._hot_ms
        return self.cooling and not was_cooling

    @seldom("rare")
    def rest_ms(self, run_ms: float) -> int:
        """How long it must rest before a run of this length, or before most of its longest."""
        heat_ms = min(run_ms * (1 - self._duty), _LONGEST_RUN_SHARE * self._hot_ms)
        return int(max(self.stored_ms + heat_ms - self._hot_ms, 0) / self._duty)

    def spare_ms(self) -> float:
        """It can surely run this long before it must rest."""
        return self._hot_ms - self.stored_ms

    def take_total(self) -> int:
        total_ms, self.total_run_ms = self.total_run_ms, 0
        return total_ms
