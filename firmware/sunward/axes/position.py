"""Where an axis is: a best guess, and a range around it that holds the truth."""

from sunward.compat import const, seldom
from sunward.vocabulary import DOUBTFUL, EXACT, LOST, ROUGH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry.linkage import Linkage

_ROUGH_WIDTH_DEG = 15.0  # within half of this from flat, the wind load is that of a flat array
_TIMING_ERROR = 0.1  # of a distance that was run by timing
# As they are stored.
_LOST_FLAG = const(1)
TIMED_FLAG = const(2)
_SHAKEN_FLAG = const(4)
_SILENT_FLAG = const(8)


class Position:
    @seldom("start")
    def __init__(self, linkage: "Linkage") -> None:
        self.linkage = linkage
        self.lost = True
        self.count = 0  # the best guess of the motor's position
        self.array = 0  # the array's, which trails the motor's by up to the backlash
        self.doubt_below = self.doubt_above = 0  # how far from the count the truth may lie
        self.unproven_pulses = 0  # outward travel that was only timed, and may not have happened
        self.timed = False  # it has moved without its feedback since it was last placed
        self.shaken = False  # its feedback has been restless, as when the wind rocks a magnet
        self.silent = False  # it has been powered with no pulses, so it may not have turned
        self._error_fraction = 0.0  # of a pulse; a coarse encoder's steps each add less than one

    @seldom("setup")
    def use(self, linkage: "Linkage") -> None:
        self.linkage = linkage

    def angle(self) -> float:
        return self.linkage.angle(self.settle())

    def settle(self) -> int:
        """Bring the array up to date with the motor. Call before the motor reverses."""
        count, array, backlash = self.count, self.array, self.linkage.backlash
        if not count - backlash <= array <= count:
            array = self.array = count if array > count else count - backlash
        return array

    def span(self) -> "tuple[int, int]":
        """The lowest and the highest count that can be true, unless it is lost."""
        lowest = self.count - self.doubt_below - max(self.unproven_pulses, 0)
        highest = self.count + self.doubt_above - min(self.unproven_pulses, 0)
        return lowest, highest

    def knowledge(self) -> str:
        if self.lost:
            return LOST
        width = self.doubt_below + self.doubt_above + abs(self.unproven_pulses)
        if not (width or self.timed):
            return EXACT
        return ROUGH if width <= _ROUGH_WIDTH_DEG * self.linkage.pulses_per_deg else DOUBTFUL

    def trust(self) -> str:
        """The word that `status` shows."""
        knowledge = self.knowledge()
        if knowledge in (LOST, DOUBTFUL):
            return "unknown"
        if self.timed:
            return "timed"
        return "rough" if knowledge == ROUGH or self.shaken else "known"

    def away_from_home(self) -> bool:
        """Whether it is surely not at home, even allowing for drift."""
        return not self.lost and self.span()[0] > self.linkage.near_home

    def place(self, count: int, margin: int) -> None:
        """It has been found to be here, give or take the margin."""
        self.array += count - self.count
        self.count, self.unproven_pulses = count, 0
        self.doubt_below = self.doubt_above = margin
        self.lost = self.timed = self.shaken = self.silent = False

    def shift(self, pulses: int) -> None:
        """It has been seen to move this far outward."""
        self.count += pulses

    def add_timed_travel(self, pulses: int, seen: int) -> None:
        """By timing it has moved this far, where its feedback showed `seen`."""
        self._error_fraction += abs(pulses) * _TIMING_ERROR
        error = int(self._error_fraction)
        self._error_fraction -= error
        # Either of two opposite runs may have failed.
        if not seen and pulses * self.unproven_pulses < 0:
            error += min(abs(pulses), abs(self.unproven_pulses))
        self.count += pulses
        self.unproven_pulses += pulses - seen
        self.timed = True
        self.widen(error, error)

    def add_uncounted_travel(self, pulses: int) -> None:
        """By timing it has moved this much further than was counted."""
        self.add_timed_travel(pulses, 0)

    def add_silent_travel(self, pulses: int) -> None:
        """It went this far with a dead encoder, or else could not turn."""
        self.add_uncounted_travel(pulses)
        self.silent = True

    @seldom("doubt")
    def guess_again(self) -> None:
        """The guess has been shown to be wrong. The range still holds.

        If some travel was only timed, the likeliest is that the motor never turned. Failing that,
        the middle of the range is the least wrong.
        """
        lowest, highest = self.span()
        unproven = self.unproven_pulses
        self.count = count = self.count - unproven if unproven else (lowest + highest) // 2
        self.doubt_below, self.doubt_above, self.unproven_pulses = (
            count - lowest,
            highest - count,
            0,
        )

    def widen(self, below: int, above: int) -> None:
        self.doubt_below += below
        self.doubt_above += above

    def widen_one_side(self, pulses: int) -> None:
        """It may have gone this much further outward than was counted."""
        self.widen(max(-pulses, 0), max(pulses, 0))

    def shake(self) -> None:
        self.shaken = True

    def forget(self) -> None:
        self.lost = True

    def memory(self, ahead: int, reach: int) -> "list[int]":
        """What to store while it may go up to `reach` further, and is likeliest to be `ahead`."""
        below = self.doubt_below + max(ahead, ahead - reach)
        above = self.doubt_above + max(-ahead, reach - ahead)
        flags = _LOST_FLAG * self.lost + TIMED_FLAG * self.timed + _SHAKEN_FLAG * self.shaken
        flags += _SILENT_FLAG * self.silent
        count, array = self.count + ahead, self.settle() + ahead
        return [count, array, below, above, self.unproven_pulses, flags]

    @seldom("rare")
    def restore(self, memory: "list[int]") -> None:
        self.count, self.array, self.doubt_below, self.doubt_above = memory[:4]
        self.unproven_pulses, flags = memory[4:]
        self.lost, self.timed = bool(flags & _LOST_FLAG), bool(flags & TIMED_FLAG)
        self.shaken, self.silent = bool(flags & _SHAKEN_FLAG), bool(flags & _SILENT_FLAG)
