"""The button on the board itself. A press shows that the owner is at the tracker."""

from sunward.compat import const
from sunward.network.web import elapsed_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_PRESS_MS = const(80)  # longer than a motor's spark lasts
_LONG_PRESS_MS = const(3000)
_WINDOW_MS = const(600000)


class BoardButton:
    """One that is stuck down counts as pressed once at most."""

    def __init__(self, is_down: "Callable[[], bool]", ticks_ms: "Callable[[], int]") -> None:
        self._is_down, self._ticks_ms = is_down, ticks_ms
        self._looked_ticks = ticks_ms()
        self._down_ms: int | None = _LONG_PRESS_MS  # None while it is up; it must be seen up first
        self._unlocked_ms = self._access_point_ms = 0  # that are left

    def look(self) -> None:
        now_ticks = self._ticks_ms()
        ms, self._looked_ticks = elapsed_ms(now_ticks, self._looked_ticks), now_ticks
        self._unlocked_ms = max(self._unlocked_ms - ms, 0)
        self._access_point_ms = max(self._access_point_ms - ms, 0)
        before_ms = self._down_ms
        if not self._is_down():
            self._down_ms = None
        elif before_ms is None:
            self._down_ms = 0
        else:
            self._down_ms = min(before_ms + ms, _LONG_PRESS_MS)
            if before_ms < _PRESS_MS <= self._down_ms:
                self._unlocked_ms = _WINDOW_MS
            if before_ms < _LONG_PRESS_MS <= self._down_ms:
                self._access_point_ms = _WINDOW_MS

    def unlocked_s(self) -> int:
        """What is left of the ten minutes since a press."""
        return self._unlocked_ms // 1000

    def asks_for_access_point(self) -> bool:
        return self._access_point_ms > 0
