"""Run every combination on every weather file, and rank the combinations."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from sunward.settings import SettingError
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.sweep import grid, job
from sunward_sim.sweep.job import Failure, Job, Runner
from sunward_sim.sweep.journal import Journal
from sunward_sim.weather.series import Weather

_STOWED = ("wind", "hail", "snow", "rain", "low_battery")


@dataclass(frozen=True)
class Site:
    """A weather file, the owner's settings placed at its site, and the stretch to simulate."""

    weather: Weather
    config: Config
    start: int
    minutes: int


def hours_stowed(summary: Mapping[str, Any]) -> float:
    return float(sum(summary["hours_in_state"].get(state, 0.0) for state in _STOWED))


def objections(summary: Mapping[str, Any]) -> list[str]:
    """What in a run rules its settings out, whatever their yield."""
    found = [f"has {kind}" for kind in ("violations", "faults") if summary[kind]]
    return found + [f"passes structure.{name}" for name in summary["over_rating"]]


def sweep(
    sites: Sequence[Site],
    combinations: Sequence[dict[str, Any]],
    journal: Journal,
    runner: Runner,
    progress: Callable[[float], None] = lambda done: None,
) -> dict[str, Any]:
    """The JSON of `sunward sweep`. Runs already in the journal are not repeated."""
    keys: list[list[str]] = []
    about: dict[str, dict[str, Any]] = {}
    pending: dict[str, job.Task] = {}
    causes: dict[str, str] = {}
    for changes in combinations:
        keys.append([])
        for site in sites:
            config = job.without_secrets(site.config.changed(changes))
            try:
                task = site.weather, Job(config, site.start, site.minutes)
            except (InputError, SettingError) as error:  # values that are fine only apart
                key = f"refused {len(about)}"
                causes[key] = str(error)
            else:
                key = job.key(*task)
                if key not in journal.summaries:
                    pending[key] = task
            keys[-1].append(key)
            about[key] = {"weather": site.weather.name, "settings": changes}

    order, resumed = list(pending), len(about) - len(pending) - len(causes)
    with closing(runner(job.summary, list(pending.values()))) as arriving:
        for count, (index, value) in enumerate(arriving, 1):
            key = order[index]
            if isinstance(value, Failure):
                causes[key] = value.cause
            else:
                journal.add(key, about[key], value)
            progress(count / len(order))

    ranking = [
        _row(changes, sites, [journal.summaries[key] for key in own])
        for changes, own in zip(combinations, keys, strict=True)
        if causes.keys().isdisjoint(own)
    ]
    ranking.sort(key=lambda row: (-row["net_kwh"], row["motor_starts"]))
    return {
        "runs": len(about),
        "resumed": resumed,
        "ranking": ranking,
        "best": next((row for row in ranking if not row["ruled_out"]), None),
        "failed": [run | {"error": causes[key]} for key, run in about.items() if key in causes],
    }


def _row(
    changes: dict[str, Any], sites: Sequence[Site], summaries: Sequence[Mapping[str, Any]]
) -> dict[str, Any]:
    """A combination's means over the weather files, but its worst wind force in any of them."""
    each = [
        {
            "weather": site.weather.name,
            "net_kwh": summary["net_kwh"],
            "motor_starts": summary["motor_starts"],
            "hours_stowed": hours_stowed(summary),
            "wind_force_max_n": summary["wind_force_max_n"],
            "exposed_s": summary["exposed_s"],
        }
        for site, summary in zip(sites, summaries, strict=True)
    ]
    means = {name: fmean(run[name] for run in each) for name in each[0] if name != "weather"}
    means["wind_force_max_n"] = max(run["wind_force_max_n"] for run in each)
    reasons = [f"loosens {name}" for name in grid.loosened(changes, sites[0].config.values)]
    reasons += sorted({reason for summary in summaries for reason in objections(summary)})
    return {"settings": changes, **means, "ruled_out": reasons, "by_weather": each}
