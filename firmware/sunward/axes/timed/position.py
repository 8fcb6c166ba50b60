"""A position that only timing gives. Its range widens with every run, and an end closes it."""

from sunward.axes.position import Position
from sunward.vocabulary import EXACT, LOST


class TimedPosition(Position):
    def knowledge(self) -> str:
        """Protection can have nothing better. The axis itself chooses when to visit its end."""
        return LOST if self.lost else EXACT

    def trust(self) -> str:
        return "unknown" if self.lost else "timed"

    def angle(self) -> float:
        return self.linkage.angle(min(max(self.settle(), 0), self.linkage.travel))

    def keep_within_the_ends(self) -> None:
        """The end switches have stopped it there, however long the power stayed on."""
        travel = self.linkage.travel
        lowest, count, highest = [
            min(max(each, 0), travel)
            for each in (self.count - self.doubt_below, self.count, self.count + self.doubt_above)
        ]
        self.count, self.doubt_below, self.doubt_above = count, count - lowest, highest - count
