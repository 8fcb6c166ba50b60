"""Console commands that a run types, and what the judge then expects."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from sunward_sim.config.links import hide_password
from sunward_sim.run.judge import HALT_MS, hail
from sunward_sim.run.judge.excuses import TRACKING

if TYPE_CHECKING:
    from sunward_sim.run.rig import Rig

_HARMLESS = ("status", "sensors", "get", "log", "help", "sun", "version", "clear", "save", "auto")


@dataclass(frozen=True)
class Command:
    text: str
    utc: float


def type_in(rig: "Rig", command: Command) -> None:
    def send() -> None:
        if not rig.runtime:
            rig.record("console", f"{hide_password(command.text)} (unheard: the board is off)")
            return
        rig.record("console", hide_password(command.text))
        expect_command(rig, command.text)
        rig.plant.console.take()
        rig.send(command.text.encode() + b"\n")
        rig.at(rig.timer.ms + 2000, lambda: _record_reply(rig))

    rig.at(round((command.utc - rig.timer.start) * 1000), send)


def _record_reply(rig: "Rig") -> None:
    for line in rig.plant.console.take().decode().splitlines()[1:]:
        rig.record("console", "> " + line)


def expect_command(rig: "Rig", line: str) -> None:
    """Tell the judge what a typed line changes."""
    judge, word = rig.judge, line.lower().split()[0]

    def check() -> None:
        for motor in rig.plant.motors:
            judge.check_halt(motor)

    if rig.values["hail.outranks_wind"]:
        hail.note_order(judge.excuses, line)
    if word == "halt":
        judge.halt(True)
        rig.at(rig.timer.ms + HALT_MS + 10, check)
    elif word == "auto" and not rig.plant.sensors.estop_pressed:
        judge.halt(False)
        judge.excuses.set(TRACKING, "order", False)
    elif word in ("set", "time"):
        judge.excuses.set(TRACKING, "settings", True)
    elif word not in _HARMLESS:
        judge.excuses.set(TRACKING, "order", True)
