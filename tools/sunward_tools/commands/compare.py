"""`sunward compare`."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sunward_sim.weather.options import ReadOptions
from sunward_tools import options, output
from sunward_tools.reports import compare_text, files, payback_text
from sunward_tools.weather_options import chosen_source, with_weather_options

if TYPE_CHECKING:
    from sunward_sim.run.result import Result
    from sunward_sim.sweep.campaign import Site


@with_weather_options
def command(
    reading: ReadOptions,
    source: options.WeatherSource = None,
    tilt: Annotated[
        float | None,
        typer.Option(
            metavar="DEG", help="Tilt of `fixed` (default: the best) and of `vertical-tilted`."
        ),
    ] = None,
    strategies: Annotated[
        bool, typer.Option("--strategies", help="Also run each firmware strategy on your mount.")
    ] = False,
    mount: Annotated[
        str, typer.Option(metavar="NAME", help="The ideal mount whose payback is worked out.")
    ] = "two-axis",
    price: options.Price = None,
    tracker_cost: options.TrackerCost = None,
    panel_cost: options.PanelCost = None,
    start: options.Start = None,
    days: options.Days = None,
    report: options.Report = None,
    config: options.ConfigFile = None,
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Compare ideal mounts at a site, and find the best fixed tilts."""
    from sunward_sim.config.load import load
    from sunward_sim.studies import mounts, payback
    from sunward_sim.studies.compare import compare, rows_between
    from sunward_sim.sweep.campaign import Site
    from sunward_sim.weather.source import load_weather
    from sunward_sim.weather.span import span

    settings = load(config, sets or ())
    cost = payback.prices(price, tracker_cost, panel_cost)
    mounts.check_name(mount.lower())
    source = chosen_source(source, settings, json)
    files.check_target(report, source, settings.path)
    weather, settings = load_weather(source, settings, reading)
    site = Site(weather, settings, *span(weather, start, days))
    whole = start is None and days is None
    rows = weather.rows() if whole else rows_between(weather, site.start, site.minutes)
    found = {"weather": weather.name} | compare(rows, settings.values, tilt)
    for note in weather.notes:
        output.note(note)
    best_run = _add_strategies(found, site) if strategies else None
    if cost:
        found["payback"] = payback.of_comparison(
            found, rows.times, settings.values, mount.lower(), cost
        )
    if report:
        from sunward_tools.reports import compare_page

        files.write(report, compare_page.render(found, site, rows, best_run))
    if json:
        output.print_json(found)
    else:
        _show(found)


def _add_strategies(found: dict[str, Any], site: Site) -> Result | None:
    """Put each strategy's figures in `found`, and return the best one's run."""
    from sunward_sim.studies import strategies

    names = strategies.names(with_custom=bool(site.config.strategy_files))
    with output.progress("Running the strategies") as advance:
        results, causes = strategies.run_each(site, names, advance)
    for name, cause in causes.items():
        output.note(f"{name} was not run: {cause}")
    table = {name: strategies.figures(result) for name, result in results.items()}
    best = strategies.best(table)
    mount = site.config.values["mount.type"]
    found.update(mount_type=mount, strategies=table, best_strategy=best, not_run=causes)
    return results[best] if best else None


def _show(found: dict[str, Any]) -> None:
    print(compare_text.about(found), compare_text.answer(found), "", sep="\n")
    output.print_table(*compare_text.mounts(found))
    print("", textwrap.fill(compare_text.tilts(found), 80), "", sep="\n")
    output.print_table(*compare_text.monthly_tilts(found))
    if "strategies" in found:
        print("", textwrap.fill(compare_text.strategy_answer(found), 80), "", sep="\n")
        output.print_table(*compare_text.strategies(found))
    if "payback" in found:
        print("", textwrap.fill(payback_text.sentences(found["payback"]), 80), sep="\n")
