"""Settings and a stored state for the machines, with no simulator."""

import json
from types import SimpleNamespace

from sunward.settings.resolve import resolve
from sunward.storage.state import State


def settings(given=None):
    return resolve(given or {})


def flash(stored=None):
    return State(SimpleNamespace(read=lambda name: {"commissioned": True} | (stored or {})))


def flash_after_reset(state):
    return flash(json.loads(json.dumps(state.values)))
