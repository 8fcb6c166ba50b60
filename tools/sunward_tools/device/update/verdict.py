"""Whether new firmware runs soundly, and why it was given up."""

from collections.abc import Iterable

_RESTART = "update restarting"
_MOST_LINES = 3


def unsound_faults(before: Iterable[str], after: Iterable[str]) -> list[str]:
    """New faults that speak against the firmware or its settings. Weather and servers do not."""
    return [
        fault
        for fault in sorted(set(after) - set(before))
        if fault.endswith("-error") or fault.startswith("storage-") or fault == "safe-mode"
    ]


def cause_in(log: str) -> str:
    """What the new firmware logged of its trouble, given the end of the log."""
    events = [line.partition(" ")[2] for line in log.rpartition(_RESTART)[2].splitlines()]
    events = events[: next((n for n, e in enumerate(events) if e.startswith("update back")), None)]
    troubles = [event for event in events if event.startswith(("stopped", "traceback", "fault"))]
    if troubles:
        return "Its log says: " + "; ".join(troubles[:_MOST_LINES])
    if any(event.startswith("boot") for event in events):
        return "It started, but hung, lost power or could not be reached"
    return "It crashed, hung or lost power before it could log anything"
