"""`sunward sim`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from sunward_sim.weather.options import ReadOptions
from sunward_tools import options, output
from sunward_tools.reports import files
from sunward_tools.weather_options import chosen_source, with_weather_options


@with_weather_options
def command(
    reading: ReadOptions,
    source: options.WeatherSource = None,
    start: options.Start = None,
    days: options.Days = None,
    step: Annotated[int, typer.Option(metavar="SECONDS", help="The step while idle.")] = 60,
    fault: options.Faults = None,
    console: Annotated[
        list[str] | None,
        typer.Option(metavar="COMMAND@TIME", help="Type a console command; repeatable."),
    ] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a row a step.")] = None,
    report: options.Report = None,
    config: options.ConfigFile = None,
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Run the firmware on a simulated tracker, and report the energy."""
    from sunward_sim.config.load import load

    settings = load(config, sets or ())
    source = chosen_source(source, settings, json)
    files.check_target(csv, source, settings.path)
    files.check_target(report, source, settings.path)

    from sunward_sim.run import Command, Fault, script, simulate
    from sunward_sim.weather.source import load_weather
    from sunward_sim.weather.span import span
    from sunward_tools.reports import sim_csv, sim_text

    events: list[Fault | Command] = [script.parse_fault(text) for text in fault or ()]
    events += [script.parse_command(text) for text in console or ()]
    weather, settings = load_weather(source, settings, reading)
    first, minutes = span(weather, start, days)
    with (
        sim_csv.writer(csv) if csv else nullcontext() as on_rows,
        output.progress("Simulating") as advance,
    ):
        result = simulate(
            settings,
            weather,
            first,
            minutes,
            step_s=step,
            faults=events,
            progress=advance,
            on_rows=on_rows,
        )
    for note in weather.notes:
        output.note(note)
    if report:
        from sunward_tools.reports import run_page

        files.write(report, run_page.render(result, settings, weather.notes))
    if json:
        timeline = [sim_text.event_fields(event) for event in sim_text.notable(result)]
        output.print_json(result.summary() | {"timeline": timeline, "notes": weather.notes})
    else:
        sim_text.show(result)
