"""The firmware's strategies side by side, in closed loop."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

from sunward.settings import schema
from sunward_sim.config.table import ROWS
from sunward_sim.studies.compare import gain_pct
from sunward_sim.sweep import campaign, job, local
from sunward_sim.sweep.campaign import Site

if TYPE_CHECKING:
    from sunward_sim.run.result import Result


def names(with_custom: bool = False) -> tuple[str, ...]:
    return tuple(n for n in schema.find("strategy.name", ROWS)[4] if with_custom or n != "custom")


def run_each(
    site: Site,
    strategies: Sequence[str],
    progress: Callable[[float], None] = lambda done: None,
) -> tuple[dict[str, Result], dict[str, str]]:
    """Each strategy's result, in the order given; and the cause for each that could not run."""
    configs = [site.config.changed({"strategy.name": name}) for name in strategies]
    tasks = [(site.weather, job.Job(config, site.start, site.minutes)) for config in configs]
    values: dict[str, Any] = dict.fromkeys(strategies)
    with closing(local.run(job.result, tasks)) as arriving:
        for count, (index, value) in enumerate(arriving, 1):
            values[strategies[index]] = value
            progress(count / len(tasks))
    causes = {name: v.cause for name, v in values.items() if isinstance(v, job.Failure)}
    return {name: value for name, value in values.items() if name not in causes}, causes


def figures(result: Result) -> dict[str, Any]:
    """A run's summary, and its gains over the same array at its best fixed tilt."""
    summary = result.summary()
    return summary | {
        "gross_gain_pct": gain_pct(summary["ac_kwh"], summary["fixed_kwh"]),
        "net_gain_pct": gain_pct(summary["net_kwh"], summary["fixed_kwh"]),
        "hours_stowed": campaign.hours_stowed(summary),
    }


def best(table: dict[str, dict[str, Any]]) -> str | None:
    """The strategy with most net energy among those that ran cleanly."""
    clean = [name for name, summary in table.items() if not campaign.objections(summary)]
    return max(clean, key=lambda name: table[name]["net_kwh"], default=None)
