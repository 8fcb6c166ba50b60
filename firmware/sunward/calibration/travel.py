"""An axis's runs between its ends, and where each leaves it."""

from sunward.calibration import Ended
from sunward.calibration.dialogue import key_press
from sunward.calibration.gauges import Count, distance
from sunward.calibration.mover import KEY, REACHED, SWITCH
from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.calibration import Work
    from sunward.calibration.dialogue import Dialogue
    from sunward.calibration.mover import Mover

_REACTION_MS = const(500)  # from the rod's stop to the owner's key
_SHORTEST_STROKE_MS = const(5000)
_SHORTEST_LEG_MS = const(1000)
_LEAVES_SWITCH_MS = const(30000)
_FEWEST_NOTCHES = const(20)  # in a stroke
_MISCOUNT_SHARE = 0.05
_ENDS = {-1: "home", 1: "far"}


class Travel:
    """A share is a part of the stroke, from 0 at home to 1 at the far end."""

    def __init__(self, mover: "Mover", dialogue: "Dialogue") -> None:
        self.mover = mover
        self.place: list[float] = []  # the gauge's, where the axis rests now
        self.share = 0.0  # the same, by the gauge if that is linear, and else by timing
        self.home: list[float] = []
        self.far: list[float] = []
        self.out_ms = self.back_ms = 0.0  # of a whole stroke
        self._dialogue = dialogue

    def run_out(self) -> "Work[None]":
        """Find home, and time the stroke from there to the far end."""
        mover = self.mover
        if mover.parts.at_home():  # it may be well past the switch, or the switch may be stuck
            yield from mover.run(
                1, self._tell, lambda: not mover.parts.at_home() or mover.ran_ms > _LEAVES_SWITCH_MS
            )
            if mover.parts.at_home():
                raise self._switch_fault(-1, "is pressed away from its end")
        yield from self._to_end(-1)
        self.home, notches = self.place, mover.gauge.notches
        self.out_ms = self.back_ms = yield from self._to_end(1)
        self.far, self.share = self.place, 1.0
        if self.out_ms < _SHORTEST_STROKE_MS and mover.parts.at_far():
            raise self._switch_fault(1, "is pressed away from its end")
        if self.far and mover.gauge.notches - notches < _FEWEST_NOTCHES:
            raise Ended(
                "the feedback of %s showed hardly any travel; check its wires, and look for "
                "what blocks the axis" % mover.name
            )
        if self.out_ms < _SHORTEST_STROKE_MS:
            raise Ended("%s ran for only %.0f s" % (mover.name, self.out_ms / 1000))

    def run_back(self, ms_so_far: float) -> "Work[None]":
        """The last leg of the way home, which makes the timing of the return complete."""
        last_ms = yield from self._to_end(-1)
        if last_ms < _SHORTEST_LEG_MS:
            raise Ended("%s stopped too soon on its way home; try again" % self.mover.name)
        self.back_ms, self.share = ms_so_far + last_ms, 0.0
        out, back = distance(self.far, self.home), distance(self.far, self.place)
        if isinstance(self.mover.gauge, Count) and abs(out - back) > _MISCOUNT_SHARE * out:
            raise Ended(
                "%s counted %d pulses out and %d back; look for what blocked it, or for a loose "
                "or noisy sensor wire" % (self.mover.name, out, back)
            )
        if len(self.place) == 1:  # an end that the owner chooses differs from time to time
            self.out_ms *= back / out
        self.home = self.place

    def go(self, share: float) -> "Work[float]":
        """Run to about this share of the stroke. Returns the milliseconds that it ran."""
        mover, direction = self.mover, 1 if share > self.share else -1
        stroke_ms = self.out_ms if direction > 0 else self.back_ms
        goal_ms = abs(share - self.share) * stroke_ms

        def reached() -> bool:
            if len(self.far) != 1:
                return mover.ran_ms >= goal_ms
            now = self.share_at([mover.count_sign * mover.gauge.place[0]])
            return (now - share) * direction >= 0

        end = yield from mover.run(direction, self._tell, reached, goal_ms)
        if end != REACHED and 0 < share < 1:
            raise Ended("%s stopped short; look for what blocks it" % mover.name)
        ran_ms = mover.ran_ms
        self._rest_at((yield from mover.steady_place()))
        timed = self.share + direction * ran_ms / stroke_ms
        self.share = self.share_at(self.place) if len(self.far) == 1 else timed
        return ran_ms

    def pulses(self) -> float:
        """In the whole stroke; 0 if nothing counts them."""
        return distance(self.far, self.home) if isinstance(self.mover.gauge, Count) else 0

    def share_at(self, place: "list[float]") -> float:
        """For pulses or volts."""
        return (place[0] - self.home[0]) / (self.far[0] - self.home[0])

    def _to_end(self, direction: int) -> "Work[float]":
        """Returns the milliseconds that it moved."""
        mover, dialogue = self.mover, self._dialogue
        parts, name = mover.parts, mover.name
        switch = parts.far_switch if direction > 0 else parts.switch
        topic, text = "", "Running %s to its %s end." % (name, _ENDS[direction])
        if switch:
            pass
        elif mover.slew and (direction > 0 or not isinstance(mover.gauge, Count)):
            topic = "limit"
            text += " Nothing will stop it. Press Enter when it has gone as far as it may ever go."
        elif parts.encoder == "none" and not mover.reads_current():
            topic = "stopped"
            text += " Press Enter at the moment that the rod stops."
        elif direction > 0:
            topic = "clearance"
            text += " Wait: it stops by itself. Press Enter only if the frame can go no further."

        def announce() -> None:
            if topic:
                dialogue.pose("%s %s" % (topic, name), text, "", key_press)
            else:
                dialogue.tell(text)

        if topic in ("limit", "stopped"):
            yield from dialogue.confirm(
                "ready " + name,
                "%s will run to its %s end. You must press Enter again %s."
                % (name, _ENDS[direction], "to stop it" if mover.slew else "when the rod stops"),
            )
        # The way home is known by then. The way out is at least as long as the first way home.
        expected_ms = self.share * self.out_ms if direction < 0 else mover.ran_ms
        end = yield from mover.run(direction, announce, lambda: False, expected_ms)
        if end == SWITCH and not (parts.at_far() if direction > 0 else parts.at_home()):
            raise Ended("the limit switches of %s are at each other's ends; exchange them" % name)
        if switch and end != SWITCH:
            raise self._switch_fault(direction, "did not act before the axis stopped")
        ran_ms = mover.ran_ms - (_REACTION_MS if end == KEY and topic == "stopped" else 0)
        self._rest_at((yield from mover.steady_place()))
        return ran_ms

    def _rest_at(self, place: "list[float] | None") -> None:
        if place is None:
            raise Ended(
                "the %s of %s gives no steady reading; check its wires, and wait for calm weather"
                % (self.mover.parts.encoder, self.mover.name)
            )
        self.place = place

    def _tell(self) -> None:
        self._dialogue.tell("Moving %s." % self.mover.name)

    def _switch_fault(self, direction: int, what: str) -> Ended:
        name, end = self.mover.name, _ENDS[direction]
        return Ended(
            "the %s switch of %s %s; check its wires, and whether %s.%s_switch has the right kind "
            "of contact" % (end, name, what, name, end)
        )
