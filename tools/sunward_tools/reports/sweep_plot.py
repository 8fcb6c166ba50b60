"""The trade-off between net energy and a cost: motor starts, or the wind's force."""

from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes

from sunward_tools.reports import plots
from sunward_tools.reports.sweep_text import Row, described

_NAMED_ON_PLOT = 8
# Each cost's label on the axis, and its word in the legend.
_COSTS = {
    "motor_starts": ("Motor starts", "starts"),
    "wind_force_max_n": ("Highest wind force on the array, N", "force"),
}


def front(ranking: Sequence[Row], cost: str = "motor_starts") -> list[Row]:
    """The recommendable rows that no other beats in both net energy and this cost."""
    kept: list[Row] = []
    for row in ranking:
        if not row["ruled_out"] and (not kept or row[cost] < kept[-1][cost]):
            kept.append(row)
    return kept


def tradeoff(ranking: Sequence[Row], cost: str = "motor_starts") -> bytes:
    """A PNG of net energy against the cost. The front's points are named under it."""
    best = front(ranking, cost)
    label, word = _COSTS[cost]
    named = best[:_NAMED_ON_PLOT]
    with plots.canvas(4.6 + 0.18 * len(named)) as figure:
        axes = figure.subplots()
        points = partial(_points, axes, cost)
        points([r for r in ranking if not r["ruled_out"]], "o", plots.GREY, "other settings")
        points([r for r in ranking if r["ruled_out"]], "x", plots.RED, "ruled out")
        points(best, "o-", plots.BLUE, f"most energy for the {word}")
        points(best[:1], "*", plots.ORANGE, "recommended", 17)
        key = []
        for row in named:
            rank, point = ranking.index(row) + 1, (row[cost], row["net_kwh"])
            axes.annotate(str(rank), point, (-7, 7), textcoords="offset points", ha="right")
            key.append(f"{rank}: {described(row['settings'])}"[:130])
        axes.set(xlabel=label, ylabel="Net energy, kWh")
        axes.ticklabel_format(useOffset=False, style="plain")
        axes.margins(0.08)
        axes.grid(axis="x")
        plots.legend_above(axes)
        figure.supxlabel("\n".join(key), x=0.08, ha="left", fontsize=9)
        return plots.saved(figure, "png")


def _points(
    axes: Axes, cost: str, rows: Sequence[Row], shape: str, colour: str, label: str, size: int = 6
) -> None:
    if rows:
        costs, energy = ([row[name] for row in rows] for name in (cost, "net_kwh"))
        axes.plot(costs, energy, shape, color=colour, label=label, markersize=size)
