"""The seconds for which a sensor has looked wrong. They are stored, so a reset forgives nothing."""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.storage.state import State

_STORED_STEPS = const(20)  # in which it is stored on its way to the limit
_LONGEST_STEP_S = const(1800)


class Suspicion:
    @seldom("start")
    def __init__(self, state: "State", key: str) -> None:
        self.seconds: int = state.values[key]
        self._state = state
        self._key = key
        self._fraction_ms = 0

    def grow(self, ms: int, limit_s: int) -> bool:
        """True once it has reached the limit."""
        seconds, self._fraction_ms = divmod(self._fraction_ms + ms, 1000)
        self.seconds = seconds = min(self.seconds + seconds, limit_s)
        step_s = min(limit_s // _STORED_STEPS, _LONGEST_STEP_S)
        self._state.put(self._key, seconds - seconds % step_s)
        return seconds == limit_s

    def drop(self) -> None:
        self.seconds = self._fraction_ms = 0
        self._state.put(self._key, 0)
