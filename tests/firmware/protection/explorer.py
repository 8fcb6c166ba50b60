"""Visit every state that a model can reach, and check its rules in each."""

from collections import deque
from typing import NamedTuple

from sunward.protection.stows import Stows

_STOWS = {}  # by their rows, so that equal ones are one object


class Broken(AssertionError):
    """A rule does not hold. The message starts with the rule's name."""


class Size(NamedTuple):
    states: int
    steps: int


def require(holds, rule):
    if not holds:
        raise Broken(rule)


def explore(model):
    """A model has `freeze()`, `thaw(state)`, `events()` and `check()`. Each event is a method's
    name and its arguments. The search is breadth first, so a failure shows its shortest story."""
    came_from = {model.freeze(): None}
    queue, steps = deque(came_from), 0
    while queue:
        state = queue.popleft()
        model.thaw(state)
        for event in list(model.events()):
            model.thaw(state)
            steps += 1
            try:
                getattr(model, event[0])(*event[1:])
                after = model.freeze()
                if after not in came_from:
                    came_from[after] = state, event
                    queue.append(after)
                    model.check()
            except Broken as broken:
                raise Broken(f"{broken}, after {[*_story(came_from, state), event]}") from None
    return Size(len(came_from), steps)


def _story(came_from, state):
    events = []
    while came_from[state]:
        state, event = came_from[state]
        events.append(event)
    return events[::-1]


class Snapshots:
    """Freezes every plain attribute of some objects, whatever attributes they come to have."""

    def __init__(self, *objects, constant=None):
        self._slots = [
            (vars(each), name)
            for each in objects
            for name, value in vars(each).items()
            if _plain(value) and not (constant and value is constant)
        ]
        self._stows = [index for index, (_, name) in enumerate(self._slots) if name == "stows"]
        self._containers = [
            (index, type(fields[name]))
            for index, (fields, name) in enumerate(self._slots)
            if isinstance(fields[name], list | dict)
        ]

    def freeze(self):
        values = [fields[name] for fields, name in self._slots]
        for index in self._stows:
            if values[index]:
                values[index] = _STOWS.setdefault(values[index].rows, values[index])
        for index, kind in self._containers:
            values[index] = tuple(values[index].items() if kind is dict else values[index])
        return tuple(values)

    def thaw(self, frozen):
        for (fields, name), value in zip(self._slots, frozen, strict=True):
            fields[name] = value
        for index, kind in self._containers:
            fields, name = self._slots[index]
            fields[name] = kind(frozen[index])


def _plain(value):
    if isinstance(value, list | dict):
        return all(map(_plain, value.values() if isinstance(value, dict) else value))
    return value is None or isinstance(value, int | float | str | tuple | Stows)
