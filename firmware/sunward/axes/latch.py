"""A drive's fault: one try to stow, a few retries far apart, then a wait for `clear`.

All of that is stored, so that resets bring no extra tries. A storm alone is worth a few more.
"""

from sunward.compat import const, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.faults import Faults
    from sunward.settings.tables import Values
    from sunward.storage.state import State

_FORGIVE_MS = const(86400000)  # a day without the fault gives the retries back
_STORM_TRIES = const(3)
_STORM_WAIT_MS = const(60000)
# A reversed motor would stow the wrong way, and one that resets the board forgets its tries.
_NO_MORE_TRIES = ("", "motor-reversed", "brownout")


class Latch:
    @seldom("setup")
    def __init__(self, axis: str, state: "State", faults: "Faults") -> None:
        self.faults = faults
        self._axis = axis
        self._state = state
        self.fault: str = state.values[axis + ".fault"]
        self.blind: bool = state.values[axis + ".blind"]  # the encoder cannot be believed
        self._retries: int = state.values[axis + ".retries"]
        self._waited_ms = self._storm_ms = self._storm_tries = 0
        self.timing = bool(self.fault or self._retries)
        if self.fault:
            faults.set(axis + "-" + self.fault, True, "from before the reset")

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self._allowed: int = values["faults.retries"]
        self._wait_ms: int = values["faults.retry_wait_s"] * 1000

    def may_stow(self) -> bool:
        return bool(self._state.values[self._axis + ".may_stow"])

    def stowed(self) -> None:
        self._state.put(self._axis + ".may_stow", False)

    def allow_stow(self) -> None:
        if self.fault not in _NO_MORE_TRIES:
            self._state.put(self._axis + ".may_stow", True)

    def trip(self, fault: str, details: str, blind: bool) -> None:
        rewire = fault == "motor-reversed"  # which does not mend itself
        first = not self.fault or (blind and not self.blind)
        self._state.put(self._axis + ".may_stow", first and not rewire)
        if rewire:
            self._retries = self._allowed
        if self._retries >= self._allowed:
            details += "; type clear to try again"
        self._set(fault, blind or self.blind, details.lstrip("; "))

    def wait(self, ms: int, stormy: bool) -> bool:
        """True when the axis may try again."""
        self._waited_ms = min(self._waited_ms + ms, _FORGIVE_MS)
        if not self.fault:
            if self._waited_ms == _FORGIVE_MS:
                self.clear()
            return False
        if self._retries < self._allowed and self._waited_ms >= self._wait_ms:
            self._retries += 1
            self.faults.log.add("retry", "%s %d of %d" % (self._axis, self._retries, self._allowed))
            self._set("", False, "")
            return True
        if not stormy:
            self._storm_ms, self._storm_tries = _STORM_WAIT_MS, 0
        elif self._storm_tries < _STORM_TRIES and not self.may_stow():
            self._storm_ms += ms
            if self._storm_ms >= _STORM_WAIT_MS << self._storm_tries:
                self._storm_ms = 0
                self._storm_tries += 1
                self.allow_stow()
                return True
        return False

    def clear(self) -> None:
        self._retries = 0
        self._set("", False, "")

    def _set(self, fault: str, blind: bool, details: str) -> None:
        if self.fault != fault:
            self.faults.set(self._axis + "-" + self.fault, False)
        self.faults.set(self._axis + "-" + fault, bool(fault), details)
        if not (self.fault and fault):  # a failed try at stowing does not put off the retry
            self._waited_ms = 0
        self.fault, self.blind = fault, blind
        self.timing = bool(fault or self._retries)
        self._state.put(self._axis + ".fault", fault)
        self._state.put(self._axis + ".blind", blind)
        self._state.put(self._axis + ".retries", self._retries)
