"""The light on a plane of any orientation.

Every sky model is a sum of the same few shapes, each weighted by the weather alone:

    (dni + circumsolar) · cos(incidence) + isotropic · (1 + cos tilt) / 2
    + horizon · band(tilt) + albedo · ghi · (1 - cos tilt) / 2

The weights are found once, so that trying another orientation costs a few multiplications.
"""

from __future__ import annotations

import copy
import struct
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pvlib
from numpy.typing import NDArray

from sunward_sim.pv import Floats, horizon
from sunward_sim.pv.dates import extraterrestrial
from sunward_sim.pv.diffuse import split

if TYPE_CHECKING:
    from sunward_sim.weather.conditions import Conditions

_COLUMNS = ("ghi", "dni", "dhi", "sun", "circumsolar", "isotropic", "horizon", "reflected")
_unpack_row = struct.Struct("8d").unpack_from

# pvlib's parts are read off a plane tilted this far toward the sun. It always sees the sun, and
# enough sky that pvlib does not clip the sum of the parts to zero.
_PROBE_DEG = 10.0


class PlaneLight(NamedTuple):
    """Irradiance on a plane in W/m², by where it comes from."""

    beam: Floats
    circumsolar: Floats
    sky: Floats  # the dome and the horizon band; Perez can make it negative beside circumsolar
    ground: Floats
    cos_incidence: Floats  # 0 with the sun behind the plane

    @property
    def total(self) -> Floats:
        return self.beam + self.circumsolar + self.sky + self.ground


class Sky:
    """Rows of weather under the `sky.*` settings. Normals are unit (east, north, up) vectors."""

    def __init__(self, conditions: Conditions, values: Mapping[str, Any]) -> None:
        self.model: str = values["sky.model"]
        self.sun: Floats = conditions.sun
        self.ghi: Floats = conditions.ghi
        self.dni: Floats = conditions.dni
        self.dhi: Floats = conditions.dhi
        if values["sky.diffuse_model"] != "file":
            self.dni, self.dhi = split(
                values["sky.diffuse_model"], self.ghi, self.sun[:, 2], conditions.times
            )
        self.reflected: Floats = values["site.albedo"] * self.ghi
        self.circumsolar: Floats = np.zeros(len(self))
        self.horizon: Floats = np.zeros(len(self))
        self.isotropic: Floats = self.dhi.astype(float)  # all of it, in twilight
        self._rows = b""
        day = np.flatnonzero((self.sun[:, 2] > 0) & (self.dhi > 0))
        if self.model != "isotropic" and len(day):
            weights = self._weights(day, conditions.times[day])
            self.circumsolar[day], self.isotropic[day], self.horizon[day] = weights
        if values.get("site.horizon_deg"):
            self._hide(*horizon.shares(values["site.horizon_deg"], self.sun))

    def __len__(self) -> int:
        return len(self.ghi)

    def lit(self) -> NDArray[np.intp]:
        """The rows with any light."""
        return np.flatnonzero((self.ghi > 0) | (self.dni > 0) | (self.dhi > 0))

    def take(self, index: NDArray[Any] | slice) -> Sky:
        """These rows only; they may repeat."""
        subset = copy.copy(self)
        for name in _COLUMNS:
            setattr(subset, name, getattr(self, name)[index])
        subset._rows = b""
        return subset

    def parts(self, normals: Floats) -> PlaneLight:
        """Normals are (3,) for one plane, (n, 3) for one a row, or (k, 1, 3) for k planes."""
        east, north, up = normals[..., 0], normals[..., 1], normals[..., 2]
        sun = self.sun
        facing = np.maximum(sun[:, 0] * east + sun[:, 1] * north + sun[:, 2] * up, 0.0)
        circumsolar = self.circumsolar * facing
        dome = self.isotropic * (0.5 + 0.5 * up) + self.horizon * self.band(up)
        sky = np.maximum(dome, -circumsolar)
        ground = self.reflected * (0.5 - 0.5 * up)
        return PlaneLight(self.dni * facing, circumsolar, sky, ground, facing)

    def poa(self, normals: Floats) -> Floats:
        """poa_global in W/m²."""
        return self.parts(normals).total

    def plane(self, east: float, north: float, up: float) -> Callable[[int], float]:
        """poa_global of one plane by row, without NumPy's cost for each call."""
        if not self._rows:
            columns = (self.dni, self.circumsolar, self.isotropic, self.horizon, self.reflected)
            self._rows = np.column_stack((self.sun, *columns)).tobytes()
        rows = self._rows
        above = 0.5 + 0.5 * up
        below = abs(1.0 - above)
        band = above * below**1.5 if self.model == "hdkr" else abs(1.0 - up * up) ** 0.5

        def poa(row: int) -> float:
            x, y, z, dni, circumsolar, isotropic, horizon, reflected = _unpack_row(rows, 64 * row)
            facing = x * east + y * north + z * up
            if facing < 0.0:
                facing = 0.0
            diffuse = circumsolar * facing + isotropic * above + horizon * band
            total: float = dni * facing + reflected * below + (diffuse if diffuse > 0.0 else 0.0)
            return total

        return poa

    def band(self, up: Floats) -> Floats:
        """How much of the bright band along the horizon a plane sees."""
        if self.model == "hdkr":
            return (0.5 + 0.5 * up) * np.abs(0.5 - 0.5 * up) ** 1.5
        return np.sqrt(np.abs(1.0 - up * up))

    def _hide(self, sun: Floats, dome: float, band: float) -> None:
        """Keep these shares of the light, as under a skyline."""
        up, ghi = np.maximum(self.sun[:, 2], 0.0), self.ghi
        lost_diffuse = self.circumsolar * up * (1 - sun) + self.isotropic * (1 - dome)
        self.ghi = np.maximum(ghi - self.dni * up * (1 - sun) - lost_diffuse, 0.0)
        self.dhi = np.maximum(self.dhi - lost_diffuse, 0.0)
        self.dni, self.circumsolar = self.dni * sun, self.circumsolar * sun
        self.isotropic, self.horizon = self.isotropic * dome, self.horizon * band
        self.reflected = self.reflected * self.ghi / np.maximum(ghi, 1e-9)

    def _weights(self, day: NDArray[np.intp], times: Floats) -> tuple[Floats, Floats, Floats]:
        """The circumsolar, isotropic and horizon weights of rows with the sun up."""
        up, dhi = np.minimum(self.sun[day, 2], 1.0), self.dhi[day]
        if self.model == "circumsolar":
            # Bounded at a low sun as Perez's is; what the bound holds back stays isotropic.
            around_sun = dhi / np.maximum(up, np.cos(np.radians(85)))
            return around_sun, dhi - around_sun * up, np.zeros(len(day))
        zenith = np.degrees(np.arccos(up))
        parts = pvlib.irradiance.get_sky_diffuse(
            _PROBE_DEG,
            0.0,
            zenith,
            0.0,
            self.dni[day],
            self.ghi[day],
            dhi,
            dni_extra=extraterrestrial(times),
            model="reindl" if self.model == "hdkr" else "perez",
            return_components=True,
        )
        probe_up = np.cos(np.radians(_PROBE_DEG))
        return (
            parts["poa_circumsolar"] / np.cos(np.radians(zenith - _PROBE_DEG)),
            parts["poa_isotropic"] / (0.5 + 0.5 * probe_up),
            parts["poa_horizon"] / self.band(probe_up),
        )
