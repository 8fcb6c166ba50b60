"""`sunward virtual`."""

import sys
from contextlib import closing, suppress
from typing import Annotated

import typer

from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_tools import options, output
from sunward_tools.weather_options import with_weather_options

_FASTEST = 100000
_GREENSBORO = {"site.latitude": 36.1, "site.longitude": -79.95}


@with_weather_options
def command(
    reading: ReadOptions,
    source: Annotated[
        str | None, typer.Argument(metavar="[WEATHER]", help="Default: a cloudless sky.")
    ] = None,
    speed: Annotated[float, typer.Option(metavar="N", help="Times faster than life.")] = 1.0,
    start: Annotated[
        str | None, typer.Option(metavar="TIME", help="Default: a summer morning.")
    ] = None,
    new: Annotated[
        bool, typer.Option("--new", help="As just flashed, to rehearse `sunward commission`.")
    ] = False,
    miswire: Annotated[
        list[str] | None,
        typer.Option(metavar="PART", help="Wire motor, channels, axes or anemometer wrongly."),
    ] = None,
    fault: options.Faults = None,
    socket: Annotated[
        bool, typer.Option("--socket", help="Use a loopback socket, not a pseudo-terminal.")
    ] = False,
    config: options.ConfigFile = None,
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Run a simulated tracker on a serial port, until Ctrl-C."""
    from sunward_sim.config.load import load
    from sunward_sim.run import script
    from sunward_sim.run.result import stamp
    from sunward_sim.run.virtual import Virtual, morning
    from sunward_sim.site.bridge import HostRadio
    from sunward_sim.weather.source import load_weather
    from sunward_sim.weather.span import MAX_DAYS, span
    from sunward_tools.device.update import keys
    from sunward_tools.phone.build import page_files
    from sunward_tools.reports.words import place

    if not 0.1 <= speed <= _FASTEST:
        raise InputError(f"--speed must be from 0.1 to {_FASTEST}, not {speed:g}")
    faults = [script.parse_fault(text) for text in fault or ()]
    settings = load(config, sets or ())
    if not source and settings.values["site.latitude"] is None:
        settings = settings.changed(_GREENSBORO)
    weather, settings = load_weather(source or "clear", settings, reading)
    period = span(weather, start or stamp(morning(weather)), MAX_DAYS if weather.typical else None)
    key = keys.for_virtual(HostRadio.serial) if settings.values["update.enabled"] else b""
    virtual = Virtual(
        settings,
        weather,
        *period,
        speed=speed,
        new=new,
        faults=faults,
        use_socket=socket,
        mistakes=miswire or (),
        update_key=key,
    )
    for name, data in page_files(settings).items():
        virtual.rig.plant.files.write(name, data)
    with closing(virtual), suppress(KeyboardInterrupt):
        names = {role: port.name for role, port in virtual.ports.items()} | virtual.addresses
        if json:
            output.print_json(names)
        else:
            print(", ".join(f"{role} {name}" for role, name in names.items()))
        sys.stdout.flush()
        for note in weather.notes:
            output.note(note)
        output.note(f"the site is {place(weather.latitude, weather.longitude)}")
        tool = "commission" if new else "console"
        output.note(f"try `sunward {tool} --port {names['console']}`; Ctrl-C here ends it")
        if "web" in names:
            output.note(f"open {names['web']} in a browser, and log in with web.password")
        if "faceplate" in names:
            output.note(f"for the LED and buttons: `sunward console --port {names['faceplate']}`")
        virtual.serve(output.note if new else None)
        output.note("the weather has ended")
