"""`sunward sweep`."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_tools import options, output
from sunward_tools.weather_options import chosen_source, with_weather_options

if TYPE_CHECKING:
    from sunward_sim.config.load import Config
    from sunward_sim.sweep.campaign import Site

_SHOWN_ROWS = 30


@with_weather_options
def command(
    reading: ReadOptions,
    sources: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WEATHER]...", help="Weather files. Default: as for `sim`."),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="SECTION.KEY=A,B,...", help="Values to try; repeat it for a grid."),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Folder of the results; a sweep resumes from it.")
    ] = Path("sweep"),
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Runs at once. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
    ] = None,
    start: options.Start = None,
    days: options.Days = None,
    config: options.ConfigFile = None,
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Simulate a grid of settings, rank them, and write the best as a tracker.toml."""
    from sunward_sim.sweep import local

    if not scheduler:
        local.warm_up()
    from sunward_sim.config.load import load
    from sunward_sim.sweep import campaign, cluster, grid
    from sunward_sim.sweep.job import Runner
    from sunward_sim.sweep.journal import Journal
    from sunward_tools.reports import sweep_files

    if scheduler and jobs:
        raise InputError("--jobs is for local cores; with --scheduler, its workers set the pace")
    settings = load(config, sets or ())
    combinations = grid.combinations(vary or ())
    chosen: list[str | None] = list(dict.fromkeys(sources or ()))
    chosen = chosen or [chosen_source(None, settings, json)]
    sites = [_site(source, settings, reading, start, days) for source in chosen]
    sweep_files.prepare(out, settings)
    runner: Runner = partial(local.run, workers=jobs)
    if scheduler:
        runner = partial(cluster.run, address=scheduler, note=output.note)
    journal = Journal(out / sweep_files.JOURNAL)
    try:
        with output.progress(f"{len(sites) * len(combinations)} runs") as advance:
            found = campaign.sweep(sites, combinations, journal, runner, advance)
    except KeyboardInterrupt:
        output.note(f"stopped; finished runs are in {journal.path}, and the same command resumes")
        sys.exit(130)
    _note_failures(found)
    found["files"] = sweep_files.write(out, found, settings)
    if json:
        output.print_json(found)
    else:
        _show(found, len(sites))


def _site(
    source: str | None, config: Config, reading: ReadOptions, start: str | None, days: float | None
) -> Site:
    from sunward_sim.sweep.campaign import Site
    from sunward_sim.weather.source import load_weather
    from sunward_sim.weather.span import span

    weather, config = load_weather(source, config, reading)
    for note in weather.notes:
        output.note(f"{weather.name}: {note}")
    return Site(weather, config, *span(weather, start, days))


def _note_failures(found: dict[str, Any]) -> None:
    from sunward_tools.reports.sweep_text import described

    failures = [
        f"{described(run['settings'])} on {run['weather']}: {run['error']}"
        for run in found["failed"]
    ]
    if not found["ranking"]:
        raise InputError(f"no combination ran to its end; {failures[0]}")
    for failure in failures:
        output.note(f"failed: {failure}")
    if found["resumed"]:
        output.note(f"{found['resumed']} of {found['runs']} runs were taken from an earlier sweep")


def _show(found: dict[str, Any], files: int) -> None:
    from sunward_tools.reports import sweep_text

    shown = found["ranking"][:_SHOWN_ROWS]
    output.print_table(*sweep_text.table(shown))
    print()
    if sweep_text.varies_wind(shown):
        output.print_table(*sweep_text.load_table(shown))
        print()
    if len(found["ranking"]) > len(shown):
        print(f"These are the first {len(shown)} of {len(found['ranking'])}.")
    if files > 1:
        print(f"Figures are means over {files} weather files, but a force is the highest in any.")
    if reasons := sorted({reason for row in shown for reason in row["ruled_out"]}):
        print(f"* Never recommended: {', or '.join(reasons)}.")
    print(*sweep_text.advice(found["ranking"]), sep="\n")
    print(f"Wrote {', '.join(found['files'].values())}")
