"""Where the owner has put hail before wind, the console's hail stow excuses the wind stow."""

from sunward.dates.duration import parse_duration
from sunward_sim.run.judge.excuses import STOWING_FOR_WIND, Excuses

_ENDING_ORDERS = (["auto"], ["release", "hail"], ["stow", "snow"], ["stow", "cleaning"])


def note_order(excuses: Excuses, line: str) -> None:
    words = line.lower().split()
    if words in _ENDING_ORDERS:
        excuses.set(STOWING_FOR_WIND, "hail", False)
    elif words == ["stow", "hail"]:
        excuses.set(STOWING_FOR_WIND, "hail", True)
    elif words[:2] == ["stow", "hail"]:
        try:
            seconds = parse_duration(words[2])
        except ValueError:
            return
        excuses.set(STOWING_FOR_WIND, "hail", False)
        excuses.grant(STOWING_FOR_WIND, "timed hail", 1000 * seconds)
