"""A jog that runs only while the phone keeps saying that it is held."""

from sunward.compat import const
from sunward.network.web import elapsed_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_SILENCE_MS = const(350)  # with a step's delay, it stops within half a second


class HeldJog:
    def __init__(self, ticks_ms: "Callable[[], int]", stop: "Callable[[], None]") -> None:
        self.running = False
        self._ticks_ms, self._stop = ticks_ms, stop
        self._heard_ticks = 0

    def begin(self) -> None:
        self.running, self._heard_ticks = True, self._ticks_ms()

    def renew(self) -> None:
        """A word that comes late must not start the motor again."""
        if not self.running:
            raise ValueError("the jog has ended")
        self._heard_ticks = self._ticks_ms()

    def watch(self) -> None:
        if self.running and elapsed_ms(self._ticks_ms(), self._heard_ticks) > _SILENCE_MS:
            self.running = False
            self._stop()
