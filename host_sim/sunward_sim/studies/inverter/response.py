"""The output of an array of unit rating, under the settings' models."""

from collections.abc import Mapping
from typing import Any

from sunward_sim.pv import Floats
from sunward_sim.pv.array import Array
from sunward_sim.pv.sky import Sky
from sunward_sim.weather.conditions import Conditions

# The log was made under its own skyline and snow, and its inverter's limit is found from it.
_AS_LOGGED = {
    "site.horizon_deg": (),
    "sky.diffuse_model": "file",
    "array.snow_cover": False,
    "inverter.input_per_module_w": None,
}


class Response:
    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = {**values, **_AS_LOGGED}
        self._array = Array(self._values)

    def sky(self, rows: Conditions, model: str | None = None) -> Sky:
        return Sky(rows, self._values | {"sky.model": model or self._values["sky.model"]})

    def output(self, sky: Sky, rows: Conditions, normals: Floats) -> tuple[Floats, Floats]:
        """AC power as a share of the rating, and the irradiance on the plane."""
        made = self._array.produce(sky, rows, normals, rows.step_s)
        return made.ac_w / self._array.rated_w, made.poa_global
