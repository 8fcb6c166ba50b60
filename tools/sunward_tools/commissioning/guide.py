"""The steps in their safe order. The board remembers the last that was passed."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from sunward_sim.errors import InputError
from sunward_tools.commissioning import checks, talk, trials
from sunward_tools.commissioning.tracker import Tracker
from sunward_tools.commissioning.write_back import write_back
from sunward_tools.device.calibration import say

_LEARNT_SECTIONS = ("site", "axis1", "axis2", "inclinometer")


class Step(NamedTuple):
    name: str
    title: str
    run: Callable[[Tracker], None]


STEPS = (
    Step("site", "The site and the clock", checks.check_site),
    Step("sensors", "The sensors", checks.check_sensors),
    Step("stop", "The stop", checks.check_stop),
    Step("axes", "Each motor's direction, and the axes' measurements", trials.measure),
    Step("limits", "The limits", trials.try_limits),
    Step("stow", "A trial stow", trials.try_stow),
    Step("tracking", "Tracking", trials.track),
)
_NAMES = [step.name for step in STEPS]


class Guide:
    def __init__(self, tracker: Tracker, path: Path) -> None:
        self.learnt: dict[str, Any] = {}
        self.written_to: Path | None = None
        self._tracker, self._path = tracker, path

    def run(self, again: bool) -> None:
        tracker = self._tracker
        last = "" if again else tracker.last_step()
        first = _NAMES.index(last) + 1 if last in _NAMES else 0
        if first > _NAMES.index("axes") + 1 and not tracker.is_commissioned():
            first = 0  # it has since been flashed with axes that are not measured
        if first == len(STEPS):
            say("This tracker has been commissioned. Give --again to repeat every step.")
        elif first:
            say("Carrying on where you left off. Give --again to start from the beginning.")
        for number, step in enumerate(STEPS[first:], first + 1):
            print(f"\n== Step {number} of {len(STEPS)}: {step.title} ==")
            try:
                step.run(tracker)
            except InputError as error:
                if isinstance(error, trials.Mismeasured):
                    tracker.do(f"checklist {_NAMES[_NAMES.index('axes') - 1]}")
                raise InputError(
                    f"{str(error).rstrip('.')}.\nRun `sunward commission` again to carry on."
                ) from None
            tracker.do(f"checklist {step.name}")
            self._keep_what_was_learnt()
        self._keep_what_was_learnt()

    def _keep_what_was_learnt(self) -> None:
        changes = self._tracker.settings("changes")
        learnt = {n: v for n, v in changes.items() if n.partition(".")[0] in _LEARNT_SECTIONS}
        if learnt == self.learnt:
            return
        self.learnt, self.written_to = learnt, self.written_to or self._target()
        if news := write_back(self._path, self.written_to, learnt):
            say(f"{self.written_to} now has what was learnt, in {len(news)} of its lines.")

    def _target(self) -> Path:
        """A real tracker that was flashed with a virtual one's linkage could be harmed."""
        rehearsal = self._path.with_name(f"{self._path.stem}-rehearsal.toml")
        if not self._tracker.is_virtual or talk.agrees(
            f"This is the virtual tracker, and its measurements would be wrong for a real one. "
            f"Write them into {self._path} all the same? No writes {rehearsal} instead."
        ):
            return self._path
        return rehearsal
