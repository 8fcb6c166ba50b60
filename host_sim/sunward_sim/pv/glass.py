"""Light lost to reflection off the glass, by Martin and Ruiz."""

import numpy as np
import pvlib

from sunward_sim.pv import Floats
from sunward_sim.pv.sky import PlaneLight

# pvlib's curves, tabulated against the cosine: looking one up is several times as fast.
_STEPS = 4000
_DIRECT: Floats = pvlib.iam.martin_ruiz(np.degrees(np.arccos(np.linspace(0, 1, _STEPS + 1))))
_DIFFUSE: dict[str, Floats] = pvlib.iam.martin_ruiz_diffuse(
    np.degrees(np.arccos(np.linspace(-1, 1, _STEPS + 1)))
)


def transmitted(light: PlaneLight, cos_tilt: Floats) -> Floats:
    """The irradiance that reaches the cells, in W/m², relative to light falling square on."""
    direct = _DIRECT[(light.cos_incidence * _STEPS + 0.5).astype(np.intp)]
    tilt = ((cos_tilt + 1) * (_STEPS / 2) + 0.5).astype(np.intp)
    passed: Floats = (
        (light.beam + light.circumsolar) * direct
        + light.sky * _DIFFUSE["sky"][tilt]
        + light.ground * _DIFFUSE["ground"][tilt]
    )
    return np.maximum(passed, 0.0)
