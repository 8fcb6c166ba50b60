"""Where an axis is by the settings that it had, while `calibrate` moves it.

Its own position is marked as lost before any motor runs, so a power cut leaves nothing that could
be trusted wrongly. If wind ends the calibration, this lets the axis go straight to its stow.
"""

from sunward.settings.pulses import PULSE_RATES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.calibration.mover import Mover

_TIMING_ERROR = 0.15  # of a distance that was run by the old speed


class Bookmark:
    def __init__(self, mover: "Mover") -> None:
        position = mover.axis.position
        self._mover, self._linkage = mover, position.linkage
        self._memory = position.memory(0, 0)
        self._timed_count = float(position.count)
        self._doubt_pulses = 0.0
        position.forget()

    def follow(self, ms: int) -> None:
        mover, linkage = self._mover, self._linkage
        if mover.powered:
            self._doubt_pulses = self._doubt_pulses or linkage.near_home
        if mover.powered and mover.parts.encoder == "none":
            pulses = (
                linkage.pulses_per_s * mover.axis.drive.pace.expected(mover.direction) * ms / 1000
            )
            count = self._timed_count + mover.direction * pulses
            self._timed_count = min(max(count, 0), linkage.travel)
            self._doubt_pulses += _TIMING_ERROR * pulses

    def give_back(self) -> None:
        """A sensor that measures the position finds it again by itself."""
        mover = self._mover
        position, encoder = mover.axis.position, mover.parts.encoder
        rewired = mover.motor_sign < 0 or mover.count_sign < 0
        if rewired or position.linkage.fingerprint != self._linkage.fingerprint:
            return
        if encoder in PULSE_RATES or encoder == "none":
            position.restore(self._memory)
            moved = (
                mover.gauge.place[0]
                if encoder in PULSE_RATES
                else self._timed_count - position.count
            )
            position.shift(int(moved))
            position.widen(int(self._doubt_pulses), int(self._doubt_pulses))
