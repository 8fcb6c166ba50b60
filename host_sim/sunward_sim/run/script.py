"""Read `--fault` and `--console` options, and check them against a run."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from sunward.settings.resolve import axis_names
from sunward.settings.schema import nearest
from sunward_sim.config.links import hide_password
from sunward_sim.errors import InputError
from sunward_sim.run.commands import Command
from sunward_sim.run.fault_kinds import KINDS
from sunward_sim.run.faults import Fault
from sunward_sim.run.result import stamp

_FAULT = re.compile(r"([^:@]+)(?::([12]))?@([^/]+)(?:/(\d+(?:\.\d+)?))?")


def parse_fault(text: str) -> Fault:
    match = _FAULT.fullmatch(text.strip())
    if not match or (match[4] and not float(match[4])):
        raise InputError(
            f"--fault takes NAME[:AXIS]@TIME[/SECONDS], as in gust@2027-06-21T15:00Z, not {text!r}"
        )
    seconds = float(match[4]) if match[4] else None
    return Fault(match[1].strip().lower(), _time(match[3]), int(match[2] or 1), seconds)


def parse_command(text: str) -> Command:
    words, at, time = text.rpartition("@")
    if not at or not words.strip():
        raise InputError(
            f"--console takes COMMAND@TIME, such as halt@2027-06-21T15:00Z, not "
            f"{hide_password(text)!r}"
        )
    return Command(words, _time(time, "password" in words.lower()))


def check(
    script: Iterable[Fault | Command], values: Mapping[str, Any], start: int, minutes: int
) -> None:
    """Refuse what would silently do nothing."""
    for item in script:
        name = item.name if isinstance(item, Fault) else hide_password(item.text)
        if isinstance(item, Fault):
            _check_fault(item, values)
        if not start <= item.utc < start + 60 * minutes:
            raise InputError(
                f"{name} at {stamp(item.utc)} is outside the run, which is from {stamp(start)} "
                f"to {stamp(start + 60 * minutes)}"
            )


def _check_fault(fault: Fault, values: Mapping[str, Any]) -> None:
    kind = KINDS.get(fault.name)
    if kind is None:
        raise InputError(
            f"unknown fault {fault.name}; did you mean {nearest(fault.name, KINDS)}? "
            f"There are: {', '.join(KINDS)}"
        )
    if kind.drive and fault.axis > len(axis_names(dict(values))):
        raise InputError(f"{fault.name}: a {values['mount.type']} mount has no axis {fault.axis}")
    if kind.needs:
        setting = kind.needs[0].replace("axis.", f"axis{fault.axis}.")
        if str(values[setting]) in kind.needs[1].split():
            raise InputError(
                f"{fault.name} cannot happen while {setting} is {str(values[setting]).lower()}"
            )


def _time(text: str, secret: bool = False) -> float:
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        shown = "what follows the last @" if secret else repr(text)
        raise InputError(f"{shown} is not a time like 2027-06-21T15:00Z") from None
    if moment.tzinfo is None:
        raise InputError(f"{text} has no zone; add Z for UTC, or an offset such as +01:00")
    return moment.timestamp()
