"""Settings saved on a board's console, set against the file that is being flashed."""

import math
from collections.abc import Mapping
from typing import Any

from sunward.settings import SettingError
from sunward_sim.config.load import Config
from sunward_sim.config.table import BOARD_ROWS
from sunward_sim.errors import InputError

_SECRETS = {row[0] for row in BOARD_ROWS if row[1] == "secret"}


def reconcile(
    config: Config, flashed: Mapping[str, Any], saved: Mapping[str, Any], choice: str | None
) -> dict[str, Any]:
    """The saved settings to keep. `flashed` is what the file said last time.

    A setting edited in both places is an error unless `choice` is keep, override or drop.
    """
    if choice == "drop":
        return {}
    kept = _overriding(config, saved)
    if choice == "override":
        kept = {name: value for name, value in kept.items() if name not in config.for_board}
    elif choice is None:
        advice = "Give --changes keep for the board's, or --changes override for yours"
        _require_no_dispute(config, flashed, kept, advice)
    _require_fit(config, kept, "Edit your settings, or give --changes drop")
    return kept


def surviving_an_update(
    config: Config, flashed: Mapping[str, Any], saved: Mapping[str, Any], keep: bool
) -> dict[str, Any]:
    """The saved settings that override the file. An update drops none, so it can be undone."""
    kept = _overriding(config, saved)
    if not keep:
        advice = "Give --keep-saved for the board's, or `set` and `save` yours on the tracker"
        _require_no_dispute(config, flashed, kept, advice)
    _require_fit(config, kept, "Edit your settings, or use sunward flash --changes drop")
    return kept


def _overriding(config: Config, saved: Mapping[str, Any]) -> dict[str, Any]:
    given = config.for_board
    return {name: value for name, value in saved.items() if not same(value, given.get(name))}


def _require_no_dispute(
    config: Config, flashed: Mapping[str, Any], kept: Mapping[str, Any], advice: str
) -> None:
    given = config.for_board
    edited = [name for name in kept if name in given and not same(given[name], flashed.get(name))]
    if edited:
        both = "; ".join(
            f"{name} is {shown(name, kept[name])} there and {shown(name, given[name])} here"
            for name in sorted(edited)
        )
        raise InputError(
            f"settings saved on the board differ from your new ones: {both}. Nothing was "
            f"changed. {advice}"
        )


def _require_fit(config: Config, kept: Mapping[str, Any], advice: str) -> None:
    try:
        config.changed(kept).values  # noqa: B018
    except SettingError as error:
        raise InputError(
            f"the settings saved on the board ({listed(kept)}) do not go with yours: {error}. "
            f"Nothing was changed. {advice}"
        ) from error


def same(one: Any, other: Any) -> bool:
    """Equal, as far as a board's 32-bit floats can tell."""
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(same, one, other))
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-6)
    return bool(one == other)


def shown(name: str, value: Any) -> Any:
    return "(hidden)" if name in _SECRETS else value


def listed(settings: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {shown(name, settings[name])}" for name in sorted(settings))
