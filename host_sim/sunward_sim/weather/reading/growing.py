"""A column of numbers that is read a block at a time."""

import numpy as np

from sunward_sim.weather.conditions import Floats


class Growing:
    """It grows in place. Blocks that are kept and then joined take twice the memory."""

    def __init__(self) -> None:
        self._bytes = bytearray()

    def add(self, values: Floats) -> None:
        self._bytes += values.astype(float).tobytes()

    def values(self) -> Floats:
        """The whole, without a copy. No more can be added."""
        return np.frombuffer(self._bytes, float)
