"""One axis over its travel: the owner's readings at five stops, and the curve that fits them."""

from sunward.calibration import Ended
from sunward.calibration.dialogue import degrees
from sunward.calibration.fit import Line, fit_line, fit_triangle, most_suspect
from sunward.calibration.level import wrapped
from sunward.calibration.travel import Travel
from sunward.compat import borrow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.calibration import Work
    from sunward.calibration.dialogue import Dialogue
    from sunward.calibration.fit import Points
    from sunward.calibration.level import Level
    from sunward.calibration.mover import Mover

# The stops between the ends, as shares of the stroke. A linkage bends most near its ends.
_BY_FEEDBACK = (0.88, 0.5, 0.12)
_BY_TIMING = (0.87, 0.57, 0.28)  # of the outward time, so a return 35% faster still has room
# One channel counts other edges on the way out, and near an end a pulse can be worth a degree.
_ONE_CHANNEL_FIRST_STOP = 0.98
_MIDDLE_STOP = 2
_MOST_MISFIT_DEG = 2.0  # five readings that are each within 1 deg stay under this
_MOST_SLEW_MISFIT_DEG = 2.5
_MOST_COMPASS_MISFIT_DEG = 8.0
_LEAST_SWING_DEG = 15.0
_MOST_PLAY_DEG = 10.0
_LEVEL_FRAME_COSINE = 0.9995
_ORIENTATION = "sunward.calibration.orientation"  # only an inclinometer needs it


class Stop:
    def __init__(self, travel: Travel, outward: bool) -> None:
        self.place = travel.place
        self.share = travel.share
        self.outward = outward  # as it arrived; the panel then trails the motor by the play
        self.reading = 0.0

    def read(self, reading: float) -> None:
        self.reading = reading

    def locate(self, share: float) -> None:
        self.share = share


