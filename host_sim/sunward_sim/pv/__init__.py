"""From weather to power: the sky, the light on a plane, cell temperature, DC and AC."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
