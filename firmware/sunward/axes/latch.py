"""A drive's fault: one try to stow, a few retries far apart, then a wait for `clear`.

All of it is stored, so that resets bring no extra tries.
"""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.faults import Faults
    from sunward.settings.tables import Values
    from sunward.storage.state import State

_FORGIVE_MS = const(86400000)  # a day without the fault gives the retries back


class Latch:
    def __init__(self, axis: str, state: "State", faults: "Faults") -> None:
        self.faults = faults
        self._axis = axis
        self._state = state
        self.fault: str = state.values[axis + ".fault"]
        self.blind: bool = state.values[axis + ".blind"]  # the encoder cannot be believed
        self._retries: int = state.values[axis + ".retries"]
        self._waited_ms = 0
        self.timing = bool(self.fault or self._retries)
        if self.fault:
            faults.set(axis + "-" + self.fault, True, "from before the reset")

    def configure(self, values: "Values") -> None:
        self._allowed: int = values["faults.retries"]
        self._wait_ms: int = values["faults.retry_wait_s"] * 1000

    def may_stow(self) -> bool:
        return bool(self._state.values[self._axis + ".may_stow"])

    def stowed(self) -> None:
        self._state.put(self._axis + ".may_stow", False)

    def trip(self, fault: str, details: str, blind: bool) -> None:
        # A reversed motor would stow the wrong way, and wiring does not mend itself.
        rewire = fault == "motor-reversed"
        first = not self.fault or (blind and not self.blind)
        self._state.put(self._axis + ".may_stow", first and not rewire)
        if rewire:
            self._retries = self._allowed
        if self._retries >= self._allowed:
            details += "; type clear to try again"
        self._set(fault, blind or self.blind, details.lstrip("; "))

    def wait(self, ms: int) -> bool:
        """True when a retry begins."""
        self._waited_ms += ms
        if not self.fault:
            if self._waited_ms >= _FORGIVE_MS:
                self.clear()
        elif self._retries >= self._allowed:
            self.timing = False
        elif self._waited_ms >= self._wait_ms:
            self._retries += 1
            self.faults.log.add("retry", "%s %d of %d" % (self._axis, self._retries, self._allowed))
            self._set("", False, "")
            return True
        return False

    def clear(self) -> None:
        self._retries = 0
        self._set("", False, "")

    def _set(self, fault: str, blind: bool, details: str) -> None:
        if self.fault != fault:
            self.faults.set(self._axis + "-" + self.fault, False)
        self.faults.set(self._axis + "-" + fault, bool(fault), details)
        self.fault, self.blind, self._waited_ms = fault, blind, 0
        self.timing = bool(fault or self._retries)
        self._state.put(self._axis + ".fault", fault)
        self._state.put(self._axis + ".blind", blind)
        self._state.put(self._axis + ".retries", self._retries)
