"""One row among endless equal rows of single-axis trackers, all at the same angle."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pvlib
from pvlib.bifacial.utils import vf_row_ground_2d_integ, vf_row_sky_2d_integ

from sunward_sim.pv import Floats
from sunward_sim.pv.orientation import tilt_azimuth
from sunward_sim.pv.sky import PlaneLight

# A module's blocks of cells, a bypass diode each: how many there are, how many a shadow that
# creeps up from the low edge meets one after another, and how many cells it crosses in all.
_LAYOUTS = {"portrait": (3, 1, 10), "half-cut": (6, 2, 20), "landscape": (3, 3, 6)}
_ROLLS = np.arange(0.0, 180.0, 0.5)


class RowShade:
    """`axis` is the unit vector along the rows. Rolls are pvlib's: degrees from level."""

    def __init__(self, values: Mapping[str, Any], axis: Floats) -> None:
        self._cover: float = values["rows.ground_cover"]
        self._slope: float = values["rows.slope_deg"]
        self._layout = _LAYOUTS.get(values["array.layout"])
        zenith, azimuth = tilt_azimuth(axis)
        self._axis = {"axis_tilt": float(zenith) - 90, "axis_azimuth": float(azimuth)}
        self._side = np.array([axis[1], -axis[0], 0.0]) / np.hypot(axis[0], axis[1])
        self._level = np.cross(self._side, axis)
        # What the next row leaves of the sky and the ground, as on level ground.
        open_sky = (1 + np.cos(np.radians(_ROLLS))) / 2
        self._sky = vf_row_sky_2d_integ(_ROLLS, self._cover) / open_sky
        self._ground = np.ones(len(_ROLLS))
        self._ground[1:] = vf_row_ground_2d_integ(_ROLLS[1:], self._cover) / (1 - open_sky[1:])

    def roll(self, directions: Floats) -> Floats:
        roll: Floats = np.degrees(np.arctan2(directions @ self._side, directions @ self._level))
        return roll

    def normals(self, roll: Floats) -> Floats:
        angle = np.radians(roll)[:, None]
        normals: Floats = np.cos(angle) * self._level + np.sin(angle) * self._side
        return normals

    def backtracked(self, sun: Floats) -> Floats:
        """pvlib's normals, with no travel limits."""
        zenith, azimuth = tilt_azimuth(sun)
        found = pvlib.tracking.singleaxis(
            np.minimum(zenith, 90),
            azimuth,
            max_angle=180,
            gcr=self._cover,
            cross_axis_tilt=self._slope,
            **self._axis,
        )
        return self.normals(found["tracker_theta"])

    def shaded_fraction(self, sun: Floats, normals: Floats) -> Floats:
        fraction: Floats = pvlib.shading.shaded_fraction1d(
            *tilt_azimuth(sun),
            shaded_row_rotation=self.roll(normals),
            collector_width=self._cover,
            pitch=1.0,
            cross_axis_slope=self._slope,
            **self._axis,
        )
        return fraction

    def shade(
        self, light: PlaneLight, sun: Floats, normals: Floats
    ) -> tuple[PlaneLight, PlaneLight]:
        """The light that reaches the modules, and as much of it as their wiring can use."""
        fraction = self.shaded_fraction(sun, normals)
        roll = np.abs(self.roll(normals))
        sky = light.sky * np.interp(roll, _ROLLS, self._sky)
        ground = light.ground * np.interp(roll, _ROLLS, self._ground)

        def keeping(share: Floats) -> PlaneLight:
            circumsolar = light.circumsolar * share
            dome = np.maximum(sky, -circumsolar)
            return PlaneLight(light.beam * share, circumsolar, dome, ground, light.cos_incidence)

        return keeping(1 - fraction), keeping(self._usable(fraction))

    def _usable(self, fraction: Floats) -> Floats:
        """Martínez-Moreno's block model, eased in as the shadow crosses the first row of cells."""
        if self._layout is None:
            return 1 - fraction
        blocks, tiers, cells = self._layout
        shaded = np.ceil(fraction * tiers) * blocks / tiers
        loss = pvlib.shading.direct_martinez(1.0, 1.0, fraction, shaded, blocks)
        usable: Floats = 1 - fraction - (loss - fraction) * np.minimum(fraction * cells, 1)
        return usable