class Survey:
    """Run `measure`. The results are `travel`, `curve`, `play_deg`, `coast` and `orientation`."""

    def __init__(self, mover: "Mover", index: int, level: "Level", dialogue: "Dialogue") -> None:
        self.travel = Travel(mover, dialogue)
        self.curve = Line([(0.0, 0.0)])
        self.play_deg = 0.0
        self.coast = 0.0  # in the gauge's unit
        self.orientation: list[float] = []
        self._index, self._level, self._dialogue = index, level, dialogue
        self._stops: list[Stop] = []
        self._sensed = mover.parts.encoder == "inclinometer"
        self._pose = [0.0] * len(level.mount.limits)
        self._other_reading: float | None = None  # at the middle stop

    def measure(self, other_deg: "float | None", orientation: "list[float]") -> "Work[None]":
        """`other_deg` is the other axis's angle, if known. With an `orientation`, an inclinometer
        takes the readings in the owner's place."""
        travel, self.orientation = self.travel, orientation
        yield from travel.run_out()
        ran_ms, shares = 0.0, _BY_FEEDBACK if len(travel.far) == 1 else _BY_TIMING
        if travel.mover.parts.encoder in ("hall", "reed"):
            ran_ms = yield from travel.go(_ONE_CHANNEL_FIRST_STOP)
        yield from self._stop(not ran_ms, len(self._stops), "")
        for share in shares:
            ran_ms += yield from travel.go(share)
            self.coast += travel.mover.coasted / len(shares)
            yield from self._stop(False, len(self._stops), "")
            if len(self._stops) == _MIDDLE_STOP + 1:
                yield from self._look_around(other_deg)
        yield from travel.run_back(ran_ms)
        yield from self._stop(False, len(self._stops), "")
        for stop in self._stops[:-1]:  # only now is the length of the way home known
            by_timing = 1 - (1 - stop.share) * travel.out_ms / travel.back_ms
            stop.locate(travel.share_at(stop.place) if len(stop.place) == 1 else by_timing)
        yield from self._fit()
        if self._sensed and not orientation:
            angles = [self.curve.angle(place) for place, _ in self._points()]
            on_panel = [self._level.up(self._posed(angle)) for angle in angles]
            self.orientation = borrow(_ORIENTATION).orient(
                [stop.place for stop in self._stops], on_panel
            )

    def park(self, angle: float) -> "Work[float]":
        """Run to about this angle, or the nearest stop to it. Returns the angle."""
        angles = [self.curve.angle(place) for place, _ in self._points()]
        known = sorted(zip(angles, [stop.share for stop in self._stops]))
        angle = min(max(angle, known[0][0]), known[-1][0])
        for (low, low_share), (high, high_share) in zip(known, known[1:]):
            if low <= angle <= high and low < high:
                yield from self.travel.go(
                    low_share + (high_share - low_share) * (angle - low) / (high - low)
                )
                break
        return angle

    def _stop(self, outward: bool, number: int, doubt: str) -> "Work[None]":
        stop = Stop(self.travel, outward)
        stop.read((yield from self._read(self._index, "doubt" if doubt else "angle", doubt)))
        self._stops[number : number + 1] = [stop]

    def _read(self, index: int, topic: str, doubt: str) -> "Work[float]":
        if self._sensed and self.orientation:
            up = borrow(_ORIENTATION).on_the_panel(self.travel.place, self.orientation)
            return self._level.reading(index, up)
        topic = "%s axis%d" % (topic, index + 1)
        return (yield from self._level.ask(index, topic, doubt, self._dialogue))

    def _look_around(self, other_deg: "float | None") -> "Work[None]":
        """The play, and the other axis's angle where the readings depend on that."""
        mount, other = self._level.mount, 1 - self._index
        if len(self._pose) == 2 and not mount.upright:
            if other_deg is not None:
                self._pose[other] = other_deg
            elif other == 1 or mount.normal([0.0, 0.0])[2] < _LEVEL_FRAME_COSINE:
                self._other_reading = yield from self._read(other, "angle", "")
        if not self._sensed:
            self.play_deg = yield from self._dialogue.ask(
                "play " + self.travel.mover.name,
                "Leave the phone where it is, and rock the panel gently by hand. By how many "
                "degrees does the reading change? Answer 0 if the panel is firm.",
                "DEGREES",
                lambda words: degrees(" ".join(words), 0, _MOST_PLAY_DEG),
            )

    def _fit(self) -> "Work[None]":
        """Go back to each reading that does not fit, the most suspect first."""
        mover = self.travel.mover
        fitter, most_deg = fit_triangle, _MOST_MISFIT_DEG
        if mover.slew or self._sensed:
            fitter, most_deg = fit_line, _MOST_SLEW_MISFIT_DEG
        if self._level.is_bearing(self._index):
            most_deg = _MOST_COMPASS_MISFIT_DEG
        unquestioned = list(range(len(self._stops)))
        while True:
            self._dialogue.tell("Fitting the readings of %s." % mover.name)
            points = self._points()
            self.curve = yield from fitter(points)
            if self.curve.misfit_deg(points) <= most_deg:
                break
            if not unquestioned:
                raise Ended(
                    "no %s fits the readings of %s; check %s.linkage, and look for a loose joint "
                    "or sensor"
                    % ("slew drive" if mover.slew else "actuator", mover.name, mover.name)
                )
            number = yield from most_suspect(points, fitter, unquestioned)
            unquestioned.remove(number)
            yield from self._question(number)
        if abs(self.curve.swing_deg) < _LEAST_SWING_DEG:
            raise Ended(
                "%s hardly changed the readings; check that it is the axis that %s"
                % (mover.name, self._level.role(self._index))
            )

    def _question(self, number: int) -> "Work[None]":
        stop, travel = self._stops[number], self.travel
        said = "%g" % abs(stop.reading)
        if not self._level.is_bearing(self._index):
            said += " " + self._level.sides(self._index)[stop.reading > 0]
        outward = stop.share > travel.share
        if stop.place is not travel.place:
            yield from self._dialogue.confirm(
                "ready " + travel.mover.name,
                "The reading %s does not fit the others. Stand clear, and press Enter to go back."
                % said,
            )
            yield from travel.go(stop.share)
        doubt = "Here you read %s, which does not fit the others. " % said
        yield from self._stop(outward, number, doubt)

    def _points(self) -> "Points":
        level, index, stops = self._level, self._index, self._stops
        if self._other_reading is not None:
            both = {index: stops[_MIDDLE_STOP].reading, 1 - index: self._other_reading}
            self._pose = level.angles(both, self._pose)
        angles = [level.angles({index: stop.reading}, self._posed(0.0))[index] for stop in stops]
        if level.is_bearing(index):
            for number in range(1, len(angles)):
                angles[number] = angles[number - 1] + wrapped(angles[number] - angles[number - 1])
        if self._sensed:
            turns = borrow(_ORIENTATION).turns_deg([stop.place for stop in stops])
            return [(1 - turn / (turns[-1] or 1), angle) for turn, angle in zip(turns, angles)]
        play = self.play_deg / max(abs(angles[0] - angles[-1]), _LEAST_SWING_DEG)
        if pulses := self.travel.pulses():  # the drive will know it only in whole pulses
            play = round(play * pulses) / pulses
        return [(stop.share - play * stop.outward, angle) for stop, angle in zip(stops, angles)]

    def _posed(self, angle: float) -> "list[float]":
        pose = self._pose[:]
        pose[self._index] = angle
        return pose
