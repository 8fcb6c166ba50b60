"""The order of the work: every motor's direction first, and only then any long run."""

from sunward.calibration.bookmark import Bookmark
from sunward.calibration.dialogue import Dialogue
from sunward.calibration.directions import check_direction
from sunward.calibration.level import Level
from sunward.calibration.mover import Mover
from sunward.calibration.survey import Survey
from sunward.compat import borrow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sunward.axes.axis import Axis
    from sunward.calibration import Work
    from sunward.geometry.mount import Mount
    from sunward.values import Values

_RESULTS = "sunward.calibration.results"


class Procedure:
    def __init__(
        self, axes: "list[Axis]", values: "Values", mount: "Mount", held: "Callable[[], bool]"
    ) -> None:
        self.dialogue = Dialogue()
        self.movers = [Mover(axis, values, self.dialogue, held) for axis in axes]
        self.changes: Values = {}
        # For each surveyed axis: how far from home it was left, in degrees, and its homeward
        # speed over its outward one.
        self.findings: dict[str, tuple[float, float]] = {}
        self._values = values
        self._level = Level(mount)
        self._surveyed: Mover | None = None  # until then, every axis's feedback is watched
        self._bookmarks = [Bookmark(mover) for mover in self.movers]

    def follow(self, ms: int) -> None:
        """Call at every step, before the work is resumed."""
        self.dialogue.tick(ms)
        for mover, bookmark in zip(self.movers, self._bookmarks):
            mover.follow(ms, self._surveyed in (None, mover))
            bookmark.follow(ms)

    def give_back(self) -> None:
        for bookmark in self._bookmarks:
            bookmark.give_back()

    def check_directions(self, names: "list[str]") -> "Work[None]":
        for index, mover in enumerate(self.movers):
            if mover.name in names:
                others = [other for other in self.movers if other is not mover]
                yield from check_direction(mover, others, self._level.role(index), self.dialogue)
                self._note_wiring(mover)

    def measure(self, names: "list[str]", supply_v: "Callable[[], float | None]") -> "Work[None]":
        """The second axis goes first, and is left level for the readings of the first."""
        yield from self.check_directions(names)
        level, other_deg = self._level, None
        orientation: list[float] = []
        for index, mover in list(enumerate(self.movers))[::-1]:
            if mover.name not in names:
                continue
            self._surveyed = mover
            yield from self.dialogue.confirm(
                "ready " + mover.name,
                "%s will run from end to end, whatever its limits. Stand clear, and be ready to "
                "type stop." % mover.name,
            )
            survey = Survey(mover, index, level, self.dialogue)
            yield from survey.measure(other_deg, orientation)
            orientation = survey.orientation
            self._note_results(survey, level.is_bearing(index), supply_v())
            if index and "axis1" in names:
                yield from self.dialogue.confirm(
                    "ready " + mover.name, "Stand clear: %s will go level." % mover.name
                )
                other_deg = yield from survey.park(0.0)
            travel, curve = survey.travel, survey.curve
            from_home_deg = curve.angle(travel.share) - curve.angle(0)
            self.findings[mover.name] = from_home_deg, travel.out_ms / travel.back_ms
        if orientation:
            self.changes["inclinometer.orientation"] = [round(part, 4) for part in orientation]

    # These are not in a generator, whose frame would keep the borrowed code on the heap.
    def _note_wiring(self, mover: Mover) -> None:
        self.changes.update(borrow(_RESULTS).wiring_of(mover, self._values))

    def _note_results(self, survey: Survey, is_bearing: bool, supply_v: "float | None") -> None:
        found = borrow(_RESULTS).settings_of(survey, self._values, is_bearing, supply_v)
        self.changes.update(found)
