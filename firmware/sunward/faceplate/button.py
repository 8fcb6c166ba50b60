"""One push button, which closes to ground."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward_hal.board import Input

_SETTLE_MS = const(40)  # longer than a contact bounces, or a motor's spark lasts
_SETTLE_LOOKS = const(3)  # in a row, so that two stray readings far apart are no press
_STUCK_MS = const(60000)

# Its states.
UP = "up"
DOWN = "down"
UNPROVEN = "unproven"  # it has not been seen open since the reset
STUCK = "stuck"


class Button:
    def __init__(self, contact: "Input") -> None:
        self.state = self.previous_state = UNPROVEN  # at the last look, and at the one before
        self.differing_looks = 0  # at which the contact has disagreed with the state
        self._contact = contact
        self._differing_ms = self._state_ms = 0

    def look(self, ms: int) -> None:
        """`ms` have passed since the last look."""
        self.previous_state = self.state
        if bool(self._contact.value()) == (self.state == UP):
            self.differing_looks = 0
        else:
            self._differing_ms = self._differing_ms + ms if self.differing_looks else 0
            self.differing_looks += 1
        if self.differing_looks >= _SETTLE_LOOKS and self._differing_ms >= _SETTLE_MS:
            self.state = DOWN if self.state == UP else UP
            self.differing_looks = self._state_ms = 0
        elif self.state in (DOWN, UNPROVEN):
            self._state_ms += ms
            if self._state_ms >= _STUCK_MS:
                self.state = STUCK

    def pressed(self) -> bool:
        """At the last look."""
        return self.state == DOWN and self.previous_state == UP

    def released(self) -> bool:
        """At the last look, from a true press."""
        return self.state == UP and self.previous_state == DOWN
