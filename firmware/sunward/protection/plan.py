"""From the reasons, each axis's recovery and what it knows of its position, to its task."""

from sunward.compat import seldom
from sunward.protection import priorities as why
from sunward.protection.recovery import SOUND, STOWING, STOWING_BY_TIME, Recovery
from sunward.protection.requests import Requests
from sunward.vocabulary import (
    CHECK_AND_MOVE,
    DISPLACED,
    DOUBTFUL,
    EXACT,
    HOME,
    HOMED,
    LOST,
    MOVE,
    MOVE_BY_TIMING,
    REST,
    ROUGH,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from sunward.values import Values

# How an axis gets to a stow: out of a storm, and in one. Home is at one end of the travel, so in
# a storm only an axis that has no idea which way to go looks for it.
WAYS_TO_STOW = {
    EXACT: (MOVE, MOVE),
    ROUGH: (MOVE, MOVE),
    DOUBTFUL: (HOME, CHECK_AND_MOVE),
    LOST: (HOME, HOME),
}
_ANY_DEG = 360.0
_HARMLESS_DEG = 7.5  # were the stop ice after all, the wind load would still be a flat array's


class Plan:
    """`decide` sets the state, the pose, and whether that is a stow and whether in a storm."""

    @seldom("start")
    def __init__(self, axes: "Sequence[str]", stored: "Values") -> None:
        self.requests = Requests(stored)
        self.recoveries = [Recovery(axis, stored) for axis in axes]
        self.state = ""
        self.pose = why.STAY
        self.stowing = self.storm = False
        self._homing = [False] * len(axes)  # asked for, and not yet done
        self._homing_by_owner = False
        self._hail_outranks_wind = False

    @seldom("setup")
    def configure(self, values: "Values") -> None:
        for recovery in self.recoveries:
            recovery.configure(values)
        self._hail_outranks_wind = values["hail.outranks_wind"]

    def memory(self) -> "Values":
        memory = self.requests.memory()
        for recovery in self.recoveries:
            memory.update(recovery.memory())
        return memory

    def ask_for_homing(self, by_owner: bool) -> None:
        self._homing, self._homing_by_owner = [True] * len(self._homing), by_owner

    def home_leeway_deg(self, index: int) -> float:
        """How far short of home by the count a stop may be, and still be taken for home."""
        if self._homing_by_owner:
            return _ANY_DEG
        return _HARMLESS_DEG if self.recoveries[index].accepts_a_near_stop() else 0.0

    def handle(self, index: int, event: str, fault: str) -> bool:
        """Take an axis's report. True if it is time to decide again."""
        if event == HOMED:
            self._homing[index] = False
            return True
        return self.recoveries[index].handle(event, fault) or event == DISPLACED

    def wait(self, index: int, seconds: int) -> bool:
        """Let time pass for an axis. True if it is time to decide again."""
        recovery = self.recoveries[index]
        if not recovery.wait(seconds, self.storm):
            return False
        if recovery.phase == SOUND and recovery.retry_homes_first():
            self._homing[index] = True
        return True

    def faulted(self) -> bool:
        return bool([recovery for recovery in self.recoveries if recovery.phase != SOUND])

    def decide(self, sensed: int, knowledge: "Sequence[str]") -> "list[str]":
        """Returns each axis's task. MOVE and its like are toward the pose."""
        homing = [asked or known != EXACT for asked, known in zip(self._homing, knowledge)]
        own = (why.FAULT if self.faulted() else 0) | (why.HOMING if any(homing) else 0)
        reasons = self.requests.reasons(sensed | own)
        stows = self.requests.stows
        hail_first = self._hail_outranks_wind and stows and stows.hail_may_outrank_wind()
        self.state, reason, self.pose = why.rank(reasons & ~why.WIND if hail_first else reasons)
        self.stowing, self.storm = bool(reason & why.STOWS), bool(reasons & why.STORM)
        if reason == why.MANUAL and self.requests.heads_for_cleaning:
            self.pose = "cleaning.tilt_deg"
        if reason != why.HOMING:
            self._homing, self._homing_by_owner = [False] * len(homing), False
        if reason & (why.STOWS | why.HALTED):
            self.requests.cancel_move()
        if self.stowing:
            return [self._stow(r.phase, known) for r, known in zip(self.recoveries, knowledge)]
        if reason == why.HOMING:
            return [HOME if wanted else REST for wanted in homing]
        return [REST if reason == why.HALTED else MOVE] * len(homing)

    def _stow(self, phase: str, knowledge: str) -> str:
        if phase in (SOUND, STOWING):
            in_calm, in_storm = WAYS_TO_STOW[knowledge]
            return in_storm if self.storm else in_calm
        return MOVE_BY_TIMING if phase == STOWING_BY_TIME else REST
