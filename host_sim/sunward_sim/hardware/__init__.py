"""The simulated tracker, of which the firmware sees only pins. It shares no code with it."""


class Timer:
    """The simulation's clock."""

    __slots__ = ("ms", "start")

    def __init__(self, start: int) -> None:
        self.start = start  # UTC seconds
        self.ms = 0  # since then

    def utc(self) -> float:
        return self.start + self.ms / 1000
