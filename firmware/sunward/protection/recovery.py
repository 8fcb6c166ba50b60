"""What becomes of an axis after a fault.

It has one try at stowing at once. After that, in a storm it is tried again every few minutes for
as long as the storm lasts. Out of a storm it goes back to work after a wait, to see whether the
fault has passed: a few times soon, and then every few hours.

A jam is reported as FAILED. One that leaves the motor no play looks like a dead encoder, and is
reported as BLINDED.
"""

from sunward.compat import const, seldom
from sunward.vocabulary import (
    ARRIVED,
    BLINDED,
    CUT_RUNNING,
    CUT_STARTING,
    DISPLACED,
    FAILED,
    REVERSED,
    UNSURE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.values import Values

# The phases.
SOUND = "sound"  # it does as the priorities say
STOWING = "stowing"  # a try at stowing is under way
STOWING_BY_TIME = "timing"  # the same, by timing
WAITING = "waiting"  # it may be out of stow, and rests until the next try
PARKED = "parked"  # it is stowed, and rests until the next retry
MISWIRED = "miswired"  # any try would make things worse

# The events that do not come from the axis.
BROWNED_OUT = "browned out"  # one reset in mid-move too many
TRY_DUE = "try due"  # in a storm only
RETRY_DUE = "retry due"  # out of a storm only

# The next phase. An event that is not listed changes nothing; `clear` makes any phase SOUND.
TRANSITIONS = {
    SOUND: {FAILED: STOWING, BLINDED: STOWING_BY_TIME, REVERSED: MISWIRED, BROWNED_OUT: WAITING},
    STOWING: {
        ARRIVED: PARKED,
        UNSURE: WAITING,
        FAILED: WAITING,
        BLINDED: STOWING_BY_TIME,
        REVERSED: MISWIRED,
        BROWNED_OUT: WAITING,
    },
    STOWING_BY_TIME: {ARRIVED: PARKED, UNSURE: WAITING, FAILED: WAITING, BROWNED_OUT: WAITING},
    WAITING: {TRY_DUE: STOWING, RETRY_DUE: SOUND},
    PARKED: {FAILED: STOWING, DISPLACED: STOWING, RETRY_DUE: SOUND},
    MISWIRED: {},
}

# The wait before the next try in a storm. A try that resets the board also stops the other axis.
_TRY_WAIT_S = const(120)
_WAIT_AFTER_DIPS_S = const(20)
_WAIT_AFTER_BROWNOUTS_S = const(270)

_CUTS_TO_TAKE_TURNS = const(2)  # resets in mid-move, after which one motor runs at a time
_CUTS_TO_BROWN_OUT = const(3)
_CUTS_FOR_THE_LONG_WAIT = const(4)  # which only a motor that cannot even start earns
_LATER_RETRIES_TO_TRUST = const(4)  # a stop near home that is still there by then is the end
_FORGIVE_S = const(86400)  # a day without trouble gives the retries back
# A wait is stored in steps, so that resets cannot put off a try for ever.
_FINE_STEP_S = const(20)
_COARSE_STEP_S = const(300)


class Recovery:
    @seldom("start")
    def __init__(self, axis: str, stored: "Values") -> None:
        self.axis = axis
        self.phase: str = stored[axis + ".phase"]
        self.fault: str = stored[axis + ".fault"]  # its name; empty while the phase is SOUND
        self.retries: int = stored[axis + ".retries"]
        self.cuts: int = stored[axis + ".cuts"]  # resets in mid-move
        self.waited_s: int = stored[axis + ".waited_s"]
        self.quick_retries = self._quick_wait_s = self._later_wait_s = 0

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        self.quick_retries = values["faults.retries"]
        self._quick_wait_s = values["faults.retry_wait_s"]
        later_s = values["faults.later_wait_s"]
        self._later_wait_s = later_s and max(later_s, _TRY_WAIT_S)

    def memory(self) -> "Values":
        step_s = _FINE_STEP_S if self.waited_s < _COARSE_STEP_S else _COARSE_STEP_S
        return {
            self.axis + ".phase": self.phase,
            self.axis + ".fault": self.fault,
            self.axis + ".retries": self.retries,
            self.axis + ".cuts": self.cuts,
            self.axis + ".waited_s": self.waited_s - self.waited_s % step_s,
        }

    def handle(self, event: str, fault: str = "") -> bool:
        """True if the phase has changed."""
        if event in (CUT_STARTING, CUT_RUNNING):
            most = _CUTS_FOR_THE_LONG_WAIT if event == CUT_STARTING else _CUTS_TO_BROWN_OUT
            self.cuts = max(self.cuts, min(self.cuts + 1, most))
            if self.cuts >= _CUTS_TO_BROWN_OUT:
                event, fault = BROWNED_OUT, "brownout"
            elif self.phase == SOUND:
                self.waited_s = 0
        phase = TRANSITIONS[self.phase].get(event)
        if phase is None:
            return False
        if event == RETRY_DUE:
            self.retries = min(self.retries + 1, self.quick_retries + _LATER_RETRIES_TO_TRUST)
        self.phase, self.waited_s = phase, 0
        self.fault = "" if phase == SOUND else fault or self.fault
        return True

    def wait(self, seconds: int, storm: bool) -> bool:
        """Let time pass. True if the phase has changed."""
        self.waited_s = min(self.waited_s + seconds, _FORGIVE_S)
        if self.phase == SOUND:
            if self.waited_s == _FORGIVE_S:
                self.clear()
            return False
        if storm:
            return self.waited_s >= self._try_wait_s() and self.handle(TRY_DUE)
        wait_s = self._quick_wait_s if self.retries < self.quick_retries else self._later_wait_s
        return 0 < wait_s <= self.waited_s and self.handle(RETRY_DUE)

    def clear(self) -> None:
        self.phase, self.fault = SOUND, ""
        self.retries = self.cuts = self.waited_s = 0

    def untroubled(self) -> bool:
        """There is nothing to wait for, not even forgiveness."""
        return not (self.fault or self.retries or self.cuts)

    def takes_turns(self) -> bool:
        return self.cuts >= _CUTS_TO_TAKE_TURNS

    def retry_homes_first(self) -> bool:
        """A fault that outlasts the quick retries may come from a wrong count."""
        return self.retries > self.quick_retries

    def accepts_a_near_stop(self) -> bool:
        return self.retries >= self.quick_retries + _LATER_RETRIES_TO_TRUST

    def _try_wait_s(self) -> int:
        if self.fault != "brownout":
            return _TRY_WAIT_S
        return (
            _WAIT_AFTER_DIPS_S if self.cuts < _CUTS_FOR_THE_LONG_WAIT else _WAIT_AFTER_BROWNOUTS_S
        )
