"""The last day's tilt and gusts, for the page's chart. It is kept in memory only."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

_PERIOD_S = const(600)
_PERIODS = const(144)
_STEPS_PER_M_S = const(4)
_LARGEST_BYTE = const(255)
_UNKNOWN_TILT = const(255)


class History:
    def __init__(
        self, uptime_s: "Callable[[], int]", tilt_deg: "Callable[[], float | None]"
    ) -> None:
        self._uptime_s, self._tilt_deg = uptime_s, tilt_deg
        self._tilts, self._gusts = bytearray(_PERIODS), bytearray(_PERIODS)  # two rings
        self._first_period = uptime_s() // _PERIOD_S
        self._period = self._first_period - 1

    def note(self, gust_m_s: float) -> None:
        """Each period keeps the tilt at its start, and its highest gust."""
        while self._period < self._uptime_s() // _PERIOD_S:
            self._period += 1
            tilt_deg = self._tilt_deg()
            self._tilts[self._period % _PERIODS] = (
                _UNKNOWN_TILT if tilt_deg is None else round(tilt_deg)
            )
            self._gusts[self._period % _PERIODS] = 0
        place = self._period % _PERIODS
        steps = min(int(gust_m_s * _STEPS_PER_M_S), _LARGEST_BYTE)
        self._gusts[place] = max(self._gusts[place], steps)

    @seldom("page")
    def rows(self) -> "Iterator[tuple[int, int | None, float]]":
        """Each period's age in seconds, its tilt and its gust, from the oldest on."""
        for period in range(max(self._first_period, self._period + 1 - _PERIODS), self._period + 1):
            age_s, place = self._uptime_s() - period * _PERIOD_S, period % _PERIODS
            tilt_deg = None if self._tilts[place] == _UNKNOWN_TILT else self._tilts[place]
            yield age_s, tilt_deg, self._gusts[place] / _STEPS_PER_M_S
