"""The trade-off between net energy and motor starts."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from sunward_tools.reports import plots
from sunward_tools.reports.sweep_text import Row, described

_NAMED_ON_PLOT = 8


def front(ranking: Sequence[Row]) -> list[Row]:
    """The recommendable rows that no other beats in both net energy and motor starts."""
    kept: list[Row] = []
    for row in ranking:
        if not row["ruled_out"] and (not kept or row["motor_starts"] < kept[-1]["motor_starts"]):
            kept.append(row)
    return kept


def tradeoff(ranking: Sequence[Row]) -> bytes:
    """A PNG of net energy against motor starts. The front's points are named under it."""
    best = front(ranking)
    named = best[:_NAMED_ON_PLOT]
    with plots.canvas(4.6 + 0.18 * len(named)) as figure:
        axes = figure.subplots()
        _points(axes, [r for r in ranking if not r["ruled_out"]], "o", plots.GREY, "other settings")
        _points(axes, [r for r in ranking if r["ruled_out"]], "x", plots.RED, "ruled out")
        _points(axes, best, "o-", plots.BLUE, "most energy for the starts")
        _points(axes, best[:1], "*", plots.ORANGE, "recommended", 17)
        key = []
        for row in named:
            rank, point = ranking.index(row) + 1, (row["motor_starts"], row["net_kwh"])
            axes.annotate(str(rank), point, (-7, 7), textcoords="offset points", ha="right")
            key.append(f"{rank}: {described(row['settings'])}"[:130])
        axes.set(xlabel="Motor starts", ylabel="Net energy, kWh")
        axes.ticklabel_format(useOffset=False, style="plain")
        axes.margins(0.08)
        axes.grid(axis="x")
        plots.legend_above(axes)
        figure.supxlabel("\n".join(key), x=0.08, ha="left", fontsize=9)
        return plots.saved(figure, "png")


def _points(
    axes: Axes, rows: Sequence[Row], shape: str, colour: str, label: str, size: int = 6
) -> None:
    if rows:
        starts, energy = ([row[name] for row in rows] for name in ("motor_starts", "net_kwh"))
        axes.plot(starts, energy, shape, color=colour, label=label, markersize=size)
