"""Four buttons that jog, stow and resume. They give ordinary orders, which wind overrides."""

from sunward.compat import const
from sunward.faceplate.button import DOWN, STUCK, Button

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.services import Services

_TICKS_MASK = const(0x3FFFFFFF)
_SOURCE = "buttons"
_IDLE_POLL_MS = const(50)
_SETTLING_POLL_MS = const(20)
_JOG_DEG = const(20)  # the most that one press can move an axis, whatever becomes of this code


class Buttons:
    """Resume is also the shift key: while it is held, plus and minus move the second axis."""

    def __init__(self, services: "Services") -> None:
        self._services, self._status = services, services.status()
        self._buttons = {
            name: Button(services.board.input(services.pins["button_" + name]))
            for name in ("plus", "minus", "stow", "resume")
        }
        self._looked_ms = services.board.ticks_ms()
        self._jogging: Button | None = None
        self._jog_took_control = False  # from a tracker that was following no order
        self._resume_was_shift = False

    def step(self) -> int:
        now_ms = self._services.board.ticks_ms()
        ms, self._looked_ms = (now_ms - self._looked_ms) & _TICKS_MASK, now_ms
        changed = settling = False
        for button in self._buttons.values():
            button.look(ms)
            changed = changed or button.state != button.previous_state
            settling = settling or button.differing_looks > 0
        if changed:
            stuck = [name for name, button in self._buttons.items() if button.state == STUCK]
            self._services.faults.set("button-stuck", bool(stuck), " ".join(stuck))
            try:
                self._end_jog()
                self._act()
            except ValueError as refusal:
                self._services.log.add("button", "refused: %s" % refusal)
        return _SETTLING_POLL_MS if settling else _IDLE_POLL_MS

    def _end_jog(self) -> None:
        """Any change of a button ends it."""
        button, self._jogging = self._jogging, None
        if button and self._status.order() == "manual":  # else somebody has ended it already
            self._services.interrupt(b"stop")
        if button and button.state == STUCK and self._jog_took_control:
            self._services.orders().auto(_SOURCE)  # since nobody is there to resume

    def _act(self) -> None:
        plus, minus = self._buttons["plus"], self._buttons["minus"]
        stow, resume = self._buttons["stow"], self._buttons["resume"]
        if resume.pressed():
            self._resume_was_shift = False
        if DOWN in (plus.state, minus.state, stow.state):
            self._resume_was_shift = True
        if stow.pressed():
            self._require_in_service()
            self._services.orders().stow("wind", None, _SOURCE)
        elif resume.released() and not self._resume_was_shift:
            self._require_in_service()
            self._services.orders().auto(_SOURCE)
        elif plus.pressed() and minus.state != DOWN:
            self._jog(plus, _JOG_DEG)
        elif minus.pressed() and plus.state != DOWN:
            self._jog(minus, -_JOG_DEG)

    def _jog(self, button: Button, degrees: int) -> None:
        self._require_in_service()
        self._jog_took_control = self._status.order() != "manual"
        self._services.orders().jog(int(self._buttons["resume"].state == DOWN), degrees)
        self._jogging = button

    def _require_in_service(self) -> None:
        if not self._status.takes_remote_orders():
            raise ValueError("the tracker is halted or new; type auto")
