"""The skies that a step may have had, and what an array makes under each.

A sky is a clearness, in Perez's form that does not depend on the sun's height, and a kind. The
usual kind has the beam that Maxwell's DISC model gives its clearness. The others depart from that
in the ways that weather records do.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pvlib

from sunward_sim.pv import Floats
from sunward_sim.pv.dates import day_of_year, extraterrestrial
from sunward_sim.pv.sky import Sky
from sunward_sim.studies.inverter.response import Response
from sunward_sim.weather.conditions import Conditions

Aim = Callable[[Sky], Floats]  # where an array faces under each row of a sky


class Kind(NamedTuple):
    odds: float
    clearer_by: float = 0.0  # its share of beam is that of a sky so much clearer
    beam_kept: float = 1.0  # the rest of its beam is diffuse light instead
    diffuse_factor: float = 1.0


CLEARNESS = np.linspace(0.02, 1.02, 21)
USUAL = Kind(0.3)
# Models differ on how much diffuse light comes from around the sun, where a tracker gains it.
# Perez's gives most, and HDKR gives a sky without beam none.
_KINDS_BY_MODEL = {
    "perez": (
        USUAL,
        Kind(0.19, clearer_by=-0.07),
        Kind(0.12, clearer_by=0.07),
        Kind(0.04, clearer_by=0.2),
        Kind(0.05, beam_kept=0.5),
        Kind(0.01, beam_kept=0.0),
        Kind(0.06, diffuse_factor=1.7),
        Kind(0.05, diffuse_factor=0.65),
    ),
    "hdkr": (
        Kind(0.13),
        Kind(0.035, beam_kept=0.5),
        Kind(0.01, beam_kept=0.0),
        Kind(0.005, beam_kept=0.0, diffuse_factor=1.5),
    ),
}
KINDS = tuple(kind for kinds in _KINDS_BY_MODEL.values() for kind in kinds)

_MOST_BEAM = 0.9  # of ghi
_CLEAREST_FOR_DISC = 0.82  # beyond this, its beam falls again
_CLOUDLESS = 0.88  # light beyond this clearness comes from bright cloud, and is diffuse
_BLOCK_STEPS = 500  # at a time, which bounds the memory


def outputs(response: Response, clear: Conditions, *aims: Aim) -> Floats:
    """By aim, power or irradiance, step, clearness and kind. The steps must be in daylight."""
    made = np.empty((len(aims), 2, len(clear), len(CLEARNESS), len(KINDS)))
    for block in np.array_split(np.arange(len(clear)), len(clear) // _BLOCK_STEPS + 1):
        by_model = []
        for model, kinds in _KINDS_BY_MODEL.items():
            rows = possible(clear.take(block), CLEARNESS, kinds)
            sky = response.sky(rows, model)
            flat = [response.output(sky, rows, aim(sky)) for aim in aims]
            by_model.append(np.reshape(flat, (len(aims), 2, len(block), -1, len(kinds))))
        made[:, :, block] = np.concatenate(by_model, axis=-1)
    return made


def possible(clear: Conditions, clearness: Floats, kinds: tuple[Kind, ...]) -> Conditions:
    """Each step's row, repeated for every clearness and every kind."""
    _, clearer_by, beam_kept, diffuse_factor = np.transpose(kinds)
    up, levels = clear.sun[:, 2, None, None], clearness[:, None]
    zenith = np.degrees(np.arccos(up))
    airmass = pvlib.atmosphere.get_relative_airmass(zenith)
    thinning = 1 / pvlib.irradiance.clearness_index_zenith_independent(1.0, airmass, np.inf)
    brightest = thinning * extraterrestrial(clear.times)[:, None, None] * up  # at a clearness of 1
    like = brightest * np.clip(levels + clearer_by, CLEARNESS[0], _CLEAREST_FOR_DISC)
    days = day_of_year(clear.times)[:, None, None]
    dni = pvlib.irradiance.disc(like, zenith, days, min_cos_zenith=0.001, max_zenith=89.5)["dni"]
    share = np.minimum(dni * up / like, _MOST_BEAM) * beam_kept
    beam = share * np.minimum(levels, _CLOUDLESS) * brightest
    dhi = (levels * brightest - beam) * diffuse_factor
    rows = clear.take(np.repeat(np.arange(len(clear)), beam[0].size))
    return replace(rows, ghi=(beam + dhi).ravel(), dni=(beam / up).ravel(), dhi=dhi.ravel())
