"""A second console on the virtual tracker, which stands in for an owner's eyes and fingers."""

import re
from collections.abc import Mapping
from typing import Any

from sunward_sim.boards.roles import BUTTONS
from sunward_sim.config.load import Config
from sunward_sim.hardware.faceplate import Faceplate
from sunward_sim.hardware.line import Line
from sunward_sim.site.radio import SimulatedAccessPoint

_SETTINGS = ("led.enabled", "buttons.enabled")
_FRAMES, _FRAME_MS = 48, 250
_TAP_S, _SHORTEST_S, _LONGEST_S = 0.3, 0.01, 86400
_FIRM_S = 1.0
_FINGER_MS = 300  # of two buttons, the first goes down this much sooner and comes up as much later
_LONGEST_LINE = 200
_HELP = (
    "led                    what the LED did in the last 12 s: # is lit, . is dark",
    "press BUTTON [SECONDS] one of " + ", ".join(BUTTONS) + "; or two, as in resume+plus",
    "press board [SECONDS]  the button on the board itself, which the page asks for",
)


def has_faceplate(config: Config) -> bool:
    return any(config.values[setting] for setting in _SETTINGS)


def unattended(config: Config) -> Config:
    """Without the LED and the buttons, which ask for several steps a second and change nothing."""
    return config.changed(dict.fromkeys(_SETTINGS, False)) if has_faceplate(config) else config


class Hands:
    """It answers as the firmware's console does, so `sunward console` can talk to it."""

    def __init__(
        self, faceplate: Faceplate, access_point: SimulatedAccessPoint, values: Mapping[str, Any]
    ) -> None:
        self.line = Line()
        self._faceplate, self._access_point, self._values = faceplate, access_point, values
        self._typed = b""

    def answer(self) -> None:
        """Carry out each whole line that has arrived."""
        *lines, rest = re.split(rb"[\r\n]", self._typed + self.line.to_board)
        self._typed, self.line.to_board = rest[:_LONGEST_LINE], b""
        for line in lines:
            text = "".join(filter(str.isprintable, line.decode("ascii", "replace"))).strip()
            if text:
                try:
                    reply = [*self._do(*text.lower().split()), "ok"]
                except ValueError as error:
                    reply = [f"error: {error}"]
                self.line.to_host += "".join(f"{each}\r\n" for each in (text, *reply)).encode()

    def _do(self, command: str, *words: str) -> tuple[str, ...]:
        if command == "led" and not words:
            self._require("led.enabled")
            return (self._faceplate.film(_FRAMES, _FRAME_MS),)
        if command == "press" and words[:1] == ("board",) and len(words) <= 2:
            self._require("web.enabled")
            self._access_point.press(round(1000 * (_seconds(words[1]) if words[1:] else _FIRM_S)))
            return ()
        if command == "press" and 1 <= len(words) <= 2:
            self._require("buttons.enabled")
            self._press(words[0].split("+"), _seconds(words[1]) if words[1:] else _TAP_S)
            return ()
        if command == "help":
            return _HELP
        raise ValueError("this port takes led, press and help; the tracker's console is another")

    def _press(self, names: list[str], seconds: float) -> None:
        if len(names) > 2 or not set(names) <= set(BUTTONS):
            raise ValueError(f"press one or two of {', '.join(BUTTONS)}")
        ms = round(1000 * seconds)
        for index, name in enumerate(names):
            later = len(names) - 1 - index
            self._faceplate.press(name, ms + 2 * _FINGER_MS * later, _FINGER_MS * index)

    def _require(self, setting: str) -> None:
        if not self._values[setting]:
            raise ValueError(f"{setting} is false")


def _seconds(word: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", word) or not _SHORTEST_S <= float(word) <= _LONGEST_S:
        raise ValueError(f"a press lasts from {_SHORTEST_S} to {_LONGEST_S} seconds")
    return float(word)
