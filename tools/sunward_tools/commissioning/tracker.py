"""A board on its console, in the terms that commissioning needs."""

from typing import Any

from sunward.settings import schema
from sunward_sim.config.table import BOARD_ROWS
from sunward_tools.device.client import Console

_ROWS = {row[0]: row for row in BOARD_ROWS}
_READINGS = {"yes": True, "no": False, "failed": None}


class Tracker:
    def __init__(self, console: Console) -> None:
        self.console = console
        self.is_virtual = any(line.startswith("cpython") for line in self.do("version"))

    def do(self, command: str) -> list[str]:
        """The reply's lines. Raises InputError with the board's cause."""
        return self.console.ask(command).checked()

    def settings(self, which: str = "") -> dict[str, Any]:
        """All that have a value, or with "changes" those that differ from what was flashed."""
        pairs = (line.partition(" = ")[::2] for line in self.do(f"get {which}"))
        return {name: _value(name, text) for name, text in pairs if _is_known(name, text)}

    def change(self, changes: dict[str, Any]) -> None:
        for name, value in changes.items():
            self.do(f"set {name} {value}")
        self.do("save")

    def sensors(self) -> dict[str, Any]:
        """None for one that has failed."""
        pairs = (line.split() for line in self.do("sensors"))
        return {name: _READINGS[text] if text in _READINGS else float(text) for name, text in pairs}

    def is_commissioned(self) -> bool:
        return "protection on" in self.do("checklist")

    def last_step(self) -> str:
        return self.do("checklist")[0].removeprefix("checked ")


def _is_known(name: str, text: str) -> bool:
    return name in _ROWS and _ROWS[name][1] not in ("text", "secret") and text != "unset"


def _value(name: str, text: str) -> Any:
    """A number is not checked against its bounds, as one that was derived may lie outside them."""
    return float(text) if _ROWS[name][1] == "float" else schema.check(_ROWS[name], text)
