"""The wind's account: the worst loads of a run, and the time that the array was caught out."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sunward_sim.hardware.wind import MEAN_MS
from sunward_sim.pv import Floats
from sunward_sim.run.result import TILT_EDGES_DEG, WIND_EDGES_M_S, Peak, WindLoads
from sunward_sim.run.rig import Block
from sunward_sim.structure import plate
from sunward_sim.structure.loads import FORCE, UNSTOWED_WIND, Structure


class LoadAccount:
    """It follows the plant's own wind and motion, so the step does not hide a gust."""

    def __init__(self, values: Mapping[str, Any], found: WindLoads) -> None:
        self._structure, self._found = Structure(values), found
        self._gust_limit_m_s: float = values["wind.gust_m_s"]
        self._mean_limit_m_s: float = values["wind.mean_m_s"]
        found.area_m2, found.ratings = self._structure.area_m2, self._structure.ratings

    def add(self, block: Block, row_tilts_deg: Floats) -> tuple[Floats, Floats, Floats]:
        """For each row: the force of its mean wind, its highest wind, and its highest force."""
        structure, found, wind = self._structure, self._found, block.wind
        edges = _steady_spans(block)
        middles, seconds = (edges[:-1] + edges[1:]) / 2, np.diff(edges) / 1000
        speeds = np.diff(np.interp(edges, wind.times, wind.runs)) / seconds
        angles = block.angles_at(middles)
        tilts_deg = structure.tilts_deg(angles, len(middles))
        loads = structure.loads(speeds, angles, tilts_deg)
        for name, load in loads.items():
            worst = load.argmax()
            if name not in found.peaks or load[worst] > found.peaks[name].value:
                utc = block.times[0] + (edges[worst] - block.edges_ms[0]) / 1000
                facts = load[worst], utc, speeds[worst], tilts_deg[worst]
                found.peaks[name] = Peak(*map(float, facts))
        over = speeds > self._gust_limit_m_s
        over |= wind.means(middles, MEAN_MS) > self._mean_limit_m_s
        found.exposed_s += float(seconds[over & (loads[UNSTOWED_WIND] > 0)].sum())
        cells = TILT_EDGES_DEG, WIND_EDGES_M_S
        found.seconds_met += np.histogram2d(tilts_deg, speeds, cells, weights=seconds)[0]
        firsts = np.searchsorted(edges, block.edges_ms[:-1])
        return (
            plate.force_n(structure.area_m2, block.wind_speed, row_tilts_deg),
            np.maximum.reduceat(speeds, firsts),
            np.maximum.reduceat(loads[FORCE], firsts),
        )


def _steady_spans(block: Block) -> Floats:
    """The edges, in ms, of spans with one wind, and in which the array rests or barely moves."""
    edges = [block.edges_ms, block.wind.times]
    for times, pulses in block.traces:
        legs = np.flatnonzero(np.diff(pulses))
        firsts = np.floor(times[legs] / 1000)
        counts = (np.ceil(times[legs + 1] / 1000) - firsts + 1).astype(np.int64)
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        edges.append(1000 * (np.repeat(firsts, counts) + within))
    return np.unique(np.clip(np.concatenate(edges), block.edges_ms[0], block.edges_ms[-1]))
