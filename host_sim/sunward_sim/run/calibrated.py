"""The calibration that a run starts from, where its settings leave something to `calibrate`.

The simulated owner makes it beforehand, on the same tracker, in mild still air and on a resting
battery. Errors that a setting puts between the firmware and the plant come only afterwards, so that
they keep their meaning.
"""

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from sunward.storage.records import unpack_json
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.run.owner import Owner
from sunward_sim.weather.calendar import TYPICAL_START
from sunward_sim.weather.clear import MILD_C
from sunward_sim.weather.series import Weather

if TYPE_CHECKING:
    from sunward_sim.run.rig import Rig

_SECTIONS = ("site", "board", "mount", "axis1", "axis2", "inclinometer", "supply", "plant")
_UNFITTED = {f"{name}.sensor": "none" for name in ("wind", "ghi", "poa", "rain", "snow")}
_HOURS = 8760
_made: dict[str, dict[str, Any]] = {}  # a study runs one tracker many times


def calibrated(config: Config, make_rig: "type[Rig]") -> dict[str, Any]:
    """The board's `changes`. Raises InputError if the tracker cannot be calibrated."""
    bench = _on_the_bench(config)
    key = json.dumps(bench.given, sort_keys=True)
    if key not in _made:
        rig = make_rig(bench, still_air(), TYPICAL_START, 1)
        rig.run_on(1000)
        outcome = [line for line in Owner(rig).calibrate() if line != "ok"][-1]
        if not outcome.startswith("done"):
            raise InputError(f"the simulated owner's calibration failed: {outcome}")
        _made[key] = unpack_json("changes", rig.plant.files.read("changes") or b"")
    return _made[key]


def still_air() -> Weather:
    """And dark, so that nothing charges the battery."""
    columns: dict[str, Any] = dict.fromkeys(
        ("ghi", "dni", "dhi", "wind_speed", "rain_mm_h", "snow_mm_h"), np.zeros(_HOURS)
    )
    mild = np.full(_HOURS, MILD_C)
    return Weather("still air", 0, 0, 0, True, TYPICAL_START, 3600, temp_air=mild, **columns)


def _on_the_bench(config: Config) -> Config:
    given = {
        name: value
        for name, value in config.given.items()
        if name.partition(".")[0] in _SECTIONS and not name.endswith("_error_deg")
    }
    given |= _UNFITTED | {"clock.chip": config.values["clock.chip"], "strategy.name": "program"}
    if given.pop("plant.speed", 1) != 1:
        given.setdefault("plant.speed_spread", 0.0)
    return Config(given, config.overridden, config.path)
