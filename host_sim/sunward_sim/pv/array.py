"""The array: plane irradiance, glass, snow, cell temperature, DC, inverter."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pvlib

from sunward_sim.pv import Floats, glass, power, poznan, snow, temperature
from sunward_sim.pv.dates import month_index
from sunward_sim.pv.module import read_module
from sunward_sim.pv.sky import Sky

if TYPE_CHECKING:
    from sunward_sim.pv.rows import RowShade
    from sunward_sim.weather.conditions import Conditions

# In the order in which they are taken. `cells` is heat and weak light, and negative in the cold.
LOSSES = ("glass", "snow", "cells", "derate", "inverter", "clipping")
_INVERTER_SIZE = 240 / 210  # as in the Poznań study


@dataclass(frozen=True)
class Production:
    """A value for each row. AC energy plus the losses is the rated power times poa_global."""

    poa_global: Floats
    dc_w: Floats
    ac_w: Floats
    losses_wh: dict[str, float]


class Array:
    """The `array.*`, `module.*` and `inverter.*` settings. Unusable ones raise InputError."""

    def __init__(self, values: Mapping[str, Any], rows: RowShade | None = None) -> None:
        self._rows = rows
        self.module = module = read_module(values)
        self.modules: int = values["array.modules"]
        self.rated_w = self.modules * module.power_w
        self.snow_cover = 0.0
        self._snows: bool = values["array.snow_cover"]
        self._derate: float = values["array.derate"]
        self._temperature = temperature.MODELS[values["array.temperature_model"]]
        self._efficiency: float = values["inverter.efficiency"]
        self._input_w: float = self.modules * (
            values["inverter.input_per_module_w"] or _INVERTER_SIZE * module.power_w
        )
        self._longitude: float = values["site.longitude"] or 0.0
        model = values["array.power_model"]
        self._monthly: Floats | None = None
        if model in poznan.FORMULAS:
            self._monthly = poznan.monthly_yield(model, module, self._derate)
        else:
            self._power = power.MODELS[model](module)
        self._glass = values["array.glass_model"] != "none" and self._monthly is None

    def produce(
        self, sky: Sky, conditions: Conditions, normals: Floats, step_s: float
    ) -> Production:
        """Normals are (3,) or (n, 3). Snow carries over, so call this in time order."""
        lit = sky.lit()
        lit_normals = normals if normals.ndim == 1 else normals[lit]
        light = sky.take(lit).parts(lit_normals)
        on_plane = usable = light.total
        if self._rows:
            reaching, light = self._rows.shade(light, sky.sun[lit], lit_normals)
            on_plane, usable = reaching.total, light.total
        poa_global, dc_w, ac_w = np.zeros((3, len(sky)))
        poa_global[lit] = on_plane

        through_glass = glass.transmitted(light, lit_normals[..., 2]) if self._glass else usable
        on_cells = through_glass
        if self._snows and (self.snow_cover or conditions.snow_mm_h.any()) and len(sky):
            cover = snow.cover(
                self.snow_cover,
                conditions.snow_mm_h,
                conditions.temp_air,
                poa_global,
                normals[..., 2],
                step_s,
            )
            self.snow_cover = float(cover[-1])
            on_cells = through_glass * (1 - cover[lit])

        stages = [self.rated_w / 1000 * part for part in (usable, through_glass, on_cells)]
        if self._monthly is None:
            stages += self._convert(on_plane, on_cells, conditions.temp_air[lit])
        else:
            factor = self._monthly[month_index(conditions.times[lit], self._longitude)]
            stages += [stages[-1]] + 3 * [self.modules * factor * on_cells / 1000]
        dc_w[lit], ac_w[lit] = stages[-3], stages[-1]
        lost_wh = -np.diff([stage.sum() for stage in stages]) * step_s / 3600
        losses = dict(zip(LOSSES, lost_wh.tolist(), strict=True))
        if self._rows:
            unused_wh = self.rated_w / 1000 * float((on_plane - usable).sum()) * step_s / 3600
            losses = {"rows": unused_wh} | losses
        return Production(poa_global, dc_w, ac_w, losses)

    def _convert(self, poa_global: Floats, on_cells: Floats, temp_air: Floats) -> list[Floats]:
        """Power after the cells, the derating, the inverter's own loss, and its clipping."""
        working = on_cells > 0.01
        temp_cell = self._temperature(self.module, poa_global[working], temp_air[working])
        cells_w = np.zeros(len(on_cells))
        if working.any():
            cells_w[working] = self.modules * self._power(on_cells[working], temp_cell)
        dc_w = self._derate * cells_w
        accepted_w = np.minimum(dc_w, self._input_w)
        ac_w = pvlib.inverter.pvwatts(accepted_w, self._input_w, self._efficiency)
        return [cells_w, dc_w, ac_w + (dc_w - accepted_w), ac_w]
