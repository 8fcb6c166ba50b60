"""The force for each wind and tilt, over what a run met."""

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.ticker import MaxNLocator

from sunward_sim.run.result import TILT_EDGES_DEG, WIND_EDGES_M_S, WindLoads
from sunward_sim.structure import plate
from sunward_sim.structure.loads import FORCE
from sunward_tools.reports import plots

_TIMES = {1: "1 s", 60: "1 min", 3600: "1 h", 360000: "100 h"}
_LABEL_TILT_DEG, _LAST_LABEL = 75.0, 0.96  # the last as a share of the axis
_INK = "#1d2733"


def force_map(loads: WindLoads, gust_limit_m_s: float, width: float, kind: str = "svg") -> bytes:
    worst, met = loads.peaks[FORCE], loads.seconds_met
    strongest_m_s = WIND_EDGES_M_S[1:][met.any(axis=0)].max(initial=0)
    top_m_s = 1.15 * max(strongest_m_s, gust_limit_m_s)
    winds, tilts = np.meshgrid(np.linspace(0, top_m_s, 60), np.linspace(0, 90, 181))
    force_kn = plate.force_n(loads.area_m2, winds, tilts) / 1000
    with plots.canvas(4.2, width) as figure:
        axes = figure.subplots()
        shades = LogNorm(0.1, 10 * max(_TIMES))
        cells = np.ma.masked_array(met, met == 0)
        mesh = axes.pcolormesh(
            WIND_EDGES_M_S, TILT_EDGES_DEG, cells, norm=shades, cmap="Blues", rasterized=True
        )
        bar = figure.colorbar(mesh, label="Time spent there", aspect=30, pad=0.02)
        bar.set_ticks(list(_TIMES), labels=list(_TIMES.values()))
        bar.minorticks_off()
        levels = MaxNLocator(8 if width == plots.WIDE else 5).tick_values(0, force_kn.max())[1:]
        lines = axes.contour(winds, tilts, force_kn, levels, colors=_INK, linewidths=0.7)
        # Left to itself, Matplotlib puts some labels half outside the plot.
        at_top_kn = np.interp(_LABEL_TILT_DEG, tilts[:, -1], force_kn[:, -1])
        spots = [(top_m_s * (level / at_top_kn) ** 0.5, _LABEL_TILT_DEG) for level in levels]
        inside = [spot for spot in spots if spot[0] < _LAST_LABEL * top_m_s]
        for label in axes.clabel(lines, fmt="%g kN", fontsize=9, manual=inside):
            label.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 1})
        if FORCE in loads.ratings:
            rating_kn = [loads.ratings[FORCE] / 1000]
            axes.contour(winds, tilts, force_kn, rating_kn, colors=plots.RED, linewidths=2)
            axes.plot([], [], color=plots.RED, linewidth=2, label="rating")
        axes.axvline(gust_limit_m_s, color=plots.GREY, linestyle="--", label="gust limit")
        point = worst.wind_m_s, worst.tilt_deg
        axes.plot(*point, "*", color=plots.ORANGE, markersize=13, clip_on=False, label="worst")
        axes.set(xlabel="Wind, m/s", ylabel="Tilt, degrees", xlim=(0, top_m_s), ylim=(0, 90))
        axes.grid(False)
        plots.legend_above(axes, width)
        return plots.saved(figure, kind)
